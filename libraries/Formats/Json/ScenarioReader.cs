using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// Turns a scenario as a person typed it into ids and service times, and checks it against its railway.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScenarioReader(Railway railway, ServiceDay day)
{
    private static readonly string[] ScenarioKeys =
        [
            "format", "name", "now", "disruptions", "delays", "policy", "observed", "forecasts", "timeLost",
            "committed", "pins", "crewAbsences", "crewPins", "dutiesInForce", "$schema",
        ];

    private static readonly string[] BlockadeKeys =
        ["type", "from", "to", "via", "start", "end", "estimatedEnd", "tracksLeft", "trapped"];
    private static readonly string[] TrackKeys =
        ["type", "from", "to", "via", "start", "end", "estimatedEnd", "track", "trapped"];
    private static readonly string[] PlatformKeys = ["type", "station", "platform", "start", "end", "estimatedEnd"];
    private static readonly string[] FailureKeys =
        ["type", "train", "station", "after", "platform", "track", "leavesService", "start", "end", "estimatedEnd"];
    private static readonly string[] RestrictionKeys =
        ["type", "from", "to", "via", "start", "end", "estimatedEnd", "extraSeconds"];
    private static readonly string[] ClosureKeys = ["type", "station", "start", "end", "estimatedEnd"];
    private static readonly string[] DisruptionKeys = [.. BlockadeKeys.Union(RestrictionKeys).Union(FailureKeys)];
    private static readonly string[] DelayKeys = ["type", "train", "station", "seconds"];
    private static readonly string[] LossKeys = ["train", "station", "seconds", "visit"];
    private static readonly string[] ForecastKeys = ["type", "train", "station", "time", "visit"];
    private static readonly string[] ObservationKeys = [.. ForecastKeys, "platform", "track"];

    private readonly Names _stations = Names.Of(railway.Stations);
    private readonly Names _trains = Names.Of(railway.Trains);

    private DecisionJson Decisions => new(railway, _stations, _trains, day);

    public static Scenario Read(Node root, Railway railway, Roster? crews = null)
    {
        var fields = root.Fields(ScenarioKeys);
        var day = ServiceDay.Of(fields["now"], railway);
        var reader = new ScenarioReader(railway, day);
        var scenario = new ScenarioCrewsJson(railway, crews, reader._stations, reader._trains, day)
            .AddTo(reader.ReadScenario(fields), fields);
        scenario.Validate(railway);

        // Laying the observations out is what finds the impossible ones.
        _ = Record.Of(scenario, railway);
        return scenario;
    }

    public static string[] KeysOf(DisruptionType type) => type switch
    {
        DisruptionType.Blockade => BlockadeKeys,
        DisruptionType.SpeedRestriction => RestrictionKeys,
        DisruptionType.TrackClosure => TrackKeys,
        DisruptionType.PlatformClosure => PlatformKeys,
        DisruptionType.FailedTrain => FailureKeys,
        _ => ClosureKeys,
    };

    private Scenario ReadScenario(in Fields scenario) => new(day.Time(scenario["now"]))
    {
        Name = scenario.Optional("name")?.Text(),
        Disruptions = scenario.Optional("disruptions")?.List(ReadDisruption) ?? [],
        Delays = scenario.Optional("delays")?.List(node => ReadDelay(node.Fields(DelayKeys))) ?? [],
        Policy = scenario.Optional("policy") is { } policy
            ? PolicyJson.Read(policy, railway)
            : Policy.DefaultFor(railway),
        Observed = scenario.Optional("observed")?.List(node => ReadObservation(node.Fields(ObservationKeys))),
        Forecasts = scenario.Optional("forecasts")?.List(node => ReadForecast(node.Fields(ForecastKeys))) ?? [],
        TimeLost = scenario.Optional("timeLost")?.List(node => ReadLoss(node.Fields(LossKeys))) ?? [],
        Committed = scenario.Optional("committed")?.List(Decisions.ReadCommitted) ?? [],
        Pins = scenario.Optional("pins")?.List(Decisions.ReadPin) ?? [],
    };

    private Disruption ReadDisruption(Node node)
    {
        var fields = node.Fields(DisruptionKeys);
        var type = fields["type"].Choice<DisruptionType>();
        var own = node.Fields(KeysOf(type));
        Disruption disruption = type switch
        {
            DisruptionType.Blockade => ReadBlockade(own),
            DisruptionType.SpeedRestriction => ReadRestriction(own),
            DisruptionType.TrackClosure => ReadTrackClosure(own),
            DisruptionType.PlatformClosure => ReadPlatformClosure(own),
            DisruptionType.FailedTrain => ReadFailure(own),
            _ => ReadClosure(own),
        };
        return disruption with
        {
            EstimatedEnd = fields.Optional("estimatedEnd") is { } estimate ? day.End(estimate) : null,
        };
    }

    private Blockade ReadBlockade(in Fields line) =>
        ReadStretch(line) with { TracksLeft = line.Optional("tracksLeft")?.WholeNumber() ?? 0 };

    private Blockade ReadTrackClosure(in Fields line) => ReadStretch(line) with { Track = line["track"].WholeNumber() };

    private Blockade ReadStretch(in Fields line) =>
        new(Station(line["from"]), Station(line["to"]), day.Start(line["start"]), day.End(line["end"]))
        {
            Via = line.Optional("via")?.List(Station) ?? [],
            Trapped = line.Optional("trapped")?.List(Train) ?? [],
        };

    private SpeedRestriction ReadRestriction(in Fields line) =>
        new(Station(line["from"]), Station(line["to"]), day.Start(line["start"]), day
            .End(line["end"]), line["extraSeconds"].WholeNumber())
        {
            Via = line.Optional("via")?.List(Station) ?? [],
        };

    private StationClosure ReadClosure(in Fields closure) =>
        new(Station(closure["station"]), day.Start(closure["start"]), day.End(closure["end"]));

    private PlatformClosure ReadPlatformClosure(in Fields closure)
    {
        string station = Station(closure["station"]);
        string typed = closure["platform"].Text();
        string platform = railway.FindStation(station)!.FindPlatform(typed)?.Id ?? typed;
        return new(station, platform, day.Start(closure["start"]), day.End(closure["end"]));
    }

    private TrainFailure ReadFailure(in Fields failure)
    {
        var after = failure.Optional("after");
        if (after is not null && failure.Optional("station") is not null)
        {
            throw after.Value.Error(
                "give the 'station' where it stands, or the one 'after' which it stands on the line, not both");
        }

        return new(
            Train(failure["train"]), Station(after ?? failure["station"]), day.Start(failure["start"]),
            day.End(failure["end"]))
        {
            OnTheLine = after is not null,
            LeavesService = failure.Optional("leavesService")?.Flag() ?? false,
            Platform = failure.Optional("platform")?.Text(),
            Track = failure.Optional("track")?.WholeNumber(),
        };
    }

    private Delay ReadDelay(in Fields delay) =>
        new(delay["type"].Choice<DelayKind>(), Train(delay["train"]), Station(delay["station"]), delay["seconds"]
            .WholeNumber());

    private TimeLoss ReadLoss(in Fields loss) =>
        new(Train(loss["train"]), Station(loss["station"]), loss["seconds"].WholeNumber())
        {
            Visit = loss.Optional("visit")?.WholeNumber() ?? 1,
        };

    private Forecast ReadForecast(in Fields item) =>
        new(Train(item["train"]), Station(item["station"]), item["type"].Choice<EventKind>(), day.Time(item["time"]))
        {
            Visit = item.Optional("visit")?.WholeNumber() ?? 1,
        };

    private Observation ReadObservation(in Fields seen) =>
        new(Train(seen["train"]), Station(seen["station"]), seen["type"].Choice<EventKind>(), day.Time(seen["time"]))
        {
            Visit = seen.Optional("visit")?.WholeNumber() ?? 1,
            Platform = seen.Optional("platform")?.Text(),
            Track = seen.Optional("track")?.WholeNumber(),
        };

    private string Station(Node node) => node.IdIn(_stations);

    private string Train(Node node) => node.IdIn(_trains);
}
