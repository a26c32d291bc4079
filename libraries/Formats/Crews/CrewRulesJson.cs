using RailOps.Model;

namespace RailOps.Formats;

/// <summary>The members that hold <see cref="CrewRules"/>, in a rules file and in a stored roster.</summary>
internal sealed class CrewRulesJson(Railway railway, Names stations)
{
    private static readonly NumberKey<CrewRules>[] Numbers =
    [
        new("changeTime", of => of.ChangeTime, (of, node) => of with { ChangeTime = node.WholeNumber() }),
        new("longestDuty", of => of.LongestDuty, (of, node) => of with { LongestDuty = node.WholeNumber() }),
        new("mostOvertime", of => of.MostOvertime, (of, node) => of with { MostOvertime = node.WholeNumber() }),
        new("breakTime", of => of.BreakTime, (of, node) => of with { BreakTime = node.WholeNumber() }),
        new("longestStretch", of => of.LongestStretch, (of, node) => of with { LongestStretch = node.WholeNumber() }),
        new("taxiWait", of => of.TaxiWait, (of, node) => of with { TaxiWait = node.WholeNumber() }),
        new("taxiSpeed", of => of.TaxiSpeed, (of, node) => of with { TaxiSpeed = node.Number() }),
    ];

    private static readonly NumberKey<CrewCosts>[] CostNumbers =
    [
        new("changedDuty", of => of.ChangedDuty, (of, node) => of with { ChangedDuty = node.Number() }),
        new("newLeg", of => of.NewLeg, (of, node) => of with { NewLeg = node.Number() }),
        new("newPart", of => of.NewPart, (of, node) => of with { NewPart = node.Number() }),
        new("taxi", of => of.Taxi, (of, node) => of with { Taxi = node.Number() }),
        new("taxiSecond", of => of.TaxiSecond, (of, node) => of with { TaxiSecond = node.Number() }),
        new("overtime", of => of.Overtime, (of, node) => of with { Overtime = node.Number() }),
    ];

    private static readonly string[] CostKeys = [.. CostNumbers.Select(key => key.Name)];

    public static readonly string[] KnowledgeKeys = ["base", "duty", "role", "routes", "stocks"];

    public static readonly string[] Keys =
    [
        .. Numbers.Select(key => key.Name), "needsRouteKnowledge", "needsStockKnowledge", "mayRide", "mayTakeTaxi",
        "reliefStations", "breakStations", "knowledge", "costs",
    ];

    private readonly Dictionary<(string From, string To), string[]> _ways = [];

    /// <summary>Writes the numbers even where they are the defaults, so that they can be seen and edited.</summary>
    public static void Write(JsonOutput json, CrewRules rules)
    {
        foreach (var key in Numbers)
            json.Number(key.Name, key.Get(rules));
        json.Flag("needsRouteKnowledge", rules.NeedsRouteKnowledge, unless: true)
            .Flag("needsStockKnowledge", rules.NeedsStockKnowledge, unless: true)
            .Flag("mayRide", rules.MayRide, unless: true)
            .Flag("mayTakeTaxi", rules.MayTakeTaxi, unless: true)
            .Nested("costs", _ => Array.ForEach(CostNumbers, key => json.Number(key.Name, key.Get(rules.Costs))))
            .Texts("reliefStations", rules.ReliefStations)
            .Texts("breakStations", rules.BreakStations)
            .Rows("knowledge", rules.Knowledge, (row, known) => row
                .Text("base", known.Base)
                .Text("duty", known.Duty)
                .Text("role", known.Role)
                .ListsOfTexts("routes", known.Routes)
                .Texts("stocks", known.Stocks));
    }

    public CrewRules Read(in Fields rules) => Numbers.Read(rules, new CrewRules()) with
    {
        NeedsRouteKnowledge = rules.Optional("needsRouteKnowledge")?.Flag() ?? true,
        NeedsStockKnowledge = rules.Optional("needsStockKnowledge")?.Flag() ?? true,
        MayRide = rules.Optional("mayRide")?.Flag() ?? true,
        MayTakeTaxi = rules.Optional("mayTakeTaxi")?.Flag() ?? true,
        ReliefStations = rules.Optional("reliefStations")?.List(Station),
        BreakStations = rules.Optional("breakStations")?.List(Station),
        Knowledge = rules.Optional("knowledge")?.List(node => ReadKnowledge(node.Fields(KnowledgeKeys))) ?? [],
        Costs = rules.Optional("costs") is { } costs ? CostNumbers.Read(costs.Fields(CostKeys), new()) : new(),
    };

    private CrewKnowledge ReadKnowledge(in Fields known) => new()
    {
        Base = known.Optional("base")?.IdIn(stations),
        Duty = known.Optional("duty")?.Text(),
        Role = known.Optional("role")?.Text(),
        Routes = known.Optional("routes")?.List(ReadRoute),
        Stocks = known.Optional("stocks")?.List(stock => stock.Text()),
    };

    private IReadOnlyList<string> ReadRoute(Node route)
    {
        string[] named = route.IsList ? route.List(Station) : [];
        if (named.Length < 2)
            throw route.Expected("a route as a list of two or more stations, in [ ]");
        try
        {
            return [named[0], .. named.Zip(named.Skip(1), WayBetween).SelectMany(way => way.Skip(1))];
        }
        catch (ModelException error)
        {
            throw route.Error(error.Cause.Replace("as 'via'", "between them", StringComparison.Ordinal));
        }
    }

    // Two stations of a route name the same way as they do for a blockade.
    private string[] WayBetween(string from, string to)
    {
        if (_ways.TryGetValue((from, to), out string[]? known))
            return known;
        var network = railway.Network;
        new Blockade(from, to, default, default).RequireOneWay(network, "routes");
        var way = Ways.Fewest(network, network.Find(from, "routes"), network.Find(to, "routes"))!;
        return _ways[(from, to)] = [.. way.Select(station => railway.Stations[station].Id)];
    }

    private string Station(Node node) => node.IdIn(stations);
}
