using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>A published plan, and the same as the model has it on its own day.</summary>
public sealed class PlanInStore(StoredPlan stored, OperatingDay day)
{
    public StoredPlan Stored => stored;

    public long Version => stored.Summary.Version;

    public OperatingDay Day => day;

    /// <summary>When the plan was stored, on the wall clock.</summary>
    public DateTimeOffset Written { get; init; }

    public Plan Plan => field ??= day.Read(stored);

    public Plan On(OperatingDay other) => other.Key.Equals(day.Key) ? Plan : other.Read(WithIdsOf(other)) with
    {
        Duties = DutiesOn(other),
    };

    /// <summary>
    /// Its changed duties as another day has them. They end with their service day, and a new timetable keeps those
    /// whose planned duty it leaves as it was.
    /// </summary>
    public IReadOnlyList<ChangedDuty> DutiesOn(OperatingDay other)
    {
        if (other.Date != day.Date)
            return [];
        var duties = other.Read(stored.Duties);
        if (other.Timetable.Id == day.Timetable.Id)
            return duties;
        var stations = new StationIds(day.Railway, other.Railway);
        return [.. duties.Where(IsPlannedAlike).Select(duty => duty with { Parts = [.. duty.Parts.Select(Renamed)] })];

        DutyPart Renamed(DutyPart part) => part with { From = stations[part.From], To = stations[part.To] };

        bool IsPlannedAlike(ChangedDuty changed) => day.Timetable.Roster?.FindDuty(changed.Duty) is { } before
            && other.Timetable.Roster?.FindDuty(changed.Duty) is { } after
            && (stations[before.From], before.Start, before.Role) == (after.From, after.Start, after.Role)
            && before.Parts.Select(Renamed).SequenceEqual(after.Parts);
    }

    /// <summary>The legs that this plan had to cancel and that need no longer be.</summary>
    public HashSet<CallIndex> Reinstated(OperatingDay other, IEnumerable<CallIndex> stillImposed) =>
        [.. other.ImposedOn(stored).Except(stillImposed)];

    // A train that calls at the same stations under other ids is still the train that was planned.
    private StoredPlan WithIdsOf(OperatingDay other)
    {
        var stations = new StationIds(day.Railway, other.Railway);
        if (!stations.AnyChanged)
            return stored;
        var renamed = stored.Clone();
        foreach (var times in renamed.Trains)
        {
            if (!day.TryFind(times.Train, out TrainIndex was) || !other.TryFind(times.Train, out TrainIndex train))
                continue;
            var way = day.Railway.Trains[was].Calls.Select(call => stations[call.Station]);
            if (way.SequenceEqual(other.Railway.Trains[train].Calls.Select(call => call.Station)))
                times.Route = other.RouteOf(train);
        }

        foreach (var turn in renamed.Turns)
            turn.Station = stations[turn.Station];
        foreach (var shunt in renamed.Shunts)
            shunt.Station = stations[shunt.Station];
        return renamed;
    }
}
