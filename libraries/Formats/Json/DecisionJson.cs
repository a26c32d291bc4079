using System.ComponentModel;
using System.Diagnostics;
using RailOps.Model;

namespace RailOps.Formats;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum DecisionType
{
    Cancellation,
    Turn,
    Shunt,
    UntrackedUnit,
    Platform,
    Track,
    Order,
    Connection,
    SkippedStop,

    /// <summary>A cancellation that is forbidden, as people say it.</summary>
    KeepRunning,

    /// <summary>Turning that is forbidden.</summary>
    NoTurn,

    Diversion,

    /// <summary>Any diversion, forbidden.</summary>
    NoDiversion,

    EmptyRun,
    AddedStop,
    RunAlone,

    /// <summary>What the trains of a line do for a period.</summary>
    Line,
}

/// <summary>The items of a scenario's <c>committed</c> and <c>pins</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DecisionJson(Railway railway, Names stations, Names trains, ServiceDay day)
{
    private static readonly Dictionary<DecisionType, string[]> Keys = new()
    {
        [DecisionType.Cancellation] = ["type", "train", "from", "to", "visit"],
        [DecisionType.Turn] = ["type", "station", "from", "to"],
        [DecisionType.Shunt] = ["type", "station", "train", "direction"],
        [DecisionType.UntrackedUnit] = ["type", "station", "train", "event", "visit"],
        [DecisionType.Platform] = ["type", "train", "station", "platform"],
        [DecisionType.Track] = ["type", "train", "station", "track"],
        [DecisionType.Order] = ["type", "station", "first", "second"],
        [DecisionType.Connection] = ["type", "station", "from", "to", "seconds"],
        [DecisionType.SkippedStop] = ["type", "train", "station"],
        [DecisionType.KeepRunning] = ["type", "train", "from", "to", "visit"],
        [DecisionType.NoTurn] = ["type", "station", "train", "line"],
        [DecisionType.Diversion] = ["type", "train", "from", "via", "to"],
        [DecisionType.NoDiversion] = ["type", "train", "line"],
        [DecisionType.EmptyRun] = ["type", "from", "to", "stock", "start"],
        [DecisionType.AddedStop] = ["type", "train", "station"],
        [DecisionType.RunAlone] = ["type", "train"],
        [DecisionType.Line] = ["type", "line", "action", "station", "to", "via", "platform", "start", "end"],
    };

    private static readonly string[] AnyKeys = [.. Keys.Values.SelectMany(keys => keys).Distinct(), "forbidden"];

    public static bool Forbids(DecisionType type) =>
        type is DecisionType.KeepRunning or DecisionType.NoTurn or DecisionType.NoDiversion;

    public static string[] PinKeys(DecisionType type) => Forbids(type) ? Keys[type] : [.. Keys[type], "forbidden"];

    public static void Write(JsonOutput json, Pin pin)
    {
        if (pin is { Decision: Cancellation cut, Forbidden: true })
            WriteStretch(json.Choice("type", DecisionType.KeepRunning), cut);
        else
            Write(json, pin.Decision);
        json.Flag("forbidden", pin is { Forbidden: true, Decision: not (Cancellation or Turning or Diverting) });
    }

    public static void Write(JsonOutput json, Decision decision) => _ = decision switch
    {
        Cancellation cut => WriteStretch(json.Choice("type", DecisionType.Cancellation), cut),
        Turn turn => PlanFile.WriteTurn(json.Choice("type", DecisionType.Turn), turn),
        Shunt shunt => PlanFile.WriteShunt(json.Choice("type", DecisionType.Shunt), shunt),
        UntrackedUnit unit => At(json, DecisionType.UntrackedUnit, unit.Station).Text("train", unit.Train)
            .Choice("event", unit.Event).Number("visit", unit.Visit, unless: 1),
        PlatformUse use =>
            At(json, DecisionType.Platform, use.Station).Text("train", use.Train).Text("platform", use.Platform),
        TrackUse use => At(json, DecisionType.Track, use.Station).Text("train", use.Train).Number("track", use.Track),
        DepartureOrder order =>
            At(json, DecisionType.Order, order.Station).Text("first", order.First).Text("second", order.Second),
        HeldConnection connection => At(json, DecisionType.Connection, connection.Station).Text("from", connection.From)
            .Text("to", connection.To).Number("seconds", connection.Seconds),
        SkippedStop stop => At(json, DecisionType.SkippedStop, stop.Station).Text("train", stop.Train),
        Turning turning =>
            At(json, DecisionType.NoTurn, turning.Station).Text("train", turning.Train).Text("line", turning.Line),
        Diversion diversion => PlanFile.WriteDiversion(json.Choice("type", DecisionType.Diversion), diversion),
        Diverting any => json.Choice("type", DecisionType.NoDiversion).Text("train", any.Train).Text("line", any.Line),
        EmptyMove move => json.Choice("type", DecisionType.EmptyRun).Text("from", move.From).Text("to", move.To)
            .Text("stock", move.Stock).Time("start", move.NotBefore == default ? null : move.NotBefore),
        AddedStop stop => At(json, DecisionType.AddedStop, stop.Station).Text("train", stop.Train),
        RunningAlone portion => json.Choice("type", DecisionType.RunAlone).Text("train", portion.Train),
        LinePattern pattern => json.Choice("type", DecisionType.Line).Text("line", pattern.Line)
            .Choice("action", pattern.Action).Text("station", pattern.Station).Text("to", pattern.To)
            .Texts("via", pattern.Via.Count > 0 ? pattern.Via : null).Text("platform", pattern.Platform)
            .Time("start", pattern.Start).Time("end", pattern.End),
        _ => throw new UnreachableException($"A {decision.GetType().Name} has no form in a file."),
    };

    public Decision ReadCommitted(Node node)
    {
        var type = node.Fields(AnyKeys)["type"];
        return type.Choice<DecisionType>() is var kind and (<= DecisionType.UntrackedUnit or DecisionType.SkippedStop)
            ? Read(kind, node.Fields(Keys[kind]))
            : throw type.Error(
                "only a cancellation, turn, shunt, skipped stop or untracked unit can be committed;"
                    + " this belongs in 'pins'");
    }

    public Pin ReadPin(Node node)
    {
        var type = node.Fields(AnyKeys)["type"].Choice<DecisionType>();
        var fields = node.Fields(PinKeys(type));
        return new Pin(Read(type, fields), Forbids(type) || fields.Optional("forbidden")?.Flag() == true);
    }

    private static JsonOutput At(JsonOutput json, DecisionType type, string station) =>
        json.Choice("type", type).Text("station", station);

    private static JsonOutput WriteStretch(JsonOutput json, Cancellation cut) =>
        json.Text("train", cut.Train).Text("from", cut.From).Text("to", cut.To).Number("visit", cut.Visit, unless: 1);

    private static int Visit(in Fields owner) => owner.Optional("visit")?.WholeNumber() ?? 1;

    private Decision Read(DecisionType type, in Fields item) => type switch
    {
        DecisionType.Cancellation =>
            new Cancellation(Train(item["train"]), Station(item["from"]), Station(item["to"])) { Visit = Visit(item) },
        DecisionType.KeepRunning => ReadRun(item),
        DecisionType.Turn => new Turn(Station(item["station"]), Train(item["from"]), Train(item["to"])),
        DecisionType.Shunt =>
            new Shunt(Station(item["station"]), Train(item["train"]), item["direction"].Choice<ShuntDirection>()),
        DecisionType.UntrackedUnit =>
            new UntrackedUnit(Station(item["station"]), Train(item["train"]), item["event"].Choice<EventKind>())
            {
                Visit = Visit(item),
            },
        DecisionType.Platform =>
            new PlatformUse(Train(item["train"]), Station(item["station"]), item["platform"].Text()),
        DecisionType.Track => new TrackUse(Train(item["train"]), Station(item["station"]), item["track"].WholeNumber()),
        DecisionType.Order => new DepartureOrder(Station(item["station"]), Train(item["first"]), Train(item["second"])),
        DecisionType.Connection => new HeldConnection(
            Station(item["station"]), Train(item["from"]), Train(item["to"]),
            item.Optional("seconds")?.WholeNumber() ?? HeldConnection.UsualSeconds),
        DecisionType.SkippedStop => new SkippedStop(Train(item["train"]), Station(item["station"])),
        DecisionType.Diversion => new Diversion(Train(item["train"]), Station(item["from"]), Station(item["to"]))
        {
            Via = item.Optional("via")?.List(Station) ?? [],
        },
        DecisionType.NoDiversion => new Diverting
        {
            Train = item.Optional("train")?.IdIn(trains),
            Line = item.Optional("line")?.IdIn(Names.OfLines(railway)),
        },
        DecisionType.EmptyRun => new EmptyMove(Station(item["from"]), Station(item["to"]))
        {
            Stock = item.Optional("stock")?.Text(),
            NotBefore = item.Optional("start") is { } start ? day.Start(start) : default,
        },
        DecisionType.AddedStop => new AddedStop(Train(item["train"]), Station(item["station"])),
        DecisionType.RunAlone => new RunningAlone(Train(item["train"])),
        DecisionType.Line => ReadPattern(item),
        _ => new Turning(Station(item["station"]))
        {
            Train = item.Optional("train")?.IdIn(trains),
            Line = item.Optional("line")?.IdIn(Names.OfLines(railway)),
        },
    };

    private LinePattern ReadPattern(in Fields pattern)
    {
        string line = pattern["line"].IdIn(Names.OfLines(railway));
        return new(line, pattern["action"].Choice<LineAction>(), day.Start(pattern["start"]), day.End(pattern["end"]))
        {
            Station = pattern.Optional("station")?.IdIn(stations),
            To = pattern.Optional("to")?.IdIn(stations),
            Via = pattern.Optional("via")?.List(Station) ?? [],
            Platform = pattern.Optional("platform")?.Text(),
        };
    }

    private Cancellation ReadRun(in Fields run)
    {
        var train = railway.FindTrain(Train(run["train"]))!;
        string from = run.Optional("from")?.IdIn(stations) ?? train.Calls[0].Station;
        return new(train.Id, from, run.Optional("to")?.IdIn(stations) ?? train.Calls[^1].Station)
        {
            Visit = Visit(run),
        };
    }

    private string Station(Node node) => node.IdIn(stations);

    private string Train(Node node) => node.IdIn(trains);
}
