using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>The <c>railops.roster/1</c> record: the duties and rules of one day, as a store keeps them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RosterFile
{
    private static readonly string[] RosterKeys = ["format", "rules", "duties"];
    private static readonly string[] DutyKeys = ["id", "role", "base", "person", "from", "start", "to", "end", "parts"];

    public static void Write(Stream stream, Roster roster) => JsonOutput.Write(stream, FileFormat.Roster, json => json
        .Nested("rules", _ => CrewRulesJson.Write(json, roster.Rules))
        .Rows("duties", roster.Duties, WriteDuty, evenIfEmpty: true));

    /// <exception cref="InputException">It is damaged or of a later version, or does not fit the railway.</exception>
    public static Roster Read(Document document, Railway railway) =>
        JsonSource.Read(document, FileFormat.Roster, root =>
        {
            var roster = root.Fields(RosterKeys);
            var rules = new CrewRulesJson(railway, Names.Of(railway.Stations))
                .Read(roster["rules"].Fields(CrewRulesJson.Keys));
            var parts = new DutyJson(node => node.Text(), node => node.Text(), new ServiceDay(railway, railway.Date));
            return new Roster(railway, roster["duties"].List(node => ReadDuty(node.Fields(DutyKeys), parts)), rules);
        });

    private static void WriteDuty(JsonOutput json, Duty duty) => json
        .Text("id", duty.Id)
        .Text("role", duty.Role)
        .Text("base", duty.Base)
        .Text("person", duty.Person)
        .Text("from", duty.From)
        .Time("start", duty.Start)
        .Text("to", duty.To)
        .Time("end", duty.End)
        .Rows("parts", duty.Parts, DutyJson.WritePart, evenIfEmpty: true);

    private static Duty ReadDuty(in Fields duty, DutyJson parts) => new(
        duty["id"].Text(),
        duty["from"].Text(),
        duty["start"].Time(),
        duty["to"].Text(),
        duty["end"].Time(),
        duty["parts"].List(parts.ReadPart))
    {
        Role = duty["role"].Text(),
        Base = duty["base"].Text(),
        Person = duty.Optional("person")?.Text(),
    };
}
