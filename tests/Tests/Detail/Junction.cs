namespace RailOps.Tests.Detail;

/// <summary>
/// A flat junction. The way from North to platform 1 crosses the way from platform 2 to West at x, unless it goes
/// round.
/// </summary>
internal static class Junction
{
    public static readonly Scenario Quiet = new(ServiceTime.At(7, 0));

    /// <summary>By the timetable, train N has x from 8:09:20 to 8:09:45, and train W from 8:11:50 to 8:12:15.</summary>
    public static Railway Build(bool roundabout) => new(
        "Junction",
        [
            new("north"), new("west"),
            new("j")
            {
                Platforms = [new("1"), new("2")],
                Routes =
                [
                    new("across", "1", [new("x", 10), new("p", 20)]) { From = "north" },
                    .. roundabout
                        ? [new("round", "1", [new("y", 15), new("p", 20)]) { From = "north" }]
                        : (StationRoute[])[],
                    new("out", "2", [new("x", 10), new("q", 5)]) { To = "west" },
                ],
            },
        ],
        [new("north", "j"), new Section("j", "west") { Layout = [new(1, [new("a", 60), new("b", 60), new("c", 60)])] }],
        [
            new("N",
                [
                    new("north", null, ServiceTime.At(8, 0)) { MinRun = 599 },
                    new("j", ServiceTime.At(8, 10), null) { Platform = "1" },
                ]),
            new("W",
                [
                    new("j", null, ServiceTime.At(8, 12)) { Platform = "2", MinRun = 300 },
                    new("west", ServiceTime.At(8, 17), null),
                ]),
        ]);

    public static Plan Late(int seconds, string? route = null) =>
        new()
        {
            Trains =
            [
                new(
                    "N",
                    [
                        new("north", null, ServiceTime.At(8, 0) + seconds),
                        new("j", ServiceTime.At(8, 10) + seconds, null) { RouteIn = route },
                    ]),
            ],
        };
}
