using RailOps.Model;
using static RailOps.Synthetic.SampleNetwork;

namespace RailOps.Synthetic;

/// <summary>
/// The railway in <c>samples/railway.json</c>: two intercity lines, the portions that pass between them, and four local
/// lines. All fit together without a conflict.
/// </summary>
internal static class SampleRailway
{
    public const string Express = "express", Commuter = "commuter", Railcar = "railcar";

    private const string Intercity = "intercity", Local = "local";

    private static readonly SampleLine[] Lines =
    [
        new("IC1", 100, Intercity, Express, 150, MainLine)
        {
            Leaves = (11, 24),
            EndPlatforms = ("1", "1"),
            Passes = ["sal", "hol", "fer", "bra", "ott", "tid"],
            WaitsAt = ["kgm", "mar"],
        },
        new("IC2", 200, Intercity, Express, 150, [.. NorthLine, "fer", "ash", "bra", "ott", .. SouthLine])
        {
            Leaves = (25, 11),
            EndPlatforms = ("1", "1"),
            Passes = ["hea", "kgn", "fer", "bra", "ott", "wil", "stb"],
            WaitsAt = ["kgm", "mar"],
        },
        new("L3", 3000, Local, Commuter, 140, MainLine)
        {
            Leaves = (24, 27),
            EndPlatforms = ("2", "2"),
            OuterPlatformsAt = ["kgm", "ash", "mar"],
            WaitsAt = ["kgm", "mar"],
        },
        new("L4", 4000, Local, Commuter, 120, NorthLine) { Leaves = (11, 24), EndPlatforms = ("2", "5") },
        new("L5", 5000, Local, Commuter, 120, SouthLine) { Leaves = (23, 24), EndPlatforms = ("5", "2") },
        new("L6", 6000, Local, Railcar, 75, Branch)
        {
            Leaves = (22, 10),
            EndPlatforms = ("4", "1"),
            WaitsAt = ["mil", "pen"],
        },
    ];

    private static readonly SampleLine OverTheHeath = new("IC7", 700, Intercity, Express, 150, HeathLine)
    {
        Leaves = (10, 27),
        EndPlatforms = ("1", "1"),
    };

    public static Railway Build()
    {
        List<Train> trains = [.. Lines.SelectMany(line => line.Trains())];
        return Of(Stations, Sections, [.. trains, .. SamplePortions.Trains(OverTheHeath, trains)]);
    }

    /// <summary>The sample as a tree, on which no train can be diverted and none is coupled.</summary>
    public static Railway WithoutHeathLine(Railway sample) => Of(
        [.. sample.Stations.Where(station => !IsOnHeath(station.Id))],
        [.. sample.Sections.Where(section => !IsOnHeath(section.From) && !IsOnHeath(section.To))],
        [.. sample.Trains.Where(train => train.Line != OverTheHeath.Name)]);

    private static bool IsOnHeath(string station) => HeathLine.Contains(station) && !MainLine.Contains(station);

    private static Railway Of(IReadOnlyList<Station> stations, IReadOnlyList<Section> sections, List<Train> trains) =>
        new("Doggerland", stations, sections, trains)
        {
            Date = new DateOnly(2030, 6, 3),
            TimeZone = "Europe/Amsterdam",
        };
}
