namespace RailOps.Learning;

/// <summary>
/// What trains usually do between two neighbouring stations, in one direction. All values are seconds. A train is
/// known by its timetabled time, since ids and numbers change from date to date.
/// </summary>
public sealed record LegHabits(string From, string To)
{
    /// <summary>By timetabled departure, how late that train usually leaves.</summary>
    public Dictionary<int, int> DepartureDelays { get; init; } = [];

    /// <summary>By timetabled arrival, how late that train usually arrives.</summary>
    public Dictionary<int, int> ArrivalDelays { get; init; } = [];

    /// <summary>By timetabled dwell before the leg, how much longer it usually takes.</summary>
    public Dictionary<int, int> LongerDwells { get; init; } = [];

    /// <summary>By timetabled running time, how much longer it usually takes.</summary>
    public Dictionary<int, int> LongerRuns { get; init; } = [];

    /// <summary>By timetabled running time, how much of it a late train usually makes up.</summary>
    public Dictionary<int, int> Recoveries { get; init; } = [];
}
