using System.Globalization;
using System.Text.RegularExpressions;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Reads duties from a planner's spreadsheet, which has a row for each thing that a person does.</summary>
internal sealed partial class DutyTable(Table table, Railway railway, CrewWords words, Warnings warnings)
{
    private const int Day = 24 * 3600;

    /// <summary>The headings of each column. The first is the one by which it is known.</summary>
    private static readonly string[][] Headings =
    [
        ["duty"], ["train"], ["from"], ["to"], ["start", "departure", "dep", "start_time"],
        ["end", "arrival", "arr", "end_time"], ["activity", "event_type", "type", "kind"], ["role", "job_type", "job"],
        ["base", "depot"], ["person", "employee"], ["note"],
    ];

    private readonly Dictionary<string, int> _columns = Headings.ToDictionary(
        names => names[0], names => names.Select(table.Column).FirstOrDefault(column => column >= 0, -1));

    private readonly Names _stations = CrewPlaces.StationsOf(railway);
    private readonly Names _trains = Names.Of(railway.Trains);
    private readonly JourneyFinder _finder = new(railway);
    private readonly OrderedDictionary<string, WrittenDuty> _duties = new(StringComparer.InvariantCultureIgnoreCase);

    /// <exception cref="InputException">It cannot be read, or a row does not fit the railway.</exception>
    public static List<WrittenDuty> Read(Document file, Railway railway, CrewWords words, Warnings warnings)
    {
        using var table = Spreadsheet.Open(file, "DUTIES", "duty", "train");
        return table.IsEmpty ? [] : new DutyTable(table, railway, words, warnings).ReadAll();
    }

    // A workbook keeps a time as a moment of the first days of its calendar, or as a length of time. Either is a
    // fraction of a day, which may fall just short of the second that is meant.
    [GeneratedRegex(
        @"^(12/3[01]/1899 |01/0(?<days>[1-9])/1900 |(?<days>[1-9])\.)?(?<clock>[0-9]{2}(:[0-9]{2}){2})"
            + @"(?<short>\.999[0-9]*)?(\.[0-9]+)?$")]
    private static partial Regex WorkbookTime();

    private List<WrittenDuty> ReadAll()
    {
        table.RefuseMisspelt(_columns.Where(column => column is { Value: < 0, Key: not "note" }).Select(c => c.Key));
        foreach (string heading in table.UnreadColumns)
            warnings.Add(table, "a column is not read", heading);
        string id = "";
        while (table.Next())
        {
            CrewFiles.RequireRoom(table, _duties.Count);

            // People name a duty on its first row only, and merged cells are saved that way too.
            id = Cell("duty") is "" ? id : table.OwnId(_columns["duty"]);
            if (id is "")
                throw table.Error("duty is empty");
            var duty = _duties.GetValueOrDefault(id) ?? new WrittenDuty(table.Name, id, []);
            if (duty.Rows.Count == WrittenDuty.MostRows)
                throw table.Error($"a duty may have at most {WrittenDuty.MostRows:#,0} rows");
            _duties[id] = duty with
            {
                Base = Agreed("base", duty.Base, Station("base")),
                Person = Agreed("person", duty.Person, table.OwnId(_columns["person"]) is [_, ..] who ? who : null),
            };
            duty.Rows.Add(ReadRow(duty.Rows.LastOrDefault()?.Role, _duties[id].Base));
        }

        return [.. _duties.Values];
    }

    private string? Agreed(string column, string? known, string? given) =>
        known is null || given is null || known.Equals(given, StringComparison.OrdinalIgnoreCase)
            ? known ?? given
            : throw table.Error($"this duty has another {column} in an earlier row");

    private DutyRow ReadRow(string? earlierRole, string? home)
    {
        string role = Cell("role") is "" && earlierRole is not null ? earlierRole : words.RoleOf(Cell("role"));
        var activity = words.ActivityOf(Cell("activity"));
        var row = new DutyRow(table.Line, activity ?? Activity.Other, role, Time("start"), Time("end"))
        {
            From = Station("from"),
            To = Station("to"),
        };
        if (Cell("train") is not "" and var train)
            return OnTrain(row with { Activity = ActivityOnTrain(activity, role) }, train);
        if (activity == Activity.Work)
            throw table.Error("train is empty");
        if ((row.Start ?? row.End) is null)
            throw table.Error("a row without a train needs a start or an end");
        row = row with { From = row.From ?? row.To, To = row.To ?? row.From };
        if (Cell("activity") is "" && row.From == row.To)
            row = row with { Activity = Activity.Off };
        if (row.Activity == Activity.StandBy && row.From is null)
            return row with { From = home ?? throw table.Error("a stand-by needs a station in from"), To = home };
        return row with { Moves = row.From != row.To };
    }

    // To take a passenger for the driver would leave a train without one, so a word that is not known is refused.
    private Activity ActivityOnTrain(Activity? activity, string role) => activity switch
    {
        Activity.Work or Activity.Ride => activity.Value,
        null when words.RoleOf(Cell("activity")) == role || Cell("activity") is "" => Activity.Work,
        _ => throw table.Error(
            $"on a train the activity is 'work' or 'ride', not {Names.Quote(Cell("activity"))};"
                + $" other words can be given under 'activities' in {CrewFiles.Rules}"),
    };

    private DutyRow OnTrain(DutyRow row, string text)
    {
        var trains = _trains.FindAll(Spelling(text, _trains));
        try
        {
            return trains is [] ? throw table.Error($"train: {_trains.Explain(text)}") : _finder.Fit(row, trains);
        }
        catch (ModelException error)
        {
            throw table.Error(error.Cause);
        }
    }

    // Spreadsheets turn train 3501 into 3501.0.
    private static string Spelling(string text, Names names) =>
        names.FindAll(text) is [] && Table.NumberIn(text) is { } number && double.IsInteger(number)
            ? number.ToString("0", CultureInfo.InvariantCulture)
            : text;

    private string? Station(string column) => Cell(column) is not "" and var text
        ? _stations.Find(Spelling(text, _stations)) ?? throw table.Error($"{column}: {_stations.Explain(text)}")
        : null;

    private int? Time(string column)
    {
        if (Cell(column) is "")
            return null;
        var parts = WorkbookTime().Match(Cell(column)).Groups;
        int days = parts["days"].Success ? int.Parse(parts["days"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        int more = (days * Day) + (parts["short"].Success ? 1 : 0);
        return more + TableValues.TimeIn(parts[0].Success ? parts["clock"].Value : Cell(column))
            ?? throw table.Expected(_columns[column], "a time such as 9:05 or 25:10");
    }

    private string Cell(string column) => table.Unescaped(_columns[column]);
}
