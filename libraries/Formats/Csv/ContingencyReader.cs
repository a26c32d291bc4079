using System.Globalization;
using System.Text.RegularExpressions;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Reads the rows of a <see cref="ContingencyFile"/>.</summary>
internal sealed partial class ContingencyReader(Table table, Railway railway, Action<string>? onIdleLine)
{
    private const int MostRows = 100_000;

    private readonly Names _stations = Names.Of(railway.Stations);
    private readonly Names _lines = Names.OfLines(railway);
    private readonly Dictionary<string, int> _columns =
        ContingencyFile.Columns.ToDictionary(name => name, table.Column);
    private readonly OrderedDictionary<string, (PlanPlace Place, List<ContingencyPattern> Patterns)> _plans =
        new(StringComparer.InvariantCultureIgnoreCase);

    public List<ContingencyPlan> ReadAll()
    {
        table.RefuseMisspelt(ContingencyFile.Columns.Except(["note"]));
        string name = "";
        for (int rows = 1; table.Next(); rows++)
        {
            if (rows > MostRows)
                throw table.Error($"there are more than {MostRows:#,0} rows, the most that are read");
            if (Cell("format") is not "" and var tag && FileFormat.ContingencyPlans.Objection(tag) is { } objection)
                throw table.Error(objection);

            // People name a plan on its first row only, and merged cells are saved that way too.
            name = Cell("plan") is "" && name != "" ? name : Required("plan");
            var (place, patterns) = PlanNamed(name);
            if (ReadPattern(place) is { } pattern)
                patterns.Add(pattern);
        }

        return [.. _plans.Select(plan => new ContingencyPlan(plan.Key, plan.Value.Place, plan.Value.Patterns))];
    }

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetter)).ToUpperInvariant();

    [GeneratedRegex(
        @"^(?<from>start|end)?\s*((?<sign>[-+−–])?\s*(?<minutes>[0-9]{1,4})([.,]00?)?\s*(min|minutes)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Relative();

    private (PlanPlace Place, List<ContingencyPattern> Patterns) PlanNamed(string name)
    {
        if (!_plans.TryGetValue(name, out var plan))
            return _plans[name] = (ReadPlace(), []);
        if (((string[])["disruption", "place", "place_to", "place_via"]).All(column => Cell(column) is ""))
            return plan;
        var place = ReadPlace();
        return place.Via.SequenceEqual(plan.Place.Via) && place == plan.Place with { Via = place.Via }
            ? plan
            : throw table.Error($"plan {Names.Quote(name)} is for another disruption or place in an earlier row");
    }

    private PlanPlace ReadPlace()
    {
        var kind = Choice("disruption", ContingencyFile.KindWords);
        string from = Station("place", Required("place"));
        if (kind == ClosureKind.StationClosed)
        {
            return Cell("place_to") is "" && Cell("place_via") is ""
                ? new PlanPlace(kind, from)
                : throw table.Error("a closed station is one place, so place_to and place_via must be empty");
        }

        var place = new PlanPlace(kind, from, Station("place_to", Required("place_to")))
        {
            Via = Stations("place_via"),
        };
        if (place.From == place.To)
            throw table.Error("place and place_to must be two different stations");
        try
        {
            ((Blockade)place.During(default, default)).RequireOneWay(railway.Network, "place");
            return place;
        }
        catch (ModelException error)
        {
            throw table.Error(error.Cause.Replace("'via'", "place_via", StringComparison.Ordinal));
        }
    }

    // The result is null for a row that only names its plan, or that is left out.
    private ContingencyPattern? ReadPattern(PlanPlace place)
    {
        if (((string[])["line", "action", "station", "to", "via", "platform"]).All(column => Cell(column) is ""))
            return null;
        string line = Required("line");
        var pattern = new ContingencyPattern(_lines.Find(line) ?? line, Choice("action", ContingencyFile.ActionWords))
        {
            Station = Cell("station") is "" ? null : Station("station", Cell("station")),
            To = Cell("to") is "" ? null : Station("to", Cell("to")),
            Via = Stations("via"),
            Start = Time("start", RelativeTime.Start),
            End = Time("end", RelativeTime.End),
        };
        if (pattern.Start.FromEnd == pattern.End.FromEnd && pattern.End.Minutes <= pattern.Start.Minutes)
            throw table.Error("end must come after start");
        if (Cell("platform") is not "" and var platform)
        {
            pattern = pattern with
            {
                Platform = railway.FindStation(pattern.Station ?? "")?.FindPlatform(platform)?.Id ?? platform,
            };
        }

        return _lines.Find(line) is null ? LeaveOut($"line: {_lines.Explain(line)}") : Checked(pattern, place);
    }

    private ContingencyPattern? Checked(ContingencyPattern pattern, PlanPlace place)
    {
        try
        {
            // No train leaves in this period, so this checks only what does not depend on the time of day.
            new Pin(pattern.Between(ServiceTime.MaxValue - 1, ServiceTime.MaxValue)).Validate(railway, "");
            return pattern.Action == LineAction.Divert ? DiversionWay.Complete(pattern, place, railway) : pattern;
        }
        catch (ModelException error) when (error.Place is "")
        {
            return LeaveOut(error.Cause);
        }
        catch (ModelException error)
        {
            throw table.Error($"{error.Place.TrimStart('.')}: {error.Cause}");
        }
    }

    private ContingencyPattern? LeaveOut(string cause)
    {
        var error = table.Error(cause);
        (onIdleLine ?? throw error)(error.Message);
        return null;
    }

    private string Cell(string column) => table.Unescaped(_columns[column]);

    private string Required(string column) => Cell(column) is not "" and var text
        ? text
        : throw table.Error(_columns[column] < 0 ? $"this row needs a column '{column}'" : $"{column} is empty");

    private T Choice<T>(string column, Dictionary<T, string[]> words)
        where T : struct, Enum
    {
        string typed = Letters(Required(column));
        string choices = string.Join(", ", words.Values.Select(all => $"'{all[0]}'"));
        var meant = words.Where(choice => choice.Value.Any(word => Letters(word) == typed)).ToList();
        return meant is [var only]
            ? only.Key
            : throw table.Expected(_columns[column], $"one of {choices}");
    }

    private string Station(string column, string text) =>
        _stations.Find(text) ?? throw table.Error($"{column}: {_stations.Explain(text)}");

    // A station's own name may have a comma in it, so commas separate only what is no name.
    private List<string> Stations(string column) =>
    [
        .. from part in Split(Cell(column), ';')
           from name in _stations.Find(part) is null ? Split(part, ',') : [part]
           select Station(column, name),
    ];

    private static string[] Split(string text, char separator) =>
        text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private RelativeTime Time(string column, RelativeTime usual)
    {
        if (Cell(column) is "")
            return usual;
        var parts = Relative().Match(Cell(column));
        var from = parts.Groups["from"];

        // In the last column a bare number could count from either end of the disruption.
        if (!parts.Success || (usual.FromEnd && !from.Success))
        {
            throw table.Expected(
                _columns[column], "minutes from the disruption's start or end, such as start+20 or end-10");
        }

        int minutes = parts.Groups["minutes"].Success
            ? int.Parse(parts.Groups["minutes"].Value, CultureInfo.InvariantCulture)
            : 0;
        bool isEarlier = parts.Groups["sign"].Value is not ("" or "+");
        return new RelativeTime(Letters(from.Value) == "END", isEarlier ? -minutes : minutes);
    }
}
