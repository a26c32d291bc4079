using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>
/// The <c>routes</c>, <c>trains</c>, <c>emptyRuns</c> and <c>diagrams</c> of an overrides file. They name the trips of
/// every date, and each day takes what concerns its own.
/// </summary>
internal sealed class TrainOverrides(IReadOnlyList<Trip> trips, Lookup lookup, Warnings warnings)
{
    private static readonly string[] RouteKeys = ["id", "through", "line", "category", "stock", "length"];

    private static readonly string[] TrainKeys =
        ["id", "name", "line", "category", "stock", "length", "next", "coupled", "calls"];

    private static readonly string[] CouplingKeys = ["with", "from", "to"];
    private static readonly string[] CallKeys = ["station", "platform", "track", "minRun", "pass"];
    private static readonly string[] EmptyRunKeys = ["id", "stock", "length", "calls"];
    private static readonly string[] EmptyCallKeys = ["station", "arr", "dep", "platform", "track", "minRun"];

    public List<TrainOverride> OfRoutes { get; } = [];

    public List<TrainOverride> OfTrains { get; } = [];

    public List<EmptyRunOverride> EmptyRuns { get; } = [];

    public List<UnitDiagram> Diagrams { get; private set; } = [];

    private TripNames TripNames => field ??= new(trips, warnings);

    private Names RouteNames => field ??= new(
        "route", trips.Select(trip => trip.Route.Id), trips.Select(trip => (trip.Route.Line, trip.Route.Id)));

    public void Read(Node[] routes, Node[] trains, Node[] emptyRuns, ILines lines)
    {
        OfRoutes.AddRange(routes.Select(ReadRoute).OfType<TrainOverride>());
        OfTrains.AddRange(trains.Select(ReadTrain).OfType<TrainOverride>());
        EmptyRuns.AddRange(emptyRuns.Select(node => ReadEmptyRun(node, lines)).OfType<EmptyRunOverride>());
    }

    public void ReadDiagrams(Document table) => Diagrams = DiagramTable.Read(table, TripNames, warnings);

    /// <summary>Every category that a train may have.</summary>
    public Names Categories() => new(
        "category",
        trips.Select(trip => trip.Category ?? trip.Route.Mode)
            .Concat(OfRoutes.Concat(OfTrains).Select(known => known.Category).OfType<string>()));

    private static TrainOverride ReadDetails(in Fields entry, NamedTrips trains) => new(trains)
    {
        Line = entry.Optional("line")?.Word(),
        Category = entry.Optional("category")?.Word(),
        Stock = entry.Optional("stock")?.Word(),
        Length = entry.Optional("length").Within(1, Limits.Length),
    };

    private static CallOverride ReadCall(in Fields call, string station) => new(station, call["station"].Error)
    {
        Platform = call.Optional("platform")?.Word(),
        Track = call.Optional("track").Within(1, Limits.TracksPerSection),
        MinRun = call.Optional("minRun").Within(0, Limits.Duration),
    };

    private TrainOverride? ReadRoute(Node node)
    {
        var route = node.Fields(RouteKeys);
        var id = route["id"];
        var routes = RouteNames.FindAll(id.Text()).ToHashSet();
        if (routes.Count == 0)
        {
            lookup.Skip(id, RouteNames.Explain(id.Text()));
            return null;
        }

        string[] ids = [.. trips.Where(trip => routes.Contains(trip.Route.Id)).Select(trip => trip.Id).Distinct()];
        var known = ReadDetails(route, new(id.Text(), ids, id.Error));
        return route.Optional("through") is not { } through ? known
            : lookup.Station(through) is { } station ? known with { Through = station }
            : null;
    }

    private TrainOverride? ReadTrain(Node node)
    {
        var train = node.Fields(TrainKeys);
        if (TripNames.FindOrWarn(train["id"]) is not { } named)
            return null;
        var next = train.Member("next");
        bool endsDay = next is { } given && (given.IsNull || given.Text().Trim() == "");
        return ReadDetails(train, named) with
        {
            Name = train.Optional("name")?.Word(),
            EndsUnitsDay = endsDay,
            Next = next is { } following && !endsDay ? TripNames.FindOrWarn(following) : null,
            Couplings = train.Optional("coupled")?.List(ReadCoupling).OfType<CouplingOverride>().ToList(),
            Calls = [.. train.Optional("calls")?.List(ReadTrainsCall).OfType<CallOverride>() ?? []],
        };
    }

    private CouplingOverride? ReadCoupling(Node node)
    {
        var coupling = node.Fields(CouplingKeys);
        return TripNames.FindOrWarn(coupling["with"]) is { } other
            && lookup.All([coupling["from"], coupling["to"]]) is [var from, var to]
                ? new(other, from, to)
                : null;
    }

    private CallOverride? ReadTrainsCall(Node node)
    {
        var call = node.Fields(CallKeys);
        return lookup.Station(call["station"]) is { } station
            ? ReadCall(call, station) with { Passes = call.Optional("pass")?.Flag() }
            : null;
    }

    private EmptyRunOverride? ReadEmptyRun(Node node, ILines lines)
    {
        var run = node.Fields(EmptyRunKeys);
        string id = run["id"].Word();
        if (trips.Any(trip => trip.Id == id) || EmptyRuns.Exists(other => other.Id == id))
            throw run["id"].Error($"there is already a train {Names.Quote(id)}");
        var given = run["calls"].List(call => call.Fields(EmptyCallKeys));
        if (given.Length < 2)
            throw run["calls"].Error("an empty run needs at least two calls");
        if (lookup.All([.. given.Select(call => call["station"])]) is not { } stations)
            return null;
        List<CallOverride> calls = [];
        foreach (var (call, station) in given.Zip(stations))
        {
            var arrival = (call.Optional("arr") ?? call["dep"]).Time();
            var departure = call.Optional("dep")?.Time() ?? arrival;
            if (departure < arrival || (calls is [.., var before] && arrival < before.Departure))
                throw call["station"].Error("the empty run goes back in time here; write 0:10 at night as 24:10");
            if (calls is [.., var last] && lines.Way(last.Station, station) is not { Count: > 1 })
                throw call["station"].Error($"no line leads here from {lookup.NameOf(last.Station)}");
            calls.Add(ReadCall(call, station) with { Arrival = arrival, Departure = departure });
        }

        return new(id, run.Optional("stock")?.Word(), run.Optional("length").Within(1, Limits.Length), calls);
    }
}
