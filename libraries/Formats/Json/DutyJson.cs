using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Changed duties and their parts, as plans, scenarios and stored rosters have them.</summary>
/// <param name="station">Gives the id of the station that a value names.</param>
/// <param name="train">The same for a train.</param>
internal sealed class DutyJson(Func<Node, string> station, Func<Node, string> train, ServiceDay day)
{
    private static readonly string[] ChangeKeys = ["duty", "reason", "parts"];
    private static readonly string[] TrainKeys = ["type", "train", "from", "to", "visit"];
    private static readonly string[] TaxiKeys = ["type", "from", "to", "leaves", "seconds"];
    private static readonly string[] PartKeys = [.. TrainKeys.Union(TaxiKeys)];

    public static void Write(JsonOutput json, ChangedDuty changed) => json
        .Text("duty", changed.Duty)
        .Text("reason", changed.Reason == "" ? null : changed.Reason)
        .Rows("parts", changed.Parts, WritePart, evenIfEmpty: true);

    public static void WritePart(JsonOutput json, DutyPart part)
    {
        json.Choice("type", part.Kind);
        if (part.Kind != DutyPartKind.Taxi)
        {
            WriteLegs(json, part.Legs);
            return;
        }

        json.Text("from", part.From).Text("to", part.To).Time("leaves", part.Leaves).Number("seconds", part.Seconds);
    }

    public static JsonOutput WriteLegs(JsonOutput json, TrainStretch legs) => json
        .Text("train", legs.Train).Text("from", legs.From).Text("to", legs.To).Number("visit", legs.Visit, unless: 1);

    /// <param name="duty">Gives the id of the duty that a value names.</param>
    public ChangedDuty ReadChanged(Node node, Func<Node, string> duty)
    {
        var changed = node.Fields(ChangeKeys);
        return new ChangedDuty(duty(changed["duty"]), changed["parts"].List(ReadPart))
        {
            Reason = changed.Optional("reason")?.Text() ?? "",
        };
    }

    public DutyPart ReadPart(Node node)
    {
        var kind = node.Fields(PartKeys)["type"].Choice<DutyPartKind>();
        if (kind != DutyPartKind.Taxi)
        {
            var legs = ReadLegs(node.Fields(TrainKeys));
            return new DutyPart(kind, legs.From, legs.To) { Train = legs.Train, Visit = legs.Visit };
        }

        var taxi = node.Fields(TaxiKeys);
        return new DutyPart(kind, station(taxi["from"]), station(taxi["to"]))
        {
            Leaves = taxi.Optional("leaves") is { } leaves ? day.Time(leaves) : default,
            Seconds = taxi.Optional("seconds")?.WholeNumber(),
        };
    }

    public static int VisitIn(in Fields legs) => legs.Optional("visit") is not { } visit ? 1
        : visit.WholeNumber() >= 1 ? visit.WholeNumber()
        : throw visit.Expected("a number from 1");

    private TrainStretch ReadLegs(in Fields legs) =>
        new(train(legs["train"]), station(legs["from"]), station(legs["to"])) { Visit = VisitIn(legs) };
}
