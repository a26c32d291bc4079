using RailOps.Model;

namespace RailOps.Formats;

/// <summary>What a scenario says of crews: who is missing or late, the pins, and the duties in force.</summary>
/// <param name="roster">Without it, duties are kept as they are written.</param>
internal sealed class ScenarioCrewsJson(Railway railway, Roster? roster, Names stations, Names trains, ServiceDay day)
{
    private static readonly string[] AbsenceKeys = ["duty", "until"];
    private static readonly string[] PinKeys = ["duty", "train", "from", "to", "visit", "forbidden"];

    private readonly Names? _duties = roster is null ? null : Names.Of(roster.Duties);

    public static JsonOutput Write(JsonOutput json, Scenario scenario) => json
        .Rows("crewAbsences", scenario.CrewAbsences, (row, absence) =>
            row.Text("duty", absence.Duty).Time("until", absence.Until))
        .Rows("crewPins", scenario.CrewPins, (row, pin) =>
            DutyJson.WriteLegs(row.Text("duty", pin.Duty), pin.Legs).Flag("forbidden", pin.Forbidden))
        .Rows("dutiesInForce", scenario.DutiesInForce, DutyJson.Write);

    public Scenario AddTo(Scenario scenario, in Fields fields)
    {
        // A duty in force may have worked an empty run of an earlier plan, which the railway lacks.
        var changes = new DutyJson(Station, node => trains.IsAmbiguous(node.Text())
            ? node.IdIn(trains)
            : trains.Find(node.Text()) ?? node.Text(), day);
        return scenario with
        {
            Crews = roster,
            CrewAbsences = fields.Optional("crewAbsences")?.List(node => ReadAbsence(node.Fields(AbsenceKeys))) ?? [],
            CrewPins = fields.Optional("crewPins")?.List(ReadPin) ?? [],
            DutiesInForce = fields.Optional("dutiesInForce")?.List(node => changes.ReadChanged(node, Duty)) ?? [],
        };
    }

    private CrewAbsence ReadAbsence(in Fields absence) =>
        new(Duty(absence["duty"]), absence.Optional("until") is { } until ? day.End(until) : null);

    private CrewPin ReadPin(Node node)
    {
        var pin = node.Fields(PinKeys);
        var train = railway.FindTrain(pin["train"].IdIn(trains))!;
        string from = pin.Optional("from")?.IdIn(stations) ?? train.Calls[0].Station;
        string to = pin.Optional("to")?.IdIn(stations) ?? train.Calls[^1].Station;
        var legs = new TrainStretch(train.Id, from, to) { Visit = DutyJson.VisitIn(pin) };

        // A station that the train does not call at may be on a diversion, so only the order of its own is judged.
        bool isOnItsWay = ((string[])[from, to]).All(station => train.Calls.Any(call => call.Station == station));
        if (isOnItsWay && new DutySteps(railway.Timetable, _ => TrainIndex.None).LegsOf(legs) is [])
        {
            throw node.Error(
                $"train {railway.NameOfTrain(train.Id)} does not run from {railway.NameOf(from)}"
                    + $" to {railway.NameOf(to)}");
        }

        return new CrewPin(Duty(pin["duty"]), legs, pin.Optional("forbidden")?.Flag() ?? false);
    }

    private string Duty(Node node) => _duties is null ? node.Text() : node.IdIn(_duties);

    private string Station(Node node) => node.IdIn(stations);
}
