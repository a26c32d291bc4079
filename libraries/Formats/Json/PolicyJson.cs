using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A scenario's <c>policy</c>. It holds only what differs from the defaults, and a category only what differs from that.</summary>
internal static class PolicyJson
{
    private static readonly Policy Default = new();

    private static readonly string[] PolicyKeys =
    [
        "headway", "opposingGap", "platformGap", "turnTime", "shuntTime", "minDwell", "runningSlackPercent", "holdAllowance",
        "reactionTime", "setupTime", "clearingTime", "costs", "costsByCategory", "wrongDepot", "skippedStops", "frequency",
    ];

    private static readonly string[] CostKeys =
    [
        "arrivalDelay", "departureDelay", "cancelledLeg", "turn", "shunt", "platformChange", "skippedStop", "openLineHold",
        "destinationDelay", "destinationThreshold", "emptyLeg",
    ];

    private static readonly string[] StopKeys = ["station", "from", "start", "end", "cost"];
    private static readonly string[] FrequencyKeys = [.. StopKeys, "gap"];

    public static Policy Read(Node node, Railway railway)
    {
        var policy = node.Fields(PolicyKeys);
        var costs = policy.Optional("costs") is { } given ? ReadCosts(given.Fields(CostKeys), Default.Costs) : Default.Costs;
        var categories = new Names("category", railway.Trains.Select(train => train.Category).OfType<string>());
        var stations = new Lazy<Names>(() => Names.Of(railway.Stations));
        return new Policy
        {
            Headway = policy.Optional("headway")?.WholeNumber() ?? Default.Headway,
            OpposingGap = policy.Optional("opposingGap")?.WholeNumber() ?? Default.OpposingGap,
            PlatformGap = policy.Optional("platformGap")?.WholeNumber() ?? Default.PlatformGap,
            TurnTime = policy.Optional("turnTime")?.WholeNumber() ?? Default.TurnTime,
            ShuntTime = policy.Optional("shuntTime")?.WholeNumber() ?? Default.ShuntTime,
            MinDwell = policy.Optional("minDwell")?.WholeNumber() ?? Default.MinDwell,
            RunningSlackPercent = policy.Optional("runningSlackPercent")?.Number() ?? Default.RunningSlackPercent,
            HoldAllowance = policy.Optional("holdAllowance")?.WholeNumber() ?? Default.HoldAllowance,
            ReactionTime = policy.Optional("reactionTime")?.WholeNumber() ?? Default.ReactionTime,
            SetupTime = policy.Optional("setupTime")?.WholeNumber() ?? Default.SetupTime,
            ClearingTime = policy.Optional("clearingTime")?.WholeNumber() ?? Default.ClearingTime,
            Costs = costs,
            CostsByCategory = policy.Optional("costsByCategory")?.Map(own => ReadCosts(own.Fields(CostKeys), costs), categories) ?? [],
            WrongDepot = policy.Optional("wrongDepot")?.Number() ?? Default.WrongDepot,
            SkippedStops = policy.Optional("skippedStops")?.List(item => ReadTerm(item.Fields(StopKeys), new StopPrice("", 0))) ?? [],
            Frequency = policy.Optional("frequency")?.List(item => item.Fields(FrequencyKeys))
                .Select(fields => ReadTerm(fields, new FrequencyTarget("", fields["gap"].WholeNumber(), 0))).ToArray() ?? [],
        };

        T ReadTerm<T>(Fields term, T kind)
            where T : StationTerm => kind with
            {
                Station = term["station"].IdIn(stations.Value),
                Cost = term["cost"].Number(),
                From = term.Optional("from")?.IdIn(stations.Value),
                Start = term.Optional("start")?.Time() ?? kind.Start,
                End = term.Optional("end")?.Time() ?? kind.End,
            };
    }

    public static void Write(JsonOutput json, Policy policy)
    {
        json.Number("headway", policy.Headway, unless: Default.Headway)
            .Number("opposingGap", policy.OpposingGap, unless: Default.OpposingGap)
            .Number("platformGap", policy.PlatformGap, unless: Default.PlatformGap)
            .Number("turnTime", policy.TurnTime, unless: Default.TurnTime)
            .Number("shuntTime", policy.ShuntTime, unless: Default.ShuntTime)
            .Number("minDwell", policy.MinDwell, unless: Default.MinDwell)
            .Number("runningSlackPercent", policy.RunningSlackPercent, unless: Default.RunningSlackPercent)
            .Number("holdAllowance", policy.HoldAllowance, unless: Default.HoldAllowance)
            .Number("reactionTime", policy.ReactionTime, unless: Default.ReactionTime)
            .Number("setupTime", policy.SetupTime, unless: Default.SetupTime)
            .Number("clearingTime", policy.ClearingTime, unless: Default.ClearingTime);
        if (policy.Costs != Default.Costs)
            json.Nested("costs", _ => WriteCosts(json, policy.Costs, Default.Costs));
        json.Map("costsByCategory", policy.CostsByCategory, (name, own) => json.Nested(name, _ => WriteCosts(json, own, policy.Costs)));
        json.Number("wrongDepot", policy.WrongDepot, unless: Default.WrongDepot)
            .Rows("frequency", policy.Frequency, WriteTerm)
            .Rows("skippedStops", policy.SkippedStops, WriteTerm);
    }

    private static void WriteTerm(JsonOutput json, StationTerm term) => json
        .Text("station", term.Station)
        .Text("from", term.From)
        .Time("start", term.Start == default ? null : term.Start)
        .Time("end", term.End == ServiceTime.MaxValue ? null : term.End)
        .Number("gap", (term as FrequencyTarget)?.Gap)
        .Number("cost", term.Cost);

    private static Costs ReadCosts(in Fields costs, Costs inherited) => new()
    {
        ArrivalDelay = costs.Optional("arrivalDelay")?.Number() ?? inherited.ArrivalDelay,
        DepartureDelay = costs.Optional("departureDelay")?.Number() ?? inherited.DepartureDelay,
        CancelledLeg = costs.Optional("cancelledLeg")?.Number() ?? inherited.CancelledLeg,
        Turn = costs.Optional("turn")?.Number() ?? inherited.Turn,
        Shunt = costs.Optional("shunt")?.Number() ?? inherited.Shunt,
        PlatformChange = costs.Optional("platformChange")?.Number() ?? inherited.PlatformChange,
        SkippedStop = costs.Member("skippedStop") is null ? inherited.SkippedStop : costs.Optional("skippedStop")?.Number(),
        OpenLineHold = costs.Optional("openLineHold")?.Number() ?? inherited.OpenLineHold,
        DestinationDelay = costs.Optional("destinationDelay")?.Number() ?? inherited.DestinationDelay,
        DestinationThreshold = costs.Optional("destinationThreshold")?.WholeNumber() ?? inherited.DestinationThreshold,
        EmptyLeg = costs.Optional("emptyLeg")?.Number() ?? inherited.EmptyLeg,
    };

    private static void WriteCosts(JsonOutput json, Costs costs, Costs inherited)
    {
        json.Number("arrivalDelay", costs.ArrivalDelay, unless: inherited.ArrivalDelay)
            .Number("departureDelay", costs.DepartureDelay, unless: inherited.DepartureDelay)
            .Number("cancelledLeg", costs.CancelledLeg, unless: inherited.CancelledLeg)
            .Number("turn", costs.Turn, unless: inherited.Turn)
            .Number("shunt", costs.Shunt, unless: inherited.Shunt)
            .Number("platformChange", costs.PlatformChange, unless: inherited.PlatformChange)
            .Number("openLineHold", costs.OpenLineHold, unless: inherited.OpenLineHold)
            .Number("destinationDelay", costs.DestinationDelay, unless: inherited.DestinationDelay)
            .Number("destinationThreshold", costs.DestinationThreshold, unless: inherited.DestinationThreshold)
            .Number("emptyLeg", costs.EmptyLeg, unless: inherited.EmptyLeg)
            .Number("skippedStop", costs.SkippedStop, unless: inherited.SkippedStop);
        if (costs.SkippedStop is null && inherited.SkippedStop is not null)
            json.Null("skippedStop");
    }
}
