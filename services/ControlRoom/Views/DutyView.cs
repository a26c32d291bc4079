using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <param name="Train">Null for a taxi or the break.</param>
/// <param name="IsNew">The planned duty lacks some of it.</param>
internal sealed record DutyEntryView(
    DutyEntryKind Kind, string? Train, string From, string To, DateTimeOffset Start, DateTimeOffset End, bool IsNew)
{
    public static DutyEntryView Of(Scene scene, DutyEntry entry) => new(
        entry.Kind, entry.Leg.IsNone ? null : scene.Day.IdAt(entry.Leg), scene.Railway.Stations[entry.From].Id,
        scene.Railway.Stations[entry.To].Id, scene.At(entry.Start), scene.At(entry.End), entry.IsNew);
}

/// <summary>A duty as the plan in force has it.</summary>
/// <param name="From">Where its person signs on, at <paramref name="Start"/>.</param>
/// <param name="End">As planned. <paramref name="OvertimeSeconds"/> come after it.</param>
/// <param name="Planned">The planned duty at the times of the timetable, if the plan changes it.</param>
/// <param name="Instructions">What its person is still to be told, in order.</param>
/// <param name="Reason">Why it is changed, or null if it is not.</param>
internal sealed record DutyView(
    string Id, string Role, string? Person, string Base, string From, DateTimeOffset Start, string To,
    DateTimeOffset End, int OvertimeSeconds, bool StandBy, DutyEntryView[] Entries, DutyEntryView[] Planned,
    string[] Instructions, string? Reason)
{
    public static DutyView Of(Scene scene, string typed)
    {
        var worked = scene.FindDuty(typed, "id");
        var duty = worked.Duty;
        return new(
            duty.Id, duty.Role, duty.Person, duty.Base, duty.From, scene.At(duty.Start.Seconds), duty.To,
            scene.At(duty.End.Seconds), worked.Overtime, duty.Parts is [], Viewed(worked.Entries),
            worked.IsChanged ? Viewed(worked.Timetabled) : [], [.. scene.Crews.ChangeOf(duty.Id)?.Instructions ?? []],
            worked.IsChanged ? scene.Reasons.Of(worked) : null);

        DutyEntryView[] Viewed(List<DutyEntry> entries) => [.. entries.Select(entry => DutyEntryView.Of(scene, entry))];
    }
}

/// <summary>Who works a stretch of a train.</summary>
/// <param name="IsNew">The planned duty lacks some of it.</param>
internal sealed record WorkerView(string Duty, string Role, string? Person, string From, string To, bool IsNew)
{
    /// <summary>By role, and then along the train's way.</summary>
    public static WorkerView[] Of(Scene scene, TrainIndex train)
    {
        var day = scene.Day;
        var legs = day.WayOf(train).Select(day.DepartureRow).Where(day.Leaves);
        return
        [
            .. from leg in legs
               from worker in scene.Crews.WorkersOf(leg)
               group leg by worker into worked
               let duty = worked.Key.Duty
               orderby duty.Role != Model.Duty.Driver, duty.Role
               let isNew = worked.Key.TakenOver.Exists(step => worked.Contains(step.Leg))
               select new WorkerView(
                   duty.Id, duty.Role, duty.Person, day.StationOf(worked.First()).Id,
                   day.StationOf(worked.Last().Next).Id, isNew),
        ];
    }
}
