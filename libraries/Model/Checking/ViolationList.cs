using System.ComponentModel;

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
    public const string Uncrewed = "uncrewed";
    public const string Duty = "duty";
    public const string DutyPart = "dutyPart";
    public const string DutyPlace = "dutyPlace";
    public const string DutyPast = "dutyPast";
    public const string SignOn = "signOn";
    public const string RouteKnowledge = "routeKnowledge";
    public const string StockKnowledge = "stockKnowledge";
    public const string Relief = "relief";
    public const string ChangeTime = "changeTime";
    public const string Ride = "ride";
    public const string Taxi = "taxi";
    public const string Overtime = "overtime";
    public const string DutyLength = "dutyLength";
    public const string Break = "break";
    public const string Absence = "absence";
    public const string CrewPin = "crewPin";
}

/// <summary>Collects violations, and names the trains and stations of timetable rows for their messages.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ViolationList(Day day)
{
    // A check keeps a list each for the lines, the stations and the crews.
    private const int Plenty = 5_000;

    private readonly Dictionary<string, string> _idOfName = [];

    public List<Violation> Violations { get; } = [];

    /// <summary>
    /// The rules on pairs stop looking once this holds: a bad enough plan has billions of pairs in conflict.
    /// </summary>
    public bool HasPlenty => Violations.Count >= Plenty;

    public static ServiceTime Clock(int seconds) => new(Math.Max(0, seconds));

    /// <summary>The name that people read. A violation's list of trains still gets the id.</summary>
    public string Train(CallIndex row)
    {
        string name = day.Railway.NameOfTrain(day.Rows[row].Train);
        _idOfName[name] = day.TrainOf(row).Id;
        return name;
    }

    public string Station(CallIndex row) => day.StationOf(row).Name;

    /// <summary>Records "train X", for the train of the row, followed by <paramref name="fault"/>.</summary>
    public void Add(string rule, CallIndex row, string fault) => Add(rule, $"train {Train(row)} {fault}", Train(row));

    /// <param name="trains">
    /// Each an id, or a name that <see cref="Train"/> gave. No train's name is another's id.
    /// </param>
    public void Add(string rule, string message, params string[] trains) =>
        Violations.Add(
            new(rule, message, [.. trains.Select(train => _idOfName.GetValueOrDefault(train, train)).Distinct()]));
}
