using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reporting.Figures;

/// <summary>What each person does, a row to a duty. A changed duty has the planned one under it.</summary>
public sealed class CrewFigure(Day day)
{
    private const int DutiesOnAPage = 30, Lead = 30 * 60, Span = 8 * 3600;

    /// <summary>The changed duties, in the hours from their first change. Each chart fits a page.</summary>
    public List<PlatformChart> Draw(IEnumerable<DutyChange> changes) =>
    [
        .. from page in changes.Chunk(DutiesOnAPage)
           let start = Math.Max(0, page.Min(change => change.Time) - Lead)
           let end = page.Max(change => Math.Max(change.Worked.LastArrival, change.Duty.End.Seconds)) + Lead
           let window = new TimeWindow(start, Math.Clamp(end, start + Lead, page.Max(change => change.Time) + Span))
           select Draw([.. page.Select(change => change.Worked)], window),
    ];

    public PlatformChart Draw(IReadOnlyList<CrewDuty> duties, TimeWindow window)
    {
        string[] ids = [.. duties.Select(duty => duty.Duty.Id)];
        return new("Crews", window, ids, [.. duties.SelectMany(Bars)])
        {
            Now = day.Conditions.Now,
            Clock = day.TimeLabel,
            Duties = ids,
        };
    }

    private IEnumerable<PlatformStay> Bars(CrewDuty worked, int row)
    {
        var duty = worked.Duty;
        string hours = $"{day.Railway.NameOf(duty.From)} {day.Clock.At(duty.Start.Seconds)}"
            + $" to {day.Railway.NameOf(duty.To)} {day.Clock.At(duty.End.Seconds)}";
        string who = $"{Words.Sentence(worked.Name)}{(duty.Parts is [] ? ", stand-by" : "")}"
            + $"{(duty.Person is null ? "" : $", {duty.Person}")}";
        yield return new(row, duty.Start.Seconds, duty.End.Seconds, StayKind.OnDuty, "", $"{who}: {hours}");
        int from = Math.Max(day.Conditions.Now, duty.Start.Seconds);
        if ((worked.IsMissing ? duty.End.Seconds : worked.LateUntil) is { } until && until > from)
        {
            string absence = worked.IsMissing ? "Missing" : $"Late until {day.Clock.Minute(until)}";
            yield return new(row, from, until, StayKind.Absent, "", absence);
        }

        foreach (var entry in worked.IsChanged ? worked.Timetabled : [])
        {
            string tooltip = $"As planned: {entry.Journey(day)}, {entry.Period(day)}";
            yield return new(row, entry.Start, entry.End, StayKind.Planned, "", tooltip);
        }

        foreach (var entry in worked.Entries.SelectMany(entry => SplitAtNewWork(entry, worked)))
            yield return Bar(entry, row);
    }

    private IEnumerable<DutyEntry> SplitAtNewWork(DutyEntry entry, CrewDuty worked) =>
        entry is { Kind: DutyEntryKind.Work, IsNew: true }
            ? from steps in entry.Steps.GroupBy(worked.TakenOver.Contains)
              from piece in DutyEntry.Of(steps, day)
              select piece with { IsNew = steps.Key }
            : [entry];

    private PlatformStay Bar(DutyEntry entry, int row)
    {
        string to = day.Railway.Stations[entry.To].Name;
        var (kind, label) = entry.Kind switch
        {
            DutyEntryKind.Work => (entry.IsNew ? StayKind.NewWork : StayKind.Working, $"{Train(entry)} to {to}"),
            DutyEntryKind.Ride => (StayKind.Riding, $"Ride {Train(entry)}"),
            DutyEntryKind.Taxi => (StayKind.Taxi, $"Taxi to {to}"),
            _ => (StayKind.Break, $"Break at {to}"),
        };
        string tooltip = entry.Kind == DutyEntryKind.Break
            ? Words.Sentence(entry.Instruction(day))
            : $"From {day.Railway.Stations[entry.From].Name}, {entry.Instruction(day)}";
        return new(row, entry.Start, entry.End, kind, label, tooltip)
        {
            Train = entry.Leg.IsNone ? "" : day.IdAt(entry.Leg),
        };
    }

    private string Train(DutyEntry entry) => day.NumberAt(entry.Leg);
}
