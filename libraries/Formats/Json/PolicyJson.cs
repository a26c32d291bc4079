using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// A scenario's <c>policy</c>. It holds only what differs from the defaults, and a category only what differs from
/// that.
/// </summary>
internal static class PolicyJson
{
    private static readonly Policy Default = new();

    private static readonly NumberKey<Policy>[] PolicyNumbers =
    [
        new("headway", of => of.Headway, (of, node) => of with { Headway = node.WholeNumber() }),
        new("opposingGap", of => of.OpposingGap, (of, node) => of with { OpposingGap = node.WholeNumber() }),
        new("platformGap", of => of.PlatformGap, (of, node) => of with { PlatformGap = node.WholeNumber() }),
        new("turnTime", of => of.TurnTime, (of, node) => of with { TurnTime = node.WholeNumber() }),
        new("shuntTime", of => of.ShuntTime, (of, node) => of with { ShuntTime = node.WholeNumber() }),
        new("minDwell", of => of.MinDwell, (of, node) => of with { MinDwell = node.WholeNumber() }),
        new("runningSlackPercent", of => of.RunningSlackPercent, (of, node) =>
            of with { RunningSlackPercent = node.Number() }),
        new("holdAllowance", of => of.HoldAllowance, (of, node) => of with { HoldAllowance = node.WholeNumber() }),
        new("delayAllowance", of => of.DelayAllowance, (of, node) => of with { DelayAllowance = node.WholeNumber() }),
        new("standingAllowance", of => of.StandingAllowance, (of, node) =>
            of with { StandingAllowance = node.WholeNumber() }),
        new("reactionTime", of => of.ReactionTime, (of, node) => of with { ReactionTime = node.WholeNumber() }),
        new("setupTime", of => of.SetupTime, (of, node) => of with { SetupTime = node.WholeNumber() }),
        new("clearingTime", of => of.ClearingTime, (of, node) => of with { ClearingTime = node.WholeNumber() }),
        new("wrongDepot", of => of.WrongDepot, (of, node) => of with { WrongDepot = node.Number() }),
        new("unservedMinute", of => of.UnservedMinute, (of, node) => of with { UnservedMinute = node.Number() }),
    ];

    private static readonly NumberKey<Costs>[] CostNumbers =
    [
        new("arrivalDelay", of => of.ArrivalDelay, (of, node) => of with { ArrivalDelay = node.Number() }),
        new("departureDelay", of => of.DepartureDelay, (of, node) => of with { DepartureDelay = node.Number() }),
        new("cancelledLeg", of => of.CancelledLeg, (of, node) => of with { CancelledLeg = node.Number() }),
        new("turn", of => of.Turn, (of, node) => of with { Turn = node.Number() }),
        new("shunt", of => of.Shunt, (of, node) => of with { Shunt = node.Number() }),
        new("platformChange", of => of.PlatformChange, (of, node) => of with { PlatformChange = node.Number() }),
        new("openLineHold", of => of.OpenLineHold, (of, node) => of with { OpenLineHold = node.Number() }),
        new("longDelay", of => of.LongDelay, (of, node) => of with { LongDelay = node.Number() }),
        new("standing", of => of.Standing, (of, node) => of with { Standing = node.Number() }),
        new("wastedLeg", of => of.WastedLeg, (of, node) => of with { WastedLeg = node.Number() }),
        new("destinationDelay", of => of.DestinationDelay, (of, node) => of with { DestinationDelay = node.Number() }),
        new("destinationThreshold", of => of.DestinationThreshold, (of, node) =>
            of with { DestinationThreshold = node.WholeNumber() }),
        new("emptyLeg", of => of.EmptyLeg, (of, node) => of with { EmptyLeg = node.Number() }),
        new("missedStop", of => of.MissedStop, (of, node) => of with { MissedStop = node.Number() }),
        new("addedStop", of => of.AddedStop, (of, node) => of with { AddedStop = node.Number() }),
        new("aloneLeg", of => of.AloneLeg, (of, node) => of with { AloneLeg = node.Number() }),
        new("uncoupling", of => of.Uncoupling, (of, node) => of with { Uncoupling = node.Number() }),
    ];

    // For these a null is not the same as no value: it forbids the measure.
    private static readonly MeasureKey[] Measures =
    [
        new("skippedStop", of => of.SkippedStop, (of, price) => of with { SkippedStop = price }),
        new("diversion", of => of.Diversion, (of, price) => of with { Diversion = price }),
        new("emptyRun", of => of.EmptyRun, (of, price) => of with { EmptyRun = price }),
    ];

    private static readonly string[] PolicyKeys =
        [.. PolicyNumbers.Select(key => key.Name), "costs", "costsByCategory", "skippedStops", "frequency"];

    private static readonly string[] CostKeys =
        [.. CostNumbers.Select(key => key.Name), .. Measures.Select(key => key.Name)];
    private static readonly string[] StopKeys = ["station", "from", "start", "end", "cost"];
    private static readonly string[] FrequencyKeys = [.. StopKeys, "gap"];

    public static Policy Read(Node node, Railway railway)
    {
        var policy = node.Fields(PolicyKeys);
        var costs = policy.Optional("costs") is { } given
            ? ReadCosts(given.Fields(CostKeys), Default.Costs)
            : Default.Costs;
        var categories = new Names("category", railway.Trains.Select(train => train.Category).OfType<string>());
        var stations = new Lazy<Names>(() => Names.Of(railway.Stations));
        return PolicyNumbers.Read(policy, Policy.DefaultFor(railway)) with
        {
            Costs = costs,
            CostsByCategory = policy.Optional("costsByCategory")?.Map(
                own => ReadCosts(own.Fields(CostKeys), costs), categories) ?? [],
            SkippedStops = policy.Optional("skippedStops")?.List(item =>
                ReadTerm(item.Fields(StopKeys), new StopPrice("", 0))) ?? [],
            Frequency = policy.Optional("frequency")?.List(item => item.Fields(FrequencyKeys))
                .Select(fields => ReadTerm(fields, new FrequencyTarget("", fields["gap"].WholeNumber(), 0)))
                .ToArray() ?? [],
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

    /// <param name="railway">
    /// The one that it is for, if that is known. It may have defaults of its own, and the file may be read with them or
    /// without, so a number is left out only if both give it.
    /// </param>
    public static void Write(JsonOutput json, Policy policy, Railway? railway)
    {
        var ofRailway = railway is null ? Default : Policy.DefaultFor(railway);
        foreach (var key in PolicyNumbers)
        {
            if (key.Get(policy) != key.Get(Default) || key.Get(policy) != key.Get(ofRailway))
                json.Number(key.Name, key.Get(policy));
        }

        if (policy.Costs != Default.Costs)
            json.Nested("costs", _ => WriteCosts(json, policy.Costs, Default.Costs));
        json.Map("costsByCategory", policy.CostsByCategory, (name, own) =>
            json.Nested(name, _ => WriteCosts(json, own, policy.Costs)));
        json.Rows("frequency", policy.Frequency, WriteTerm).Rows("skippedStops", policy.SkippedStops, WriteTerm);
    }

    private static void WriteTerm(JsonOutput json, StationTerm term) => json
        .Text("station", term.Station)
        .Text("from", term.From)
        .Time("start", term.Start == default ? null : term.Start)
        .Time("end", term.End == ServiceTime.MaxValue ? null : term.End)
        .Number("gap", (term as FrequencyTarget)?.Gap)
        .Number("cost", term.Cost);

    private static Costs ReadCosts(in Fields fields, Costs inherited)
    {
        var costs = CostNumbers.Read(fields, inherited);
        foreach (var key in Measures)
        {
            if (fields.Member(key.Name) is not null)
                costs = key.Set(costs, fields.Optional(key.Name)?.Number());
        }

        return costs;
    }

    private static void WriteCosts(JsonOutput json, Costs costs, Costs inherited)
    {
        foreach (var key in CostNumbers)
            json.Number(key.Name, key.Get(costs), unless: key.Get(inherited));
        foreach (var key in Measures)
        {
            json.Number(key.Name, key.Get(costs), unless: key.Get(inherited));
            if (key.Get(costs) is null && key.Get(inherited) is not null)
                json.Null(key.Name);
        }
    }

    private sealed record MeasureKey(string Name, Func<Costs, double?> Get, Func<Costs, double?, Costs> Set);
}
