using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>The <c>railops.plan/1</c> file: how the day differs from the timetable.</summary>
public static class PlanFile
{
    private static readonly string[] PlanKeys =
    [
        "format", "trains", "turns", "shunts", "diversions", "emptyRuns", "duties", "reasons", "extraTrains", "$schema",
    ];

    private static readonly string[] DiversionKeys = ["train", "from", "via", "to"];
    private static readonly string[] EmptyRunKeys = ["id", "stock", "calls"];
    private static readonly string[] TrainKeys = ["id", "calls"];
    private static readonly string[] CallKeys =
        ["station", "arr", "dep", "platform", "track", "skip", "addedStop", "routeIn", "routeOut"];
    private static readonly string[] TurnKeys = ["station", "from", "to"];
    private static readonly string[] ShuntKeys = ["station", "train", "direction"];
    private static readonly string[] ReasonKeys = ["action", "train", "station", "text"];

    /// <summary>
    /// A train or station that the railway lacks is kept as it is written: to judge a plan is the checker's job.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or is malformed.</exception>
    public static Plan Read(string path, Railway railway) =>
        JsonSource.Read(InputFile.Read(path), FileFormat.Plan, new Reader(railway).ReadPlan);

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Plan plan) => OutputFile.Write(path, stream => Write(stream, plan, []));

    /// <summary>
    /// The trains that a feed has added to the railway go in a list of their own, whether they run to time or not.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Write(string path, Plan plan, Railway railway) =>
        OutputFile.Write(path, stream => Write(stream, plan, railway));

    /// <inheritdoc cref="Write(string, Plan, Railway)"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Write(Stream stream, Plan plan, Railway railway)
    {
        plan = plan.Stated(railway);
        var planned = plan.Trains.ToLookup(train => railway.FindTrain(train.Id) is { IsExtra: true });
        PlannedTrain[] extra = [.. planned[true].UnionBy(PlannedTrain.Extras(railway), train => train.Id)];
        Write(stream, plan with { Trains = [.. planned[false]] }, extra);
    }

    private static void Write(Stream stream, Plan plan, PlannedTrain[] extra) =>
        JsonOutput.Write(stream, FileFormat.Plan, json => json
            .Rows("turns", plan.Turns, (row, turn) => WriteTurn(row, turn), evenIfEmpty: true)
            .Rows("shunts", plan.Shunts, (row, shunt) => WriteShunt(row, shunt), evenIfEmpty: true)
            .Rows("diversions", plan.Diversions, (row, diversion) => WriteDiversion(row, diversion))
            .Rows("emptyRuns", plan.EmptyRuns, WriteEmptyRun)
            .Rows("duties", plan.Duties, DutyJson.Write)
            .Rows("reasons", plan.Reasons, WriteReason)
            .Rows("trains", plan.Trains, WriteTrain, evenIfEmpty: true)
            .Rows("extraTrains", extra, WriteTrain));

    internal static JsonOutput WriteTurn(JsonOutput json, Turn turn) =>
        json.Text("station", turn.Station).Text("from", turn.From).Text("to", turn.To);

    internal static JsonOutput WriteShunt(JsonOutput json, Shunt shunt) =>
        json.Text("station", shunt.Station).Text("train", shunt.Train).Choice("direction", shunt.Direction);

    internal static JsonOutput WriteDiversion(JsonOutput json, Diversion diversion) => json
        .Text("train", diversion.Train).Text("from", diversion.From).Texts("via", diversion.Via)
        .Text("to", diversion.To);

    private static void WriteEmptyRun(JsonOutput json, EmptyRun run) =>
        json.Text("id", run.Id).Text("stock", run.Stock).Rows("calls", run.Calls, WriteCall, evenIfEmpty: true);

    private static void WriteReason(JsonOutput json, Reason reason) =>
        json.Choice("action", reason.Action).Text("train", reason.Train).Text("station", reason.Station)
            .Text("text", reason.Text);

    private static void WriteTrain(JsonOutput json, PlannedTrain train) =>
        json.Text("id", train.Id).Rows("calls", train.Calls, WriteCall, evenIfEmpty: true);

    private static void WriteCall(JsonOutput json, PlannedCall call) => json
        .Text("station", call.Station)
        .Time("arr", call.Arrival)
        .Time("dep", call.Departure)
        .Text("platform", call.Platform)
        .Number("track", call.Track)
        .Flag("skip", call.Skip)
        .Flag("addedStop", call.AddsStop)
        .Text("routeIn", call.RouteIn)
        .Text("routeOut", call.RouteOut);

    private sealed class Reader(Railway railway)
    {
        private readonly Names _stations = Names.Of(railway.Stations);
        private readonly Names _trains = Names.Of(railway.Trains);
        private readonly ServiceDay _day = new(railway, railway.Date);
        private readonly HashSet<string> _emptyRuns = [];

        public Plan ReadPlan(Node root)
        {
            var plan = root.Fields(PlanKeys);
            var emptyRuns = plan.Optional("emptyRuns")?.List(node => ReadEmptyRun(node.Fields(EmptyRunKeys))) ?? [];
            _emptyRuns.UnionWith(emptyRuns.Select(run => run.Id));
            var duties = new DutyJson(Station, Train, _day);
            return new Plan
            {
                Diversions = plan.Optional("diversions")?.List(node => ReadDiversion(node.Fields(DiversionKeys))) ?? [],
                EmptyRuns = emptyRuns,
                Trains = [.. ReadTrains(plan.Optional("trains")), .. ReadTrains(plan.Optional("extraTrains"))],
                Turns = plan.Optional("turns")?.List(node => ReadTurn(node.Fields(TurnKeys))) ?? [],
                Shunts = plan.Optional("shunts")?.List(node => ReadShunt(node.Fields(ShuntKeys))) ?? [],
                Duties = plan.Optional("duties")?.List(node => duties.ReadChanged(node, id => id.Text())) ?? [],
                Reasons = plan.Optional("reasons")?.List(node => ReadReason(node.Fields(ReasonKeys))) ?? [],
            };
        }

        private PlannedTrain[] ReadTrains(Node? list) => list?.List(node => ReadTrain(node.Fields(TrainKeys))) ?? [];

        private PlannedTrain ReadTrain(in Fields train) =>
            new(Train(train["id"]), train["calls"].List(node => ReadCall(node.Fields(CallKeys))));

        private PlannedCall ReadCall(in Fields call) =>
            new(Station(call["station"]), Time(call, "arr"), Time(call, "dep"))
            {
                Platform = call.Optional("platform")?.Text(),
                Track = call.Optional("track")?.WholeNumber(),
                Skip = call.Optional("skip")?.Flag() ?? false,
                AddsStop = call.Optional("addedStop")?.Flag() ?? false,
                RouteIn = call.Optional("routeIn")?.Text().Trim(),
                RouteOut = call.Optional("routeOut")?.Text().Trim(),
            };

        private Diversion ReadDiversion(in Fields diversion) =>
            new(Train(diversion["train"]), Station(diversion["from"]), Station(diversion["to"]))
            {
                Via = diversion.Optional("via")?.List(Station) ?? [],
            };

        private EmptyRun ReadEmptyRun(in Fields run) =>
            new(run["id"].Text(), run["calls"].List(node => ReadCall(node.Fields(CallKeys))))
            {
                Stock = run.Optional("stock")?.Text(),
            };

        private Turn ReadTurn(in Fields turn) => new(Station(turn["station"]), Train(turn["from"]), Train(turn["to"]));

        private Shunt ReadShunt(in Fields shunt) =>
            new(Station(shunt["station"]), Train(shunt["train"]), shunt["direction"].Choice<ShuntDirection>());

        private Reason ReadReason(in Fields reason) =>
            new(reason["action"]
                .Choice<ActionKind>(), Train(reason["train"]), Station(reason["station"]), reason["text"].Text());

        private string Station(Node node) => _stations.Find(node.Text()) ?? node.Text();

        private string Train(Node node) => _emptyRuns.Contains(node.Text()) ? node.Text()
            : _trains.IsAmbiguous(node.Text())
            ? throw node.Error(_trains.Explain(node.Text()))
            : _trains.Find(node.Text()) ?? node.Text();

        private ServiceTime? Time(in Fields call, string key) =>
            call.Optional(key) is { } time ? _day.Time(time) : null;
    }
}
