using System.Globalization;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Writes the duties that have parts as the runs of one service of TODS.</summary>
internal sealed class TodsWriter(Roster roster)
{
    private const string Service = "day";

    private readonly Timetable _timetable = roster.Railway.Timetable;

    private IEnumerable<Duty> Working => roster.Duties.Where(duty => duty.Parts.Count > 0);

    public void Write(string folder)
    {
        CsvOutput.Write(
            Path.Join(folder, $"{CrewFiles.RunEvents}.txt"),
            Working.SelectMany(RowsOf).Prepend(RunEvents.Columns),
            forPrograms: true);
        string employees = Path.Join(folder, $"{EmployeeDates.Name}.txt");
        var named = Working.Where(duty => duty.Person is not null).ToList();

        // A file of an earlier roster must not lend its people to this one.
        if (roster.Railway.Date is { } date && (named.Count > 0 || File.Exists(employees)))
        {
            string day = date.ToString("yyyyMMdd", CultureInfo.InvariantCulture);
            var rows = named.Select(string?[] (duty) => [day, Service, duty.Id, duty.Person]);
            CsvOutput.Write(employees, rows.Prepend(EmployeeDates.Columns), forPrograms: true);
        }
    }

    private static string Clock(int seconds) =>
        FormattableString.Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");

    private static string?[] OffTrain(string type, string from, int start, string to, int end) =>
        [type, null, from, Clock(start), null, to, Clock(end), null];

    private IEnumerable<string?[]> RowsOf(Duty duty) => duty.Parts.Select(EventOf)
        .Prepend(OffTrain("sign-on", duty.From, duty.Start.Seconds, duty.From, duty.Start.Seconds))
        .Append(OffTrain("sign-off", duty.To, duty.End.Seconds, duty.To, duty.End.Seconds))
        .Select(string?[] (cells, index) => [Service, duty.Id, $"{index + 1}", duty.Role, .. cells]);

    private string?[] EventOf(DutyPart part)
    {
        string type = JsonOutput.Word(part.Kind);
        if (part.Kind == DutyPartKind.Taxi)
            return OffTrain(type, part.From, part.Leaves.Seconds, part.To, part.Leaves.Seconds + part.Seconds!.Value);
        var legs = new DutySteps(_timetable, _ => TrainIndex.None).LegsOf(part.Legs);
        var first = _timetable.Rows[legs[0]];
        var last = _timetable.Rows[legs[^1].Next];
        return
        [
            type, part.Train, first.Call.Stop ?? part.From, Clock(first.Departure), first.IsFirst ? "2" : "1",
            last.Call.Stop ?? part.To, Clock(last.Arrival), last.IsLast ? "2" : "1",
        ];
    }
}
