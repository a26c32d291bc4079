namespace RailOps.Tests.Checking;

/// <summary>
/// Aston, Brook, Cole and Dale, with two tracks as far as Cole and one beyond, and two trains each way.
/// </summary>
internal static class TinyLine
{
    private static readonly Station[] Stations =
    [
        new("A")
        {
            Name = "Aston",
            Platforms = [new("1"), new("2")],
            Yard = new(1) { Spare = new Dictionary<string, int> { ["EMU"] = 1 } },
        },
        new("B")
        {
            Name = "Brook",
            Platforms = [new("1"), new("2"), new("bay") { From = ["A"], To = ["A"] }],
            Yard = new(1),
        },
        new("C") { Name = "Cole", Platforms = [new("1"), new("2")] },
        new("D") { Name = "Dale" },
    ];

    private static readonly Train[] Trains =
    [
        Run("up1", "A - 8:00 1", "B 8:10 8:12 1", "C 8:22 - 1") with { Next = "down2" },
        Run("up2", "A - 8:20 1", "B 8:30 8:32 1", "C 8:42 8:44 2", "D 8:54 - -"),
        Run("down1", "D - 7:58 -", "C 8:08 8:10 2", "B 8:20 8:22 2", "A 8:32 - 2"),
        Run("down2", "C - 8:32 1", "B 8:42 8:44 2", "A 8:54 - 2"),
    ];

    public static Railway Line { get; } = Variant();

    /// <summary>Nothing has happened yet, and nothing is wrong.</summary>
    public static Scenario Calm { get; } = new(At("7:00"));

    /// <summary>Has up1 and down1 turn back on either side of the line from Brook to Cole.</summary>
    public static Decision[] ShortTurns { get; } =
    [
        new Cancellation("up1", "B", "C"), new Cancellation("down1", "C", "B"),
        new Turn("B", "up1", "down1"), new Turn("C", "down1", "down2"),
    ];

    public static Railway Variant(
        Func<Station, Station>? station = null, Func<Train, Train>? train = null, Train[]? extra = null) => new(
            "Tiny line",
            [.. Stations.Select(station ?? (same => same))],
            [new("A", "B"), new("B", "C"), new("C", "D") { Tracks = 1 }],
            [.. Trains.Select(train ?? (same => same)), .. extra ?? []]);

    public static ServiceTime At(string time) => ServiceTime.Parse(time);

    /// <summary>Each call is its station, arrival, departure and platform, with a dash for none.</summary>
    public static Train Run(string id, params string[] calls) => new(id, [.. calls.Select(CallOf)]) { Stock = "EMU" };

    public static Draft Edit(Railway? railway = null) => new(railway ?? Line);

    public static Draft ShortTurned() =>
        Edit().With(ShortTurns).Platform("down1", "B", "1").Platform("down2", "C", "2");

    public static Verdict Accepts(Scenario scenario, Plan plan, Railway? railway = null)
    {
        var verdict = Checker.Check(railway ?? Line, scenario, plan);
        Assert.Empty(verdict.Violations);
        return verdict;
    }

    /// <summary>Asserts that the plan's one and only fault reads "rule: message" like this.</summary>
    public static Violation Refuses(Scenario scenario, Plan plan, string fault, Railway? railway = null)
    {
        var violations = Checker.Check(railway ?? Line, scenario, plan).Violations;
        Assert.Equal(
            fault, string.Join("\n", violations.Select(violation => $"{violation.Rule}: {violation.Message}")));
        return violations[0];
    }

    public static string[] Broken(Scenario scenario, Plan plan, Railway? railway = null) =>
        [
            .. Checker.Check(railway ?? Line, scenario, plan).Violations.Select(violation => violation.Rule)
                .Distinct().Order(),
        ];

    private static TrainCall CallOf(string text)
    {
        string?[] words = [.. text.Split(' ').Select(word => word == "-" ? null : word)];
        return new TrainCall(words[0]!, Time(words[1]), Time(words[2])) { Platform = words[3] };

        static ServiceTime? Time(string? word) => word is null ? null : At(word);
    }
}
