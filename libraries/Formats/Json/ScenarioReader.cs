using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Turns a scenario as a person typed it into ids and service times, and checks it against its railway.</summary>
internal sealed class ScenarioReader(Railway railway, ServiceDay day)
{
    private static readonly string[] ScenarioKeys =
        ["format", "name", "now", "disruptions", "delays", "policy", "observed", "committed", "$schema"];

    private static readonly string[] BlockadeKeys = ["type", "from", "to", "via", "start", "end", "estimatedEnd", "tracksLeft"];
    private static readonly string[] RestrictionKeys = ["type", "from", "to", "via", "start", "end", "estimatedEnd", "extraSeconds"];
    private static readonly string[] ClosureKeys = ["type", "station", "start", "end", "estimatedEnd"];
    private static readonly string[] DisruptionKeys = [.. BlockadeKeys.Union(RestrictionKeys).Union(ClosureKeys)];
    private static readonly string[] DelayKeys = ["type", "train", "station", "seconds"];
    private static readonly string[] ObservationKeys = ["type", "train", "station", "time", "visit", "platform", "track"];
    private static readonly string[] CancellationKeys = ["type", "train", "from", "to", "visit"];
    private static readonly string[] TurnKeys = ["type", "station", "from", "to"];
    private static readonly string[] ShuntKeys = ["type", "station", "train", "direction"];
    private static readonly string[] UntrackedKeys = ["type", "station", "train", "event", "visit"];
    private static readonly string[] DecisionKeys = [.. CancellationKeys.Union(TurnKeys).Union(ShuntKeys).Union(UntrackedKeys)];

    private readonly Names _stations = Names.Of(railway.Stations);
    private readonly Names _trains = Names.Of(railway.Trains);

    public static Scenario Read(Node root, Railway railway)
    {
        var fields = root.Fields(ScenarioKeys);
        var scenario = new ScenarioReader(railway, ServiceDay.Of(fields["now"], railway)).ReadScenario(fields);
        scenario.Validate(railway);

        // Laying the observations out is what finds the impossible ones.
        _ = Record.Of(scenario, railway);
        return scenario;
    }

    private Scenario ReadScenario(in Fields scenario) => new(day.Time(scenario["now"]))
    {
        Name = scenario.Optional("name")?.Text(),
        Disruptions = scenario.Optional("disruptions")?.List(ReadDisruption) ?? [],
        Delays = scenario.Optional("delays")?.List(node => ReadDelay(node.Fields(DelayKeys))) ?? [],
        Policy = scenario.Optional("policy") is { } policy ? PolicyJson.Read(policy, railway) : new Policy(),
        Observed = scenario.Optional("observed")?.List(node => ReadObservation(node.Fields(ObservationKeys))),
        Committed = scenario.Optional("committed")?.List(ReadDecision) ?? [],
    };

    private Disruption ReadDisruption(Node node)
    {
        var fields = node.Fields(DisruptionKeys);
        Disruption disruption = fields["type"].Choice<DisruptionType>() switch
        {
            DisruptionType.Blockade => ReadBlockade(node.Fields(BlockadeKeys)),
            DisruptionType.SpeedRestriction => ReadRestriction(node.Fields(RestrictionKeys)),
            _ => ReadClosure(node.Fields(ClosureKeys)),
        };
        return disruption with { EstimatedEnd = fields.Optional("estimatedEnd") is { } estimate ? day.End(estimate) : null };
    }

    private Blockade ReadBlockade(in Fields line) =>
        new(Station(line["from"]), Station(line["to"]), day.Start(line["start"]), day.End(line["end"]))
        {
            Via = line.Optional("via")?.List(Station) ?? [],
            TracksLeft = line.Optional("tracksLeft")?.WholeNumber() ?? 0,
        };

    private SpeedRestriction ReadRestriction(in Fields line) =>
        new(Station(line["from"]), Station(line["to"]), day.Start(line["start"]), day.End(line["end"]), line["extraSeconds"].WholeNumber())
        {
            Via = line.Optional("via")?.List(Station) ?? [],
        };

    private StationClosure ReadClosure(in Fields closure) =>
        new(Station(closure["station"]), day.Start(closure["start"]), day.End(closure["end"]));

    private Delay ReadDelay(in Fields delay) =>
        new(delay["type"].Choice<DelayKind>(), Train(delay["train"]), Station(delay["station"]), delay["seconds"].WholeNumber());

    private Observation ReadObservation(in Fields seen) =>
        new(Train(seen["train"]), Station(seen["station"]), seen["type"].Choice<EventKind>(), day.Time(seen["time"]))
        {
            Visit = Visit(seen),
            Platform = seen.Optional("platform")?.Text(),
            Track = seen.Optional("track")?.WholeNumber(),
        };

    private Decision ReadDecision(Node node) => node.Fields(DecisionKeys)["type"].Choice<DecisionType>() switch
    {
        DecisionType.Cancellation => ReadCancellation(node.Fields(CancellationKeys)),
        DecisionType.Turn => ReadTurn(node.Fields(TurnKeys)),
        DecisionType.Shunt => ReadShunt(node.Fields(ShuntKeys)),
        _ => ReadUntrackedUnit(node.Fields(UntrackedKeys)),
    };

    private Cancellation ReadCancellation(in Fields cut) =>
        new(Train(cut["train"]), Station(cut["from"]), Station(cut["to"])) { Visit = Visit(cut) };

    private Turn ReadTurn(in Fields turn) => new(Station(turn["station"]), Train(turn["from"]), Train(turn["to"]));

    private Shunt ReadShunt(in Fields shunt) =>
        new(Station(shunt["station"]), Train(shunt["train"]), shunt["direction"].Choice<ShuntDirection>());

    private UntrackedUnit ReadUntrackedUnit(in Fields unit) =>
        new(Station(unit["station"]), Train(unit["train"]), unit["event"].Choice<EventKind>()) { Visit = Visit(unit) };

    private static int Visit(in Fields owner) => owner.Optional("visit")?.WholeNumber() ?? 1;

    private string Station(Node node) => node.IdIn(_stations);

    private string Train(Node node) => node.IdIn(_trains);
}
