using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// A junction of the size of 's-Hertogenbosch in Ghaemi (2018), section 5.3.2: eight tracks, five of them with
/// platforms, four lines in detail, and five train lines twice an hour. The layout and the times are invented.
/// </summary>
internal static class LargeStation
{
    private const int SecondsPerSection = 12;

    private static readonly (string Id, int Sections)[] Arms = [("tb", 50), ("vg", 12), ("zbm", 30), ("hto", 20)];

    public static Railway Railway { get; } = new(
        "A large junction",
        [
            Ladders.Detail(
                new Station("ht") { Name = "Junction", Platforms = [new("1"), new("3"), new("4"), new("6"), new("7")] },
                ["1", null, "3", "4", null, "6", "7", null],
                new("tb", 'S', 2, 6), new("vg", 'S', 5, 3), new("hto", 'N', 6, 2), new("zbm", 'N', 3, 5)),
            .. Arms.Select(arm => new Station(arm.Id)),
            new("gdm"),
        ],
        [
            .. Arms.Select(arm =>
                Ladders.Detail(new Section("ht", arm.Id), arm.Sections, SecondsPerSection, perBlock: 4)),
                new("zbm", "gdm"),
        ],
        [
            .. from half in Enumerable.Range(0, 6)
               from train in (Train[])
               [
                   Run(800, half, 2, "6", "vg", "zbm", "gdm"), Run(801, half, 27, "4", "gdm", "zbm", "vg"),
                   Run(3500, half, 17, "6", "vg", "zbm", "gdm"), Run(3501, half, 13, "4", "gdm", "zbm", "vg"),
                   Run(16000, half, 9, "6", "tb", "zbm", "gdm"), Run(16001, half, 23, "7", "gdm", "zbm", "tb"),
                   Run(3600, half, 19, "3", "tb", "hto"), Run(3601, half, 9, "7", "hto", "tb"),
                   Run(4400, half, 6, "4", "vg", "hto"), Run(4401, half, 1, "7", "hto", "vg"),
               ]
               select train,
        ]);

    /// <summary>An hour's blockade beyond the second station, with the prices of the thesis.</summary>
    public static Scenario Scenario { get; } = new(ServiceTime.At(9, 45))
    {
        Disruptions = [new Blockade("zbm", "gdm", ServiceTime.At(10, 0), ServiceTime.At(11, 0))],
        Policy = new() { TurnTime = 360, Headway = 0, PlatformGap = 0, Costs = new() { CancelledLeg = 1000 } },
    };

    /// <param name="minute">Of its arrival at the junction.</param>
    /// <param name="way">Its other stations.</param>
    private static Train Run(int first, int half, int minute, string platform, params string[] way)
    {
        int junction = way[0] == "gdm" ? 2 : 1;
        string[] stations = [.. way[..junction], "ht", .. way[junction..]];
        int[] runs = [.. stations.Zip(stations.Skip(1), (from, to) => from != "ht" && to != "ht" ? 420
            : 120 + (SecondsPerSection * Arms.Single(arm => arm.Id == from || arm.Id == to).Sections))];
        var start = ServiceTime.At(9, (30 * half) + minute) + (120 - runs[..junction].Sum() - (120 * junction));
        var calls = stations.Select((station, index) =>
        {
            var leaves = start + runs[..index].Sum() + (120 * index);
            return new TrainCall(station, index == 0 ? null : leaves + -120, index == runs.Length ? null : leaves)
            {
                Platform = station == "ht" ? platform : null,
            };
        });
        return new($"{first + (2 * half)}", [.. calls]) { Line = $"{first / 2 * 2}", Stock = $"{first / 2 * 2}" };
    }
}
