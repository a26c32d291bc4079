using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.ControlRoom.Sources;

/// <summary>The service days that have not begun, each with its own timetable and the works declared for it.</summary>
internal sealed class LaterDays(Archive archive, TrackerLink tracker)
{
    /// <summary>The day before its first train, when nothing has happened and nothing is pinned.</summary>
    /// <exception cref="ProblemException">No timetable is for that date.</exception>
    public async Task<Situation> SituationAsync(DateOnly date, Situation live)
    {
        var day = OperatingDay.Alone(await archive.TimetableAsync(await tracker.TimetableOfAsync(date)), date);
        var works = live.Snapshot.Disruptions.Where(state => Concerns(state, date, live.Day));
        return Of(day, works, []);
    }

    public static bool Concerns(DisruptionState state, DateOnly date, OperatingDay live) =>
        state is { Cleared: null, Declaration: { FailedTrain: null } declared }
        && PlannedDay.Meets(declared.Start, state.ExpectedEnd ?? declared.EstimatedEnd, date, live.Timetable);

    public static Situation Of(OperatingDay day, IEnumerable<DisruptionState> works, IEnumerable<StandingPin> pins)
    {
        var snapshot = new Snapshot
        {
            Day = day.Key,
            Origin = day.Instant(0),
            Now = day.Instant(0),
            OpenUntil = day.Instant(0),
            Disruptions = { works },
            Desk = new() { Pins = { pins } },
        };
        return new Situation(0, new Stored<Snapshot>(snapshot, "", ""), day);
    }
}
