namespace RailOps.Model;

/// <summary>The names that <see cref="Violation.Rule"/> takes.</summary>
internal static class RuleNames
{
    public const string Shape = "shape";
    public const string Past = "past";
    public const string Early = "early";
    public const string Dwell = "dwell";
    public const string Run = "run";
    public const string Closed = "closed";
    public const string Track = "track";
    public const string Headway = "headway";
    public const string Meeting = "meeting";
    public const string Stock = "stock";
    public const string Turn = "turn";
    public const string Platform = "platform";
    public const string Route = "route";
    public const string Blocking = "blocking";
    public const string Yard = "yard";
    public const string Standstill = "standstill";
    public const string Committed = "committed";
    public const string Pin = "pin";
}

/// <summary>Collects violations, and names the trains and stations of timetable rows for their messages.</summary>
internal sealed class Findings(Day day)
{
    private const int Plenty = 10_000;

    public List<Violation> Violations { get; } = [.. day.Misfits];

    /// <summary>The rules on pairs stop looking once this holds: a bad enough plan has billions of pairs in conflict.</summary>
    public bool HasPlenty => Violations.Count >= Plenty;

    public static ServiceTime Clock(int seconds) => new(Math.Max(0, seconds));

    public string Train(int row) => day.TrainOf(row).Id;

    public string Station(int row) => day.StationOf(row).Name;

    /// <summary>Records "train X", for the train of the row, followed by <paramref name="fault"/>.</summary>
    public void Add(string rule, int row, string fault) => Violations.Add(new(rule, $"train {Train(row)} {fault}", [Train(row)]));

    public void Add(string rule, string message, params string[] trains) => Violations.Add(new(rule, message, [.. trains.Distinct()]));
}
