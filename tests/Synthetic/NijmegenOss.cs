using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// The corridor of Ghaemi (2018), section 5.3.1, as <c>samples/nijmegen-oss</c> has it. The times at Nijmegen and Oss
/// are those of table 5.3. All other times, and the track sections, are assumed.
/// </summary>
internal static class NijmegenOss
{
    private const string Intercity = "intercity", Local = "local";

    private static readonly string[] Line = ["nm", "nmd", "wc", "maas", "rvs", "o", "ht"];

    public static Railway Railway { get; } = new("Nijmegen–Oss", Stations(), Sections(), [
        .. from half in Enumerable.Range(0, 6)
           from train in (Train[])
           [
               Run(3617, Intercity, half, "18:00 | 21:00 | 23:45 | 27:00 | 27:50 | 32:00 33:00 | 45:00"),
               Run(4417, Local, half, "23:00 | 26:30 27:00 | 30:30 31:00 | 34:45 | 35:45 36:15 | 43:00 44:00 | 56:00"),
               Run(3618, Intercity, half, "13:00 | 25:00 26:00 | 31:00 | 31:50 | 35:30 | 39:00 | 44:00"),
               Run(4418, Local, half, "31:00 | 43:00 44:00 | 51:00 51:30 | 52:30 | 56:30 57:00 | 60:30 61:00 | 65:00"),
           ]
           select train]);

    /// <summary>
    /// An experiment of table 5.5, from 1 to 4. As there, no train waits for the end, and intercities turn only at Oss.
    /// </summary>
    public static Scenario Experiment(int number)
    {
        var (cancellation, intercityDelay) = number switch
        {
            1 => (100, 1),
            2 => (1000, 1),
            3 => (1000, 1000),
            _ => (10_000, 10_000),
        };
        var start = ServiceTime.At(6, 0);
        var end = ServiceTime.At(8, 0);
        var costs = new Costs { CancelledLeg = cancellation, PlatformChange = 0, Shunt = 1_000_000 }
            .AtPublishedPrices();
        return new(start)
        {
            Name = $"Oss to 's-Hertogenbosch blocked: experiment {number}",
            Disruptions = [new Blockade("o", "ht", start, end)],
            Policy = new()
            {
                TurnTime = 360,
                Headway = 0,
                PlatformGap = 0,
                Costs = costs,

                // The thesis prices an intercity from Oss to Nijmegen as one service, and here that is five legs.
                CostsByCategory = new Dictionary<string, Costs>
                {
                    [Intercity] = costs with { ArrivalDelay = intercityDelay, CancelledLeg = cancellation / 5.0 },
                },
            },
            Pins =
            [
                .. from train in Railway.Trains
                   let leg = train.Calls[0].Station == "ht" ? 0 : train.Calls.Count - 2
                   where train.Calls[leg].Departure < end
                   select new Pin(new Cancellation(train.Id, train.Calls[leg].Station, train.Calls[leg + 1].Station)),
                .. from train in Railway.Trains
                   where train.Category == Intercity && train.Calls[0].Station == "nm" && train.Calls[0].Departure < end
                   select new Pin(new Turning("rvs") { Train = train.Id }, Forbidden: true),
            ],
        };
    }

    private static Station[] Stations() =>
    [
        new("nm") { Name = "Nijmegen" },
        new("nmd") { Name = "Nijmegen Dukenburg", CanTurn = false },
        new("wc") { Name = "Wijchen", CanTurn = false },
        new("maas") { Name = "Maas bridge", CanTurn = false },
        TwoTracks("rvs", "Ravenstein", new("maas", 'E', 0, 0), new("o", 'W', 1, 0)),
        TwoTracks("o", "Oss", new("rvs", 'E', 0, 1), new("ht", 'W', 1, 0)),
        new("ht") { Name = "'s-Hertogenbosch" },
    ];

    private static Station TwoTracks(string id, string name, Approach east, Approach west) =>
        Ladders.Detail(new Station(id) { Name = name, Platforms = [new("1"), new("2")] }, ["1", "2"], east, west);

    private static Section[] Sections() =>
    [
        Ladders.Detail(new Section("nm", "nmd"), 3, 50), Ladders.Detail(new Section("nmd", "wc"), 3, 50),
        Ladders.Detail(new Section("wc", "maas"), 3, 55),
        Ladders.Detail(new Section("maas", "rvs") { Tracks = 1 }, 1, 20),
        Ladders.Detail(new Section("rvs", "o"), 4, 45), new("o", "ht"),
    ];

    /// <param name="times">
    /// Minutes and seconds past the half hour at each station: one time where it passes, two where it stops.
    /// </param>
    private static Train Run(int first, string category, int half, string times)
    {
        var origin = ServiceTime.At(5, 30) + (1800 * (category == Local ? half : half + 1));
        bool fromNijmegen = first % 2 == 1;
        var calls = times.Split('|', StringSplitOptions.TrimEntries).Select((call, index) =>
        {
            // Read as hours and minutes, each is sixty times too long.
            var at = Array.ConvertAll(call.Split(' '), time => origin + (ServiceTime.Parse(time).Seconds / 60));
            string station = Line[fromNijmegen ? index : ^(index + 1)];
            bool last = index == Line.Length - 1;
            return new TrainCall(station, index == 0 ? null : at[0], last ? null : at[^1])
            {
                Passes = index > 0 && !last && at.Length == 1,
                Platform = station is not ("rvs" or "o") ? null : fromNijmegen ? "1" : "2",
            };
        });
        return new($"{first + (2 * half)}", [.. calls])
        {
            Line = $"{first / 100 * 100}",
            Category = category,
            Stock = category,
        };
    }
}
