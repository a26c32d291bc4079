using RailOps.Rescheduling;

namespace RailOps.Tests.Exact;

/// <summary>
/// A line from A to D with ten-minute legs, one-minute stops and no slack: small enough to solve by hand.
/// </summary>
internal sealed record Shuttle(params Train[] Trains)
{
    /// <summary>In place of the plain ones, which have two platforms and allow turns.</summary>
    public Station[] Stations { get; init; } = [];

    public int Tracks { get; init; } = 2;

    public Costs Costs { get; init; } = new();

    public static ServiceTime At(int minute) => ServiceTime.At(8, 0) + (60 * minute);

    public static Station Stop(string id, int platforms = 2) =>
        new(id) { Platforms = [.. Enumerable.Range(1, platforms).Select(platform => new Platform($"{platform}"))] };

    /// <summary>Trains towards D use platform 1, and those towards A platform 2.</summary>
    public static Train Run(string id, string route, int minute, string? platform = null) => new(
        id,
        [.. route.Select((station, c) => new TrainCall($"{station}", At(minute + (11 * c) - 1), At(minute + (11 * c)))
        {
            Platform = platform ?? (route[0] < route[1] ? "1" : "2"),
        })]);

    public static Scenario Late(string train, string station, int minutes) =>
        new(At(0)) { Delays = [new Delay(DelayKind.LateDeparture, train, station, 60 * minutes)] };

    public static Scenario Disrupted(params Disruption[] disruptions) => new(At(0)) { Disruptions = disruptions };

    public Case With(Scenario scenario) => With(new Request(scenario));

    public Case With(Request request)
    {
        Station[] stations =
            [.. "ABCD".Select(id => Array.Find(Stations, station => station.Id == $"{id}") ?? Stop($"{id}"))];
        Section[] sections =
            [.. stations.Zip(stations.Skip(1), (from, to) => new Section(from.Id, to.Id) { Tracks = Tracks })];
        var scenario = request.Scenario with { Policy = new Policy { RunningSlackPercent = 0, Costs = Costs } };
        return new Case(new Railway("Shuttle", stations, sections, Trains), request with { Scenario = scenario });
    }
}
