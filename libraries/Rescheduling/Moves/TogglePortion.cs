using RailOps.Model;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Moves;

/// <summary>Has a portion run alone on all that is left of its common way, or couples it again.</summary>
internal sealed class TogglePortion(Schedule schedule) : UnitMove(schedule)
{
    protected override bool Propose()
    {
        var timetable = Instance.Prepared.Timetable;
        if (PickTroubled() is not { Exists: true } row)
            return false;
        var legs = timetable.CallsOf(Instance.Rows[row].Train).Where(IsOpen).ToList();
        bool couples = legs.SelectMany(timetable.Formations.Of).Any(Layout.Legs.RunsAlone);
        foreach (var leg in couples ? legs.SelectMany(timetable.Formations.Of).Where(IsOpen) : legs)
            Circulation.SetAlone(leg, !couples);
        return true;

        bool IsOpen(CallIndex leg) => timetable.Formations.Of(leg) is not [] && Layout.Legs.Runs(leg)
            && Instance.Facts[leg] is { DepartureFixed: false, MustRunAlone: false, MustStayCoupled: false };
    }
}
