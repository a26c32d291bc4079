using System.ComponentModel;

namespace RailOps.Rescheduling.Control;

/// <summary>How the disruptions have changed since the announced plan.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum DisruptionChange
{
    Unchanged,
    Changed,

    /// <summary>A disruption ends sooner than the plan in force expected.</summary>
    Eased,
}
