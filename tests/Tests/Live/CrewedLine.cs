using RailOps.Contracts;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Live;

/// <summary>
/// Two units that shuttle from A to C. The first driver changes from one to the other at A, with two minutes to spare,
/// and the second takes the first unit over.
/// </summary>
internal static class CrewedLine
{
    /// <summary>Every duty's id and person has this, and nothing else does.</summary>
    public const string Mark = "zqx";

    public const string First = $"{Mark}-first", Second = $"{Mark}-second", Spare = $"{Mark}-spare";

    public static Railway Line { get; } = new(
        "Crewed line",
        [
            .. "ABC".Select(id => new Station($"{id}")
            {
                Platforms = [new("1"), new("2")],
                Yard = id == 'A' ? new Yard(2) : null,
            }),
        ],
        [new("A", "B"), new("B", "C")],
        [
            Shuttle("up1", "A - 8:00 1", "B 8:10 8:11 1", "C 8:20 - 1") with { Next = "down1" },
            Shuttle("down1", "C - 8:40 1", "B 8:49 8:50 2", "A 9:00 - 1") with { Next = "up3" },
            Shuttle("up2", "A - 9:12 2", "B 9:22 9:23 1", "C 9:32 - 2") with { Next = "down2" },
            Shuttle("down2", "C - 10:00 2", "B 10:09 10:10 2", "A 10:20 - 2"),
            Shuttle("up3", "A - 10:00 1", "B 10:10 10:11 1", "C 10:20 - 1") with { Next = "down3" },
            Shuttle("down3", "C - 10:50 1", "B 10:59 11:00 2", "A 11:10 - 1"),
        ])
    {
        Date = Rig.Date,
        TimeZone = "UTC",
    };

    /// <summary>Neither driver can do the other's work.</summary>
    public static Roster TwoDrivers { get; } = new(
        Line,
        [
            DutyOf(First, "7:50", "10:30", "up1", "down1", "up2", "down2"),
            DutyOf(Second, "9:50", "11:20", "up3", "down3"),
        ],
        new CrewRules { MostOvertime = 1800 });

    public static Roster WithStandBy { get; } =
        new(Line, [.. TwoDrivers.Duties, DutyOf(Spare, "9:30", "14:00")], TwoDrivers.Rules);

    /// <summary>Trains follow the plans without any feed.</summary>
    public static async Task<Rig> StartWith(Roster crews, params string[] settings)
    {
        var rig = await Rig.Bare(settings);
        rig.IsFeed = false;
        await rig.Load(Line, crews: crews);
        await rig.Step("7:50");
        return rig;
    }

    public static Instruction Missing(string duty) => new() { Absence = new() { Duty = duty } };

    public static Instruction Late(string duty, string until) =>
        new() { Absence = new() { Duty = duty, Until = Rig.At(until) } };

    public static Instruction Back(string duty) => new() { Back = duty };

    public static Instruction Pinned(string duty, string train, bool forbidden = false) => new()
    {
        DutyPin = new()
        {
            Id = $"pin of {train}",
            Duty = duty,
            Legs = new() { Train = new() { Id = train } },
            Forbidden = forbidden,
        },
    };

    public static Instruction KeptRunning(string train) => new()
    {
        Pin = new()
        {
            Id = train,
            Kind = StandingPin.Types.Kind.Cancellation,
            Forbidden = true,
            Train = new() { Id = train },
        },
    };

    public static Instruction Done(PlanAction action) =>
        new() { Mark = new() { Action = action.Id, Text = action.Text, State = ActionMark.Types.State.Done } };

    /// <summary>The trains that a changed duty works; null if the plan has it as planned.</summary>
    public static string? Works(PublishedPlan plan, string duty) =>
        plan.Duties.SingleOrDefault(changed => changed.Duty == duty)?.Parts
            .Where(part => part.Kind == DutyJourney.Types.Kind.Work) is { } work
            ? string.Join(' ', work.Select(part => part.Legs.Train.Id))
            : null;

    private static Train Shuttle(string id, params string[] calls) => Checking.TinyLine.Run(id, calls);

    private static Duty DutyOf(string id, string start, string end, params string[] trains)
    {
        var parts = trains.Select(train => Line.FindTrain(train)!).Select(train =>
            new DutyPart(DutyPartKind.Work, train.Calls[0].Station, train.Calls[^1].Station) { Train = train.Id });
        return new Duty(id, "A", At(start), "A", At(end), [.. parts]) { Person = $"person of {id}" };
    }
}
