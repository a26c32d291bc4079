using System.ComponentModel;
using System.Globalization;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A plan for a spreadsheet: a row for each call of each train that it changes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PlanCsv
{
    private static readonly string[] Columns =
    [
        "train", "line", "category", "station", "station_name", "status",
        "timetabled_arrival", "arrival", "arrival_delay_seconds", "timetabled_departure", "departure",
        "departure_delay_seconds",
        "timetabled_platform", "platform", "timetabled_track", "track", "unit_from", "unit_to", "route_in", "route_out",
        "train_name",
    ];

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Railway railway, Scenario scenario, Plan plan) =>
        CsvOutput.Write(path, Records(Day.Of(railway, scenario, plan)).Prepend(Columns));

    private static IEnumerable<string?[]> Records(Day day)
    {
        Dictionary<CallIndex, string> unitFrom = [];
        Dictionary<CallIndex, string> unitTo = [];
        foreach (var link in day.Links.Where(link => !link.Planned))
        {
            unitFrom[link.DepartureRow] = day.TrainOf(link.ArrivalRow).Id;
            unitTo[link.ArrivalRow] = day.TrainOf(link.DepartureRow).Id;
        }

        foreach (var move in day.Shunts)
        {
            var column = move.Direction == ShuntDirection.FromYard ? unitFrom : unitTo;
            column[move.Row] = move.Direction == ShuntDirection.Stable ? "(stabled)" : "(yard)";
        }

        bool[] changed = [.. day.Listed];
        foreach (var row in unitFrom.Keys.Concat(unitTo.Keys))
            changed[day.Rows[row].Train] = true;
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            var due = day.Rows[row];
            if (!changed[due.Train] || day.IsUnused(row))
                continue;
            var train = day.TrainOf(row);
            var station = day.StationOf(row);
            yield return
            [
                train.Replaces?.Train ?? train.Id, train.Line, train.Category, station.Id, station.Name,
                Status(day, row),
                .. Event(due.IsNewCall ? Day.NoTime : due.Arrival, day.Arrival[row]),
                .. Event(due.IsNewCall ? Day.NoTime : due.Departure, day.Departure[row]),
                due.Call.Platform, day.Arrives(row) || day.Leaves(row) ? day.Platform[row] : null,
                due.IsLast ? null : Number(due.Track), day.Leaves(row) ? Number(day.Track[row]) : null,
                unitFrom.GetValueOrDefault(row), unitTo.GetValueOrDefault(row),
                day.NamedRoutes.GetValueOrDefault(Events.Arrival(row)),
                day.NamedRoutes.GetValueOrDefault(Events.Departure(row)),
                day.Railway.NameOfTrain(due.Train),
            ];
        }
    }

    private static string Status(Day day, CallIndex row) =>
        day.Starts(row) ? "starts"
        : day.Ends(row) ? "ends"
        : !day.Arrives(row) && !day.Leaves(row)
            ? (day.IsReplaced(row) || day.RowMaking(row, EventKind.Arrival) != row ? "diverted" : "cancelled")
        : day.Skip[row] ? "skips"
        : day.Serves(row) ? "stops"
        : "passes";

    private static string?[] Event(int due, int time) =>
        [Clock(due), Clock(time), time == Day.NoTime || due == Day.NoTime ? null : Number(Math.Max(0, time - due))];

    private static string? Clock(int time) =>
        time == Day.NoTime ? null : $"{time / 3600:00}:{time / 60 % 60:00}:{time % 60:00}";

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);
}
