using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// The <c>railops.crew-rules/1</c> file: the rules, and what the duties do not say of bases, knowledge and stand-bys.
/// It serves every date, so it may speak of duties that a day does not have.
/// </summary>
internal sealed class CrewRulesFile
{
    private const int MostEntries = 10_000;

    private static readonly string[] Keys =
        ["format", .. CrewRulesJson.Keys, "bases", "standBy", "roles", "activities", "services", "$schema"];

    private static readonly string[] BaseKeys = ["station", "duties"];
    private static readonly string[] StandByKeys = ["id", "base", "station", "start", "end", "role", "person", "count"];

    private readonly Railway _railway;
    private readonly Names _stations;
    private readonly Node _root;
    private readonly Fields _fields;
    private readonly CrewRules _rules;

    private CrewRulesFile(Node root, Railway railway)
    {
        _railway = railway;
        _stations = CrewPlaces.StationsOf(railway);
        _root = root;
        _fields = root.Fields(Keys);
        foreach (string key in (string[])["knowledge", "bases", "standBy"])
        {
            if (Items(key).Length > MostEntries)
                throw _fields[key].Error($"'{key}' may have at most {MostEntries:#,0} entries");
        }

        _rules = new CrewRulesJson(railway, _stations).Read(_fields);
        Words = new CrewWords(
            _fields.Optional("roles")?.Map(role => role.Text()) ?? [],
            _fields.Optional("activities")?.Map(activity => activity.Choice<Activity>()) ?? []);
    }

    public CrewWords Words { get; }

    /// <param name="file">Without one, every rule has its default.</param>
    /// <exception cref="InputException">It is malformed, or does not fit the railway.</exception>
    public static CrewRulesFile Read(Document? file, Railway railway) => JsonSource.Read(
        file ?? new Document(CrewFiles.Rules, "{}"u8.ToArray()),
        FileFormat.CrewRules,
        root => new CrewRulesFile(root, railway));

    /// <summary>Writes the rules, the stand-bys, and the bases of duties that do not sign on at theirs.</summary>
    public static void Write(Stream stream, Roster roster) => JsonOutput.Write(stream, FileFormat.CrewRules, json =>
    {
        var byWork = roster.Duties.ToLookup(duty => duty.Parts.Count > 0);
        var bases = byWork[true].GroupBy(duty => duty.Base).OrderBy(ofBase => ofBase.Key, StringComparer.Ordinal);
        CrewRulesJson.Write(json, roster.Rules);
        json.Rows("bases", bases.ToList(), (row, ofBase) => row
                .Text("station", ofBase.Key)
                .Texts("duties", ofBase.Where(duty => duty.From != duty.Base).ToList() is [_, ..] away
                    ? away.Select(duty => duty.Id)
                    : null))
            .Rows("standBy", byWork[false].ToList(), (row, duty) => row
                .Text("id", duty.Id)
                .Text("base", duty.Base)
                .Text("station", duty.From == duty.Base ? null : duty.From)
                .Time("start", duty.Start)
                .Time("end", duty.End)
                .Text("role", duty.Role == Duty.Driver ? null : duty.Role)
                .Text("person", duty.Person));
    });

    /// <summary>The services that the file says are the day's, or null if it does not say.</summary>
    public HashSet<string>? ServicesAmong(IEnumerable<string> services)
    {
        var names = new Names("service", services);
        return _fields.Optional("services")?.List(service => service.IdIn(names)).ToHashSet();
    }

    /// <summary>The duties with their bases, and then the stand-bys.</summary>
    /// <param name="otherRuns">The ids of duties that the folder has, though perhaps not on this day.</param>
    public List<PlacedDuty> Complete(List<PlacedDuty> duties, IEnumerable<string> otherRuns)
    {
        var names = new Names("duty", duties.Select(one => one.Duty.Id).Concat(otherRuns));
        List<string> bases = [];
        Dictionary<string, string> baseOfDuty = [];
        foreach (var item in Items("bases"))
        {
            bases.Add((item.IsObject ? item.Fields(BaseKeys)["station"] : item).IdIn(_stations));
            foreach (var duty in item.IsObject ? item.Fields(BaseKeys).Optional("duties")?.List(id => id) ?? [] : [])
            {
                if (!baseOfDuty.TryAdd(duty.IdIn(names), bases[^1]))
                    throw duty.Error("this duty has a base already");
            }
        }

        var roads = new TaxiTimes(_railway, new CrewRules());
        var nearestBase = duties.Select(one => one.Duty.From).Distinct().ToDictionary(
            from => from, from => bases.MinBy(station => roads.Between(Index(from), Index(station))) ?? from);
        List<PlacedDuty> all = [.. duties.Select(one => one with { Duty = one.Duty with { Base = BaseOf(one) } })];
        foreach (var (index, standBy) in Items("standBy").Index())
        {
            all.AddRange(ReadStandBy(standBy, index));
            if (all.Count > Limits.Duties)
                throw standBy.Error($"a day may have at most {Limits.Duties:#,0} duties");
        }

        return all;

        string BaseOf(PlacedDuty one) => one.HasOwnBase
            ? one.Duty.Base
            : baseOfDuty.GetValueOrDefault(one.Duty.Id) ?? baseOfDuty.GetValueOrDefault(one.Run)
                ?? nearestBase[one.Duty.From];

        StationIndex Index(string station) => _railway.Network.Find(station, "bases");
    }

    /// <summary>The rules, with the knowledge that concerns any of these duties.</summary>
    /// <inheritdoc cref="Complete"/>
    public CrewRules RulesFor(List<PlacedDuty> duties, IEnumerable<string> otherRuns, Warnings warnings)
    {
        var names = new Names("duty", duties.SelectMany(one => one.Names).Concat(otherRuns));
        var stocks = new Names("stock", _railway.Trains.Select(train => train.Stock).OfType<string>());
        var byName = duties.SelectMany(one => one.Names, (one, name) => (name, one.Duty))
            .ToLookup(entry => entry.name, entry => entry.Duty);
        var kinds = duties.Select(one => one.Duty).DistinctBy(duty => (duty.Base, duty.Role)).ToList();
        List<CrewKnowledge> knowledge = [];
        foreach (var (read, node) in _rules.Knowledge.Zip(Items("knowledge")))
        {
            var known = read with
            {
                Role = read.Role is null ? null : Words.RoleOf(read.Role),
                Stocks = read.Stocks?.Select(stock => Stock(stock, node)).ToList(),
            };
            if (node.Fields(CrewRulesJson.KnowledgeKeys).Optional("duty") is { } named)
                knowledge.AddRange(byName[named.IdIn(names)].Where(Fits).Select(duty => known with { Duty = duty.Id }));
            else if (kinds.Exists(Fits))
                knowledge.Add(known);
            else
                warnings.Add(node.Error("this knowledge concerns no duty of the day"));

            bool Fits(Duty duty) => (known.Base ?? duty.Base) == duty.Base && (known.Role ?? duty.Role) == duty.Role;
        }

        return _rules with { Knowledge = knowledge };

        // A type of stock may be out of use on this day.
        string Stock(string text, Node node)
        {
            if (stocks.Find(text) is null)
                warnings.Add(node.Error(warnings.QuotesFiles ? stocks.Explain(text) : "no train has this stock"));
            return stocks.Find(text) ?? text;
        }
    }

    /// <param name="place">Within the rules, such as <c>costs.taxi</c>.</param>
    public InputException Error(string place, string cause) => _root.Descend(place).Error($"{place}: {cause}");

    private Node[] Items(string key) => _fields.Optional(key)?.List(item => item) ?? [];

    private IEnumerable<PlacedDuty> ReadStandBy(Node node, int index)
    {
        var standBy = node.Fields(StandByKeys);
        string home = (standBy.Optional("base") ?? standBy.Optional("station") ?? standBy["base"]).IdIn(_stations);
        string station = standBy.Optional("station")?.IdIn(_stations) ?? home;
        int count = standBy.Optional("count")?.WholeNumber() ?? 1;
        if (count is < 0 or > Limits.Duties)
            throw standBy["count"].Expected($"a number from 0 to {Limits.Duties:#,0}");
        var start = standBy["start"].Time();
        var end = standBy["end"].Time();
        string id = standBy.Optional("id")?.Text() ?? $"stand-by {index + 1}";
        var duty = new Duty(id, station, start, station, new(JourneyFinder.EndAfter(start.Seconds, end.Seconds)), [])
        {
            Base = home,
            Role = Words.RoleOf(standBy.Optional("role")?.Text() ?? ""),
            Person = standBy.Optional("person")?.Text(),
        };
        return Enumerable.Range(1, count).Select(number => new PlacedDuty(
            count == 1 ? duty : duty with { Id = $"{id}-{number}" },
            id,
            (place, cause) => node.Descend(place).Error(cause)));
    }
}
