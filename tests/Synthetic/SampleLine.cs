using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// A line of the sample railway: a train each way every half hour, all day. Odd numbers run out, even ones back.
/// </summary>
internal sealed record SampleLine(
    string Name, int FirstNumber, string Category, string Stock, int KilometresAnHour, string[] Route)
{
    private const int Minute = 60;
    private const int Interval = 30 * Minute;
    private const int TrainsEachWay = 38;

    private static readonly ServiceTime DayStart = ServiceTime.At(5, 30);

    /// <summary>Minutes past the half hour at which trains leave the first station and the last.</summary>
    public required (int Out, int Back) Leaves { get; init; }

    public required (string First, string Last) EndPlatforms { get; init; }

    /// <summary>Where it stands on platforms 3 and 4, clear of the through lines, instead of 1 and 2.</summary>
    public string[] OuterPlatformsAt { get; init; } = [];

    public string[] Passes { get; init; } = [];

    /// <summary>Where it stands two minutes instead of one, for connections or to cross another train.</summary>
    public string[] WaitsAt { get; init; } = [];

    public IEnumerable<Train> Trains()
    {
        Train[] outward = Direction(back: false);
        Train[] back = Direction(back: true);
        return outward.Zip(back).SelectMany(pair => new[] { Turned(pair.First, back), Turned(pair.Second, outward) });
    }

    // A unit works the first train back that it can. Before the first unit has come in, trains start with one that
    // stood overnight.
    private static Train Turned(Train train, Train[] returning)
    {
        var ready = train.Calls[^1].Arrival + new Policy().TurnTime;
        return train with { Next = Array.Find(returning, next => next.Calls[0].Departure >= ready)?.Id };
    }

    public Train[] Direction(bool back) =>
    [
        .. Enumerable.Range(0, TrainsEachWay).Select(slot =>
        {
            var start = DayStart + (slot * Interval) + ((back ? Leaves.Back : Leaves.Out) * Minute);
            string number = $"{FirstNumber + (2 * slot) + (back ? 2 : 1)}";
            return new Train(number, [.. Calls(start, back)]) { Line = Name, Category = Category, Stock = Stock };
        }),
    ];

    private IEnumerable<TrainCall> Calls(ServiceTime start, bool back)
    {
        string[] route = back ? [.. Enumerable.Reverse(Route)] : Route;
        var departure = start;
        yield return Call(route[0], null, departure, back);
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            var arrival = departure + RunningTime(from, to);
            departure = arrival + Dwell(to);
            yield return Call(to, arrival, to == route[^1] ? null : departure, back);
        }
    }

    private TrainCall Call(string station, ServiceTime? arrival, ServiceTime? departure, bool back) =>
        new(station, arrival, departure) { Passes = Passes.Contains(station), Platform = PlatformAt(station, back) };

    // Line speed, and half a minute to start from a stop or brake for one, rounded up to whole minutes.
    private int RunningTime(string from, string to)
    {
        int stops = new[] { from, to }.Except(Passes).Count();
        return (int)Math.Ceiling((60 * SampleNetwork.Kilometres(from, to) / KilometresAnHour) + (0.5 * stops)) * Minute;
    }

    private int Dwell(string station) => Passes.Contains(station) ? 0 : WaitsAt.Contains(station) ? 2 * Minute : Minute;

    private string PlatformAt(string station, bool back)
    {
        if (station == Route[0] || station == Route[^1])
            return station == Route[0] ? EndPlatforms.First : EndPlatforms.Last;
        if (OuterPlatformsAt.Contains(station))
            return back ? "4" : "3";
        return back && SampleNetwork.Stations.Single(known => known.Id == station).Platforms.Count > 1 ? "2" : "1";
    }
}
