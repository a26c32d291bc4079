using System.Globalization;
using RailOps.Charts.Drawing;
using RailOps.ControlRoom.Inputs;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Reporting.Html;

namespace RailOps.ControlRoom.Views;

/// <summary>What the next shift must know, as one page to print or save. Nothing in it is cut short.</summary>
internal sealed class Handover(Scene scene, StatusView status, Audience audience)
{
    private static readonly TimeSpan Shift = TimeSpan.FromHours(8);

    private readonly DateTimeOffset _now = status.Now ?? scene.View.Now;

    private TimeZoneInfo Zone => scene.Operating.Timetable.Zone;

    private bool NamesDuties => audience.SeesDuties && scene.Operating.Roster is not null;

    public static async Task<Markup> OfAsync(
        Scene scene, Statuses statuses, Audit audit, Audience audience, DateTimeOffset? since) =>
        await new Handover(scene, await statuses.NowAsync(audience), audience).WriteAsync(audit, since);

    private static PageSection Section(string title, string[] headings, IEnumerable<string[]> rows) => new(
        title.ToLowerInvariant().Replace(' ', '-'),
        title,
        ReportTables.Card(
            rows.ToList() is [_, ..] some ? ReportTables.Table("list", headings, some) : new Markup().Add($"None.")));

    private static string Told(MarkView mark) =>
        mark.By == "" ? "Announced before approval was on" : $"{mark.State} by {mark.By}";

    private async Task<Markup> WriteAsync(Audit audit, DateTimeOffset? since)
    {
        var from = since ?? _now - Shift;
        var log = await audit.Lines(audience, from).Reverse().ToListAsync();
        PageSection[] sections =
        [
            Section("Alarms", ["What"], status.Alarms.Select(alarm => new[] { alarm.Text })),
            Section(
                "Open disruptions", ["What", "Way", "Cause", "Since", "Expected until", "Declared by", "Trains inside"],
                Disruptions()),
            Section(
                "Stations without service", ["What"],
                scene.View.LostService.Stations.Select(one => new[] { one.Text })),
            Section("Buses", ["What"], scene.View.LostService.Buses.Select(one => new[] { one.Text })),
            Section("Delays in force", ["What", "State"], Delays()),
            Section("Late trains", ["Train", "Latest at", "By"], LateTrains()),
            .. NamesDuties ? CrewSections() : [],
            Section(
                "Pins", ["Pinned", "By", "At"],
                status.Pins.Select(pin => new[] { pin.Text, pin.By, Clock(pin.Given) })),
            Section(
                "Published plans", ["For", "What", "By"],
                status.Published.Select(plan => new[] { plan.Date.Text(), plan.Text, plan.By })),
            Section("Still to do", ["By", "What", "State"], OpenActions()),
            Section(
                "Log", ["When", "Who", "What", "Note"],
                log.Select(line => new[] { Date(line.Time), line.By, line.Text, line.Note })),
        ];
        string acting = status.Shadow ? "shadow mode: nobody carries it out"
            : status.ApprovalMode ? "approval"
            : "automatic";
        string mode = $"Plan {scene.Plan.Version}, in {scene.View.Mode} mode · {acting}";
        string span = $"{WallClock.Dated(from, Zone)} to {WallClock.Dated(_now, Zone)}";
        var lead = NamesDuties ? ReportTables.Card(DutySheet.Privacy("handover")) : new();
        return HtmlPage.Of("Shift handover", $"{scene.Railway.Name} · {span}", mode, lead, sections);
    }

    private PageSection[] CrewSections() =>
    [
        Section(
            "Missing and late crew", ["Duty", "State", "Reported by", "At"],
            from absence in status.Absences
            let state = absence.Until is null ? "Missing" : $"Late until {Clock(absence.Until)}"
            select new[] { absence.Duty, state, absence.By, Clock(absence.Given) }),
        Section(
            "Duties that end late", ["Duty", "Ends at", "Late by"],
            from duty in scene.Crews.All
            where duty.Overtime >= 60 && duty.LastArrival > scene.Now
            orderby duty.Overtime descending
            select new[] { duty.Duty.Id, Clock(scene.At(duty.LastArrival)), Words.Duration(duty.Overtime) }),
    ];

    private IEnumerable<string[]> Disruptions() =>
        from one in status.Disruptions
        where one.Cleared is null
        let way = one.Stations.Length > 1 ? string.Join(" – ", one.Stations.Select(scene.Railway.NameOf)) : ""
        let crew = one.CrewArrived is null ? "" : $"; crew there since {Clock(one.CrewArrived)}"
        let overruns = one.Overruns > 0 ? $", overrun {Words.Count(one.Overruns, "time")}" : ""
        let changed = one.ChangedBy is null ? "" : $"; changed by {one.ChangedBy}"
        select new[]
        {
            one.Text, way, (one.Cause == "" ? "Not given" : one.Cause) + crew, Clock(one.Start),
            Clock(one.ExpectedEnd) + overruns,
            one.By + changed, string.Join(", ", one.Inside.Select(Told)),
        };

    // A delay is in force until its train has finished, since the train carries it on.
    private IEnumerable<string[]> Delays() =>
        from delay in scene.Day.Scenario.Delays
        let past = scene.Day.Conditions
        let row = scene.Railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure)
        let last = scene.Railway.Timetable.LastRow(scene.Day.Rows[row].Train)
        let happened = delay.Kind == DelayKind.LongerRun
            ? past.HasArrived(row.Next)
            : past.HasLeft(scene.Day.DepartureRow(row))
        where CallIndex.Range(row.Next, last - row).Select(scene.Day.ArrivalRow)
                .Any(call => scene.Day.Arrives(call) && !past.HasArrived(call))
            || scene.Day.Rows[row].Departure + delay.Seconds >= scene.Now
        let state = happened ? "It has happened, and the train is under way" : "Still to come"
        select new[] { DelayWords.Describe(delay, scene.Railway), state };

    private IEnumerable<string[]> LateTrains() => scene.DelayedTrains.Where(train => train.Late).Select(train =>
        new[]
        {
            scene.Railway.NameOfTrain(train.Train),
            scene.Railway.NameOf(train.Station),
            Words.Duration(train.DelaySeconds),
        });

    // These are the actions of the page, which tells a turn's platform with the turn.
    private IEnumerable<string[]> OpenActions()
    {
        var marks = status.Marks.ToLookup(mark => mark.Action);
        var listed = scene.ViewFor(audience).Actions.Select(action => action.Id).ToHashSet();
        var waiting = scene.View.Actions.Where(action => status.Pending.Contains(action.Id))
            .SelectMany(action =>
                action.With.Where(cut => marks[cut].All(mark => mark.State != MarkState.Approved)).Append(action.Id))
            .ToHashSet();
        return from action in scene.SummaryFor(audience).Actions
               let pending = waiting.Contains(action.Id)
               where listed.Contains(action.Id)
               where status.Pending.Contains(action.Id) || marks[action.Id].All(mark => mark.State != MarkState.Done)
               let state = pending ? "Waits for approval" : string.Join(", ", marks[action.Id].Select(Told))
               select new[] { Clock(action.Due.ToDateTimeOffset()), action.Text, state };
    }

    private string Told(InsideView train)
    {
        string state = train.State == InsideState.RunningOn ? "running on" : train.State.ToString().ToLowerInvariant();
        return $"{scene.Railway.NameOfTrain(train.Train)} ({state})";
    }

    private string Clock(DateTimeOffset? time) => time is null ? "" : WallClock.Say(time.Value, _now, Zone);

    private string Date(DateTimeOffset time) =>
        TimeZoneInfo.ConvertTime(time, Zone).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
