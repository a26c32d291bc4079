using RailOps.Reporting;

namespace RailOps.Tests.Reporting;

/// <summary>
/// A line from Ash by Birch and Cedar to Dell, ten minutes a leg with a minute at each stop, and a train each way every
/// half hour: D0, D1… down from 09:00, and U0, U1… up from 09:00. Birch – Cedar is blocked from 09:05 to 10:15.
/// </summary>
internal sealed class Shuttle
{
    private readonly string _tag;

    /// <param name="tag">Put before every name and id.</param>
    public Shuttle(string tag = "")
    {
        _tag = tag;
        string[] names = [.. "Ash Birch Cedar Dell".Split(' ').Select(Named)];
        Railway = new Railway(
            Named("Shuttle"),
            [
                .. names.Select(name =>
                    new Station(name) { Platforms = [new(Named("1")), new(Named("2"))], Yard = new(2) }),
            ],
            [.. names.Zip(names.Skip(1), (from, to) => new Section(from, to))],
            [.. Enumerable.Range(0, 5)
                .SelectMany(n =>
                    new[] { Train($"D{n}", n, names, "1"), Train($"U{n}", n, [.. names.Reverse()], "2") })]);
        var now = ServiceTime.At(9, 5);
        Scenario = new(now) { Disruptions = [new Blockade(names[1], names[2], now, ServiceTime.At(10, 15))] };

        // D0 and U0 swap units by turning, as do D1 and U1. D2 and U2 wait four minutes for the line to open.
        Plan = new()
        {
            Trains = [Cut("D0", "1"), Cut("U0", "2"), Cut("D1", "1"), Cut("U1", "2"), Late("D2", 240), Late("U2", 240)],
            Turns =
            [
                Turn("Birch", "D0", "U0"), Turn("Cedar", "U0", "D0"), Turn("Birch", "D1", "U1"),
                Turn("Cedar", "U1", "D1"),
            ],
        };
    }

    public Railway Railway { get; }

    public Scenario Scenario { get; }

    public Plan Plan { get; }

    public Briefing Brief(Plan? plan = null) => new(Railway, Scenario, plan ?? Plan);

    /// <summary>The train with its calls changed, each given with its place in the route.</summary>
    public PlannedTrain Changed(string id, Func<PlannedCall, int, PlannedCall> change)
    {
        var calls = Railway.FindTrain(Named(id))!.Calls;
        return new(
            Named(id), [.. calls.Select((call, c) => change(new(call.Station, call.Arrival, call.Departure), c))]);
    }

    private string Named(string name) => _tag + name;

    private Turn Turn(string station, string from, string to) => new(Named(station), Named(from), Named(to));

    private Train Train(string id, int halfHours, string[] route, string platform)
    {
        var start = ServiceTime.At(9, 30 * halfHours);
        var calls = route.Select((station, c) =>
            new TrainCall(station, c == 0 ? null : start + (660 * c) - 60, c == 3 ? null : start + (660 * c)));
        return new(Named(id), [.. calls.Select(call => call with { Platform = Named(platform) })])
        {
            Line = Named("S"),
        };
    }

    // Its second piece leaves from the platform where the other train's unit came in.
    private PlannedTrain Cut(string id, string platform) => Changed(id, (call, c) => c switch
    {
        1 => call with { Departure = null },
        2 => call with { Arrival = null, Platform = Named(platform == "1" ? "2" : "1") },
        _ => call,
    });

    private PlannedTrain Late(string id, int seconds) => Changed(id, (call, c) =>
        call with
        {
            Arrival = call.Arrival + (c > 1 ? seconds : 0),
            Departure = call.Departure + (c > 0 ? seconds : 0),
        });
}
