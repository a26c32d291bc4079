namespace RailOps.Tests.Live;

/// <summary>A main line from A to E by way of C, and a slower way round from B to D by X and Y. A has a yard.</summary>
internal static class LoopLine
{
    private static readonly Train[] Trains =
    [
        Listed("up", "A - 8:00 1", "B 8:10 8:11 1", "C 8:20 8:21 1", "D 8:30 8:31 1", "E 8:40 - 1") with
        {
            Next = "down",
        },
        Listed("down", "E - 11:00 1", "D 11:09 11:10 2", "C 11:19 11:20 2", "B 11:29 11:30 2", "A 11:40 - 2"),
        Listed(
            "round", "A - 13:00 1", "B 13:10 13:11 1", "X 13:19 13:19 1", "Y 13:27 13:27 1", "D 13:35 13:36 1",
            "E 13:45 - 1"),
        Listed(
            "back", "E - 14:00 2", "D 14:09 14:10 2", "Y 14:18 14:18 2", "X 14:26 14:26 2", "B 14:34 14:35 2",
            "A 14:45 - 2"),
    ];

    public static Railway Line { get; } = With();

    /// <summary>The same with a portion that is coupled to the first train as far as C, where it ends.</summary>
    public static Railway WithPortion { get; } = With(
        Listed("rear", "A - 8:00 1", "B 8:10 8:11 1", "C 8:20 - 1") with { Couplings = [new("up", "A", "C")] });

    public static Railway With(params Train[] extra) => new(
        "Loop line",
        [
            .. "ABCDEXY".Select(id => new Station($"{id}")
            {
                Platforms = [new("1"), new("2")],
                CanTurn = id is not ('X' or 'Y'),
                Yard = id == 'A' ? new Yard(2) : null,
            }),
        ],
        [new("A", "B"), new("B", "C"), new("C", "D"), new("D", "E"), new("B", "X"), new("X", "Y"), new("Y", "D")],
        [.. Trains, .. extra])
    {
        Date = Rig.Date,
        TimeZone = "UTC",
    };

    public static Train Listed(string id, params string[] calls)
    {
        var train = Checking.TinyLine.Run(id, calls);
        return train with
        {
            Line = "1",
            Calls = [.. train.Calls.Select((call, place) => call with { Sequence = place + 1 })],
        };
    }
}
