namespace RailOps.Rescheduling.Control;

/// <summary>How the disruptions have changed since the announced plan.</summary>
internal enum DisruptionChange
{
    Unchanged,
    Changed,

    /// <summary>One ends sooner than that plan expected.</summary>
    Eased,
}
