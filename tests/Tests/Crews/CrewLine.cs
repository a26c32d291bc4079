using RailOps.Tests.Checking;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Crews;

/// <summary>
/// A line from A through B and C to D, with a loop from B through X to D. Duty "one" works the line, "diesel" the loop,
/// and "spare" stands by at A. That makes A, B and D relief stations. A taxi between A and D takes 38 minutes.
/// </summary>
internal static class CrewLine
{
    public const string FirstRound = "work out1 A D, work back1 D A";
    public const string SecondRound = "work out2 A D, work back2 D A";
    public const string BothRounds = $"{FirstRound}, {SecondRound}";

    private static readonly Train[] Trains =
    [
        Run("out1", "A - 8:00 -", "B 8:10 8:11 -", "C 8:20 8:21 -", "D 8:30 - -") with { Next = "back1" },
        Run("back1", "D - 8:35 -", "C 8:44 8:45 -", "B 8:54 8:55 -", "A 9:05 - -"),
        Run("out2", "A - 9:15 -", "B 9:25 9:26 -", "C 9:35 9:36 -", "D 9:45 - -") with { Next = "back2" },
        Run("back2", "D - 9:50 -", "C 9:59 10:00 -", "B 10:09 10:10 -", "A 10:20 - -"),
        Run("loop1", "D - 11:00 -", "X 11:12 11:13 -", "B 11:25 - -") with { Stock = "DMU", Next = "loop2" },
        Run("loop2", "B - 11:35 -", "X 11:47 11:48 -", "D 12:00 - -") with { Stock = "DMU" },
    ];

    public static Railway Plain { get; } = LineWith();

    public static Duty One { get; } = DutyAt("one", "A", "7:50", "10:30", BothRounds);

    public static Duty Diesel { get; } = DutyAt("diesel", "D", "10:50", "12:10", "work loop1 D B, work loop2 B D");

    public static Duty Spare { get; } = DutyAt("spare", "A", "7:00", "13:00", "");

    /// <summary>The first round stays with its duty, and the stand-by takes the second.</summary>
    public static Plan Shared { get; } = Changing(("one", FirstRound), ("spare", SecondRound));

    public static Railway LineWith(Func<Train, Train>? train = null, params Train[] extra) => new(
        "Crew line",
        [new("A"), new("B") { Yard = new(2), TurnTime = 60 }, new("C"), new("D"), new("X")],
        [new("A", "B"), new("B", "C"), new("C", "D"), new("B", "X"), new("X", "D")],
        [.. Trains.Select(train ?? (same => same)), .. extra]);

    /// <summary>The day at 7:00. Each duty that is given replaces the usual one of its id, or else is added.</summary>
    public static Scenario Crewed(CrewRules? rules = null, Railway? railway = null, params Duty[] duties) =>
        Calm with { Crews = new Roster(railway ?? Plain, [.. duties.UnionBy([One, Diesel, Spare], IdOf)], rules) };

    public static Duty DutyAt(string id, string station, string start, string end, string parts) =>
        new(id, station, At(start), station, At(end), Parts(parts));

    /// <summary>Reads such as "work out1 A D, taxi D A 9:00". A planned taxi adds its seconds.</summary>
    public static DutyPart[] Parts(string text) =>
    [
        .. text.Split(", ", StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split(' ') switch
        {
            ["taxi", var from, var to, var time, .. var seconds] => new DutyPart(DutyPartKind.Taxi, from, to)
            {
                Leaves = At(time),
                Seconds = seconds is [var given] ? int.Parse(given, null) : null,
            },
            [var kind, var train, var from, var to] =>
                new DutyPart(Enum.Parse<DutyPartKind>(kind, ignoreCase: true), from, to) { Train = train },
            _ => throw new ArgumentException($"'{part}' is no part.", nameof(text)),
        }),
    ];

    public static Plan Changing(params (string Duty, string Parts)[] duties) => new Plan().With(duties);

    public static Plan With(this Plan plan, params (string Duty, string Parts)[] duties) =>
        plan with { Duties = [.. duties.Select(duty => new ChangedDuty(duty.Duty, Parts(duty.Parts)))] };

    /// <summary>A plan in which some trains leave their first station so many seconds late.</summary>
    public static Plan Late(int seconds, params string[] trains) => trains.Aggregate(
        new Draft(Plain), (draft, train) => draft.Leave(train, Plain.FindTrain(train)!.Calls[0].Station, seconds));

    public static Verdict VerdictOn(Scenario scenario, Plan plan) =>
        Checker.Check(scenario.Crews!.Railway, scenario, plan);

    public static CrewVerdict AssertValid(Scenario scenario, Plan plan) =>
        Accepts(scenario, plan, scenario.Crews!.Railway).Crews!;

    public static void AssertRefused(Scenario scenario, Plan plan, string fault) =>
        Refuses(scenario, plan, fault, scenario.Crews!.Railway);

    /// <param name="rules">The names of all the rules that the plan breaks, in order. It may be empty.</param>
    public static void AssertBreaks(string rules, Scenario scenario, Plan plan) =>
        Assert.Equal(rules, string.Join(' ', Broken(scenario, plan, scenario.Crews!.Railway)));

    private static string IdOf(Duty duty) => duty.Id;
}
