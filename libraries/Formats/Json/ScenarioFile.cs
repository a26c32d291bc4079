using System.ComponentModel;
using System.Diagnostics;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>The <c>railops.scenario/1</c> file: what went wrong.</summary>
public static class ScenarioFile
{
    /// <summary>The result holds ids and service times, however the file names and dates things.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not fit the railway.</exception>
    public static Scenario Read(string path, Railway railway) => Read(InputFile.Read(path), railway);

    /// <summary>The result has these crews, and what the file says of duties is held against them.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not fit the railway or the crews.</exception>
    public static Scenario Read(string path, Railway railway, Roster? crews) =>
        JsonSource.Read(InputFile.Read(path), FileFormat.Scenario, root => ScenarioReader.Read(root, railway, crews));

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Scenario scenario) =>
        OutputFile.Write(path, stream => Write(stream, scenario));

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Scenario Read(Document document, Railway railway) =>
        JsonSource.Read(document, FileFormat.Scenario, root => ScenarioReader.Read(root, railway));

    /// <summary>Reads a policy object on its own, or the policy of a scenario of which nothing else is read.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Policy ReadPolicy(Document document, Railway railway) =>
        JsonSource.Read(document, FileFormat.Scenario, root =>
        {
            var given = root.Member("policy") ?? (root.Member("now") is null ? root : null);
            var policy = given is { IsNull: false } node ? PolicyJson.Read(node, railway) : Policy.DefaultFor(railway);
            new Scenario(default) { Policy = policy }.Validate(railway);
            return policy;
        });

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Write(Stream stream, Scenario scenario) => WriteFor(null, stream, scenario);

    /// <summary>Writes it so that it reads the same on a railway that has learned other defaults.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void WriteFor(Railway? railway, Stream stream, Scenario scenario) =>
        JsonOutput.Write(stream, FileFormat.Scenario, json => ScenarioCrewsJson
            .Write(json.Text("name", scenario.Name).Time("now", scenario.Now), scenario)
            .Rows("disruptions", scenario.Disruptions, WriteDisruption)
            .Rows("delays", scenario.Delays, WriteDelay)
            .Rows("observed", scenario.Observed, WriteObservation, evenIfEmpty: true)
            .Rows("forecasts", scenario.Forecasts, WriteForecast)
            .Rows("timeLost", scenario.TimeLost, WriteLoss)
            .Rows("committed", scenario.Committed, DecisionJson.Write)
            .Rows("pins", scenario.Pins, (row, pin) => DecisionJson.Write(row, pin))
            .Nested("policy", _ => PolicyJson.Write(json, scenario.Policy, railway)));

    private static void WriteDisruption(JsonOutput json, Disruption disruption) => (disruption switch
    {
        Blockade blockade =>
            WriteStretch(json, blockade.Track is null ? DisruptionType.Blockade : DisruptionType.TrackClosure, blockade)
                .Number("tracksLeft", blockade.TracksLeft, unless: 0)
                .Number("track", blockade.Track)
                .Texts("trapped", blockade.Trapped.Count > 0 ? blockade.Trapped : null),
        PlatformClosure closure =>
            json.Choice("type", DisruptionType.PlatformClosure).Text("station", closure.Station)
                .Text("platform", closure.Platform),
        TrainFailure failure => json.Choice("type", DisruptionType.FailedTrain).Text("train", failure.Train)
            .Text(failure.OnTheLine ? "after" : "station", failure.Station)
            .Text("platform", failure.Platform).Number("track", failure.Track)
                .Flag("leavesService", failure.LeavesService),
        SpeedRestriction slow =>
            WriteStretch(json, DisruptionType.SpeedRestriction, slow).Number("extraSeconds", slow.ExtraSeconds),
        StationClosure closure => json.Choice("type", DisruptionType.StationClosure).Text("station", closure.Station),
        _ => throw new UnreachableException($"A {disruption.GetType().Name} has no form in a file."),
    }).Time("start", disruption.Start).Time("end", disruption.End).Time("estimatedEnd", disruption.EstimatedEnd);

    private static JsonOutput WriteStretch(JsonOutput json, DisruptionType type, LineDisruption line) =>
        json.Choice("type", type).Text("from", line.From).Text("to", line.To)
            .Texts("via", line.Via.Count > 0 ? line.Via : null);

    private static void WriteDelay(JsonOutput json, Delay delay) =>
        json.Choice("type", delay.Kind).Text("train", delay.Train).Text("station", delay.Station)
            .Number("seconds", delay.Seconds);

    private static void WriteLoss(JsonOutput json, TimeLoss loss) =>
        json.Text("train", loss.Train).Text("station", loss.Station).Number("seconds", loss.Seconds)
            .Number("visit", loss.Visit, unless: 1);

    private static void WriteForecast(JsonOutput json, Forecast forecast) => json
        .Choice("type", forecast.Kind)
        .Text("train", forecast.Train)
        .Text("station", forecast.Station)
        .Time("time", forecast.Time)
        .Number("visit", forecast.Visit, unless: 1);

    private static void WriteObservation(JsonOutput json, Observation seen) => json
        .Choice("type", seen.Kind)
        .Text("train", seen.Train)
        .Text("station", seen.Station)
        .Time("time", seen.Time)
        .Number("visit", seen.Visit, unless: 1)
        .Text("platform", seen.Platform)
        .Number("track", seen.Track);
}

[EditorBrowsable(EditorBrowsableState.Never)]
public enum DisruptionType
{
    Blockade,
    SpeedRestriction,
    StationClosure,
    TrackClosure,
    PlatformClosure,
    FailedTrain,
}
