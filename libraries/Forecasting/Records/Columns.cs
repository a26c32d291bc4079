namespace RailOps.Forecasting;

/// <summary>
/// What the columns of a file are called. The defaults are those of the Dutch archive, which has no stages.
/// </summary>
public sealed record Columns
{
    public static Columns Default { get; } = new();

    public string Start { get; init; } = "start_time";

    public string Duration { get; init; } = "duration_minutes";

    public string End { get; init; } = "end_time";

    public string Cause { get; init; } = "cause_en";

    public string Stations { get; init; } = "rdt_station_codes";

    public string CrewArrived { get; init; } = "crew_arrived";

    public string CauseFound { get; init; } = "cause_found";

    /// <summary>The user's own. Their values tell whether they hold numbers, yes or no, or categories.</summary>
    public IReadOnlyList<string> Factors { get; init; } = [];

    /// <summary>The user's own that hold categories even if these look like numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];
}
