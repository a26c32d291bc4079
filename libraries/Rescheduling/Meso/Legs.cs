using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>Legs as activities. A mode is a track and a running time; its tag is the track.</summary>
internal sealed class Legs(Instance instance, EventGraph graph)
{
    private const int AloneLabel = 1;

    private readonly PreparedRailway _railway = instance.Prepared;
    private readonly long _change = Prices.OfChange(instance);
    private readonly ReusableList<Mode> _scratch = new();

    public bool Runs(CallIndex row) => graph.ActivityAt(Ids.Leg(row)).Exists;

    /// <summary>Whether the leg is laid out as running apart from the portions that it was to be coupled to.</summary>
    public bool RunsAlone(CallIndex row) => graph.ActivityAt(Ids.Leg(row)).Label == AloneLabel;

    /// <summary>Whether the leg will be, if the call is laid out.</summary>
    public bool IsAlone(CallIndex row, in DraftCall wanted) => wanted.Departs && (instance.Facts[row].MustRunAlone
        || (wanted.RunsAlone && instance.Facts[row] is { MustStayCoupled: false, DeparturePast: false }));

    public Activity Cancelled(CallIndex row) =>
        Activity.Absent with
        {
            Cost = Prices.Of(instance.CostsOf(row).CancelledLeg) + (instance.StartingPlan[row].Departs ? _change : 0),
        };

    /// <summary>Describes the leg, on the wanted track if it may use that. Returns false if it may use none.</summary>
    public bool TryRunning(CallIndex row, in DraftCall wanted, out Activity leg)
    {
        ref readonly var facts = ref instance.Facts[row];
        ref readonly var planned = ref instance.Rows[row];
        bool restricted = instance.Notice.BindsLeg(row);
        bool ended = instance.Facts[row.Next].ArrivalPast;
        foreach (var restriction in instance.RestrictionsOn(row))
            restricted |= restriction.End > facts.EarliestDeparture;

        ListModes(row, _scratch);
        var mode = _scratch[0];
        int run = instance.RunAt(row, Math.Max(wanted.Departure, facts.EarliestDeparture));
        for (int index = 0, best = -1; index < _scratch.Count; index++)
        {
            int fit = (_scratch[index].Tag == wanted.Track ? 2 : 0) + (_scratch[index].Duration == run ? 1 : 0);
            if (fit > best)
            {
                mode = _scratch[index];
                best = fit;
            }
        }

        int reach = Math.Max(instance.Headway(planned.Section), instance.Policy.OpposingGap);
        bool longGone = ended && instance.Facts[row.Next].EarliestArrival + reach < instance.Now;
        leg = new Activity
        {
            From = Events.Departure(row),
            To = Events.Arrival(row.Next),
            Mode = longGone ? mode with { Resource = -1 } : mode,
            Cost = instance.StartingPlan[row].Departs
                ? 0
                : _change + (planned.IsOptional ? 0 : Prices.OfRestoring(instance, row)),
            OverrunWeight = ended ? 0 : Prices.Of(instance.CostsOf(row).OpenLineHold),
            OverrunUntil = int.MaxValue,
            PlannedResource = longGone || _railway.TrainOf(row).IsUnfitted
                ? -1
                : _railway.TrackResource(planned.Section, planned.Track),
            PlannedStart = planned.Departure,
            PlannedEnd = planned.Departure + planned.PlannedRun,
            Owner = planned.IsNewPath ? _railway.Timetable.Original(planned.Train) : planned.Train,
            Direction = (sbyte)(planned.Forward ? 1 : -1),
            Begun = facts.DeparturePast,
            Ended = ended,
            Restricted = restricted,
            Flexible = _scratch.Count > 1,
        };
        leg.Cost += Prices.Of(instance.CostOfRunning(row));
        if (IsAlone(row, wanted))
        {
            leg.Label = AloneLabel;
            leg.PlannedResource = -1;
        }

        return _scratch.Count > 0;
    }

    public void ListModes(CallIndex row, ReusableList<Mode> modes)
    {
        modes.Count = 0;
        ref readonly var facts = ref instance.Facts[row];
        var restrictions = instance.RestrictionsOn(row);
        int bothWays = 0;
        int tracks = _railway.TrackCount(instance.Rows[row].Section);
        foreach (var restriction in restrictions)
            bothWays |= restriction.End > facts.EarliestDeparture ? restriction.OpenTracks : 0;

        for (int track = 1; track <= tracks; track++)
        {
            if (!facts.AllowsTrack(track)
                || !(facts.DeparturePast || (bothWays & (1 << track)) != 0 || _railway.IsOwnTrack(row, track)))
            {
                continue;
            }

            modes.Add(ModeOf(row, track, facts.MinRun));
            foreach (var restriction in restrictions)
            {
                int run = _railway.PlannedRun(row) + restriction.ExtraSeconds;
                bool slows = restriction.Kind == RestrictionKind.Speed && restriction.End > facts.EarliestDeparture
                    && run > facts.MinRun;
                if (slows && !modes.Items.Contains(ModeOf(row, track, run)))
                    modes.Add(ModeOf(row, track, run));
            }
        }
    }

    /// <summary>
    /// What is open changes only where a restriction starts or ends, so only those times need trying.
    /// </summary>
    public int OpenFrom(CallIndex row, in Mode mode, int time)
    {
        while (time != IChoices.Never && !IsOpen(row, mode, time))
        {
            int next = IChoices.Never;
            foreach (var restriction in instance.RestrictionsOn(row))
            {
                next = Math.Min(next, restriction.Start > time ? restriction.Start
                    : restriction.End > time ? restriction.End : next);
            }

            time = next;
        }

        return time;
    }

    private bool IsOpen(CallIndex row, in Mode mode, int time)
    {
        bool usable = _railway.IsOwnTrack(row, mode.Tag);
        foreach (var restriction in instance.RestrictionsOn(row))
        {
            if (!restriction.Covers(time))
                continue;
            usable |= restriction.LeavesOpen(mode.Tag);
            bool closed = restriction.Kind switch
            {
                RestrictionKind.Blockade => !restriction.LeavesOpen(mode.Tag) && !IsInside(row, restriction),
                RestrictionKind.ClosedHere => instance.Rows[row].IsFirst || !Runs(row.Previous),
                _ => restriction.Kind == RestrictionKind.ClosedAhead,
            };
            if (closed)
                return false;
        }

        return usable && mode.Duration == instance.RunAt(row, time);
    }

    private bool IsInside(CallIndex row, Restriction blockade)
    {
        while (!instance.Rows[row].IsFirst && Runs(--row) && blockade.Stretch.Contains(instance.Rows[row].Section))
        {
            if (instance.Facts[row].DeparturePast || graph.EventAt(Events.Departure(row)).Time < blockade.Start)
                return true;
        }

        return false;
    }

    private Mode ModeOf(CallIndex row, int track, int run) => new(
        _railway.TrackResource(instance.Rows[row].Section, track),
        run,
        Math.Max(run, _railway.PlannedRun(row)) + instance.Policy.HoldAllowance,
        track,
        track == instance.StartingPlan[row].Track ? 0 : _change);
}
