using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A scenario's <c>policy</c>. It holds only what differs from the defaults, and a category only what differs from that.</summary>
internal static class PolicyJson
{
    private static readonly Policy Default = new();

    private static readonly string[] PolicyKeys =
    [
        "headway", "opposingGap", "platformGap", "turnTime", "shuntTime", "minDwell", "runningSlackPercent", "holdAllowance",
        "reactionTime", "setupTime", "clearingTime", "costs", "costsByCategory",
    ];

    private static readonly string[] CostKeys =
        ["arrivalDelay", "departureDelay", "cancelledLeg", "turn", "shunt", "platformChange", "skippedStop", "openLineHold"];

    public static Policy Read(Node node, Railway railway)
    {
        var policy = node.Fields(PolicyKeys);
        var costs = policy.Optional("costs") is { } given ? ReadCosts(given.Fields(CostKeys), Default.Costs) : Default.Costs;
        var categories = new Names("category", railway.Trains.Select(train => train.Category).OfType<string>());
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
    }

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
            .Number("skippedStop", costs.SkippedStop, unless: inherited.SkippedStop);
        if (costs.SkippedStop is null && inherited.SkippedStop is not null)
            json.Null("skippedStop");
    }
}
