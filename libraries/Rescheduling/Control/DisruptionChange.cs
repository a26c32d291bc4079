using System.ComponentModel;

namespace RailOps.Rescheduling.Control;

/// <summary>How the disruptions have changed since the announced plan.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum DisruptionChange
{
    Unchanged,
    Changed,

    /// <summary>One ends sooner than that plan expected.</summary>
    Eased,
}
