using System.Globalization;
using RailOps.Charts;
using RailOps.Contracts;
using RailOps.ControlRoom.Deciding;
using RailOps.ControlRoom.Live;
using RailOps.Model;
using RailOps.Reporting.Html;

namespace RailOps.ControlRoom.Views;

/// <summary>What the next shift must know, as one page to print or save.</summary>
internal static class Handover
{
    private static readonly TimeSpan Shift = TimeSpan.FromHours(8);

    public static async Task<Markup> OfAsync(Scene scene, StatusView status, Audit audit, DateTimeOffset? since)
    {
        var now = status.Now ?? scene.View.Now;
        var log = await audit.ReadAsync(since ?? now - Shift, Audit.Most);
        var done = status.Marks.Where(mark => mark.State == MarkState.Done).Select(mark => mark.Action).ToHashSet();
        var major = scene.Summary.Actions.Where(action => !done.Contains(action.Id)
            && PlanView.KindOf(action) is ActionKind.Turn or ActionKind.Cancellation or ActionKind.Shunt);
        PageSection[] sections =
        [
            Section("Alarms", ["What"], status.Alarms.Select(alarm => new[] { alarm.Text })),
            Section("Open disruptions", ["What", "Since", "Expected until", "Declared by", "Trains inside"], status.Disruptions
                .Where(one => one.Cleared is null).Select(one => new[]
                {
                    one.Text, Clock(one.Start), Clock(one.ExpectedEnd), one.By,
                    string.Join(", ", one.Inside.Select(train => $"{train.Train} ({Told(train.State)})")),
                })),
            Section("Pins", ["Pinned", "By", "At"], status.Pins.Select(pin => new[] { pin.Text, pin.By, Clock(pin.Given) })),
            Section("Still to do", ["By", "What", "State"], major.Select(action => new[]
            {
                Clock(action.Due.ToDateTimeOffset()), action.Text,
                status.Pending.Contains(action.Id) ? "Waits for approval" : string.Join(", ", MarksOf(action)),
            })),
            Section("Log", ["When", "Who", "What", "Note"], Enumerable.Reverse(log)
                .Select(line => new[] { Date(line.Time), line.By, line.Text, line.Note })),
        ];
        string mode = $"Plan {scene.Plan.Version}, in {scene.View.Mode} mode · {(status.ApprovalMode ? "approval" : "automatic")}";
        return HtmlPage.Of("Shift handover", $"{scene.Railway.Name} · {Date(since ?? now - Shift)} to {Date(now)}", mode, new(), sections);

        string Clock(DateTimeOffset? time) => Local(time, "HH:mm");

        string Date(DateTimeOffset time) => Local(time, "yyyy-MM-dd HH:mm:ss");

        string Local(DateTimeOffset? time, string format) =>
            time is null
                ? ""
                : TimeZoneInfo.ConvertTime(time.Value, scene.Operating.Timetable.Zone).ToString(format, CultureInfo.InvariantCulture);

        IEnumerable<string> MarksOf(PlanAction action) =>
            status.Marks.Where(mark => mark.Action == action.Id).Select(mark => $"{mark.State} by {mark.By}");
    }

    private static string Told(InsideState state) => state == InsideState.RunningOn ? "running on" : state.ToString().ToLowerInvariant();

    private static PageSection Section(string title, string[] headings, IEnumerable<string[]> rows) => new(
        title.ToLowerInvariant().Replace(' ', '-'),
        title,
        ReportTables.Card(
            rows.ToList() is [_, ..] some ? ReportTables.Table("list", headings, some, Audit.Most) : new Markup().Add($"None.")));
}
