using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

// This part of the type makes a rough plan from a draft, and a draft from a rough plan.
internal sealed partial class RoughPlan
{
    /// <summary>Replaces the plan by a draft's cancellations and links.</summary>
    /// <param name="cutsObstructed">
    /// Legs that the draft runs into a closure are cancelled, which leaves their units loose.
    /// </param>
    public void Load(Draft draft, bool cutsObstructed)
    {
        Begin();
        _loaded = draft;
        foreach (var row in Changed.Members)
            Edit(row) = _instance.Prepared.Timetabled[row];
        foreach (var row in draft.ChangedRows(_instance.IsOver))
            Edit(row) = draft[row] with { Link = draft[row].Link.Stated };
        for (var row = CallIndex.First; row < Calls.Length; row++)
        {
            if (Calls[row].Arrives != Calls[row].Departs && Calls[row].Link.Kind != LinkKind.None
                && !_instance.Allows(row, Calls[row]))
            {
                Loosen(row);
            }
        }

        for (var row = CallIndex.First; row < Calls.Length; row++)
        {
            if (Calls[row] is { Departs: true, Link.Kind: not (LinkKind.Through or LinkKind.Turn) })
                TimeWholeDuty(row, cutsObstructed);
        }

        if (cutsObstructed && Assumptions.StopsWholeTrains)
            StopCutTrains();
        Reprice();
        if (cutsObstructed)
            LoosenUnfitShunts();
        Changed.Keep(row => Calls[row] != _instance.Prepared.Timetabled[row]);
        AddHindered();
        Changed.Members.Sort();
        Timing.Steps += Calls.Length / 2;
    }

    /// <summary>
    /// Makes a draft, or returns null while a call is without a unit or a use for one. A train that runs as in the
    /// draft that was loaded, and could keep that draft's times, does so. Those times carry the orders that were chosen
    /// for it.
    /// </summary>
    public Draft? ToDraft()
    {
        var draft = _loaded.Copy();
        HashSet<TrainIndex> reworked = [];
        foreach (var row in Changed.Members.ToArray().Concat(_loaded.ChangedRows(_instance.IsOver)))
        {
            var call = Calls[row];
            var loaded = _loaded[row];
            if (IsLoose(row))
                return null;
            bool later = call.Departure > loaded.Departure || call.Arrival > loaded.Arrival;
            if (later || call.Link != loaded.Link || call.Departs != loaded.Departs || call.Platform != loaded.Platform)
                reworked.Add(_instance.Rows[row].Train);
        }

        var timetable = _instance.Prepared.Timetable;
        foreach (var train in reworked)
            draft.SetCalls(train, Calls.AsSpan(timetable.RangeOf(train)));
        return draft;
    }

    // A train that keeps to its timetable is in trouble all the same if its tracks or platforms are taken.
    private void AddHindered()
    {
        var railway = _instance.Prepared;
        foreach (var row in Changed.Members.ToArray())
        {
            foreach (var other in IsHeld(row) ? RowsDuringStay(row, reach: 0) : [])
                Changed.Add(other);
        }

        for (var row = CallIndex.First; row < Calls.Length && _instance.Request.Scenario.Disruptions.Count > 0; row++)
        {
            if (!Calls[row].Departs || _instance.Facts[row].DeparturePast)
                continue;
            bool hindered = Tracks.TracksLeft(row, Calls[row].Departure) > 0;
            foreach (var closed in _instance.ClosedPlatformsAt(row))
                hindered |= railway.PlannedTime(row) >= closed.Start && railway.PlannedTime(row) < closed.End;
            if (!hindered)
                continue;
            Changed.Add(row);
            Changed.Add(row.Next);
        }
    }

    private void TimeWholeDuty(CallIndex first, bool cuts)
    {
        for (var row = first; row.Exists;)
        {
            int wanted = Calls[row].Departure;
            var next = Onward(row.Next);
            if (!_instance.IsOver[_instance.Rows[row].Train])
                TimeLeg(row);
            if (cuts && Calls[row].Departure > wanted && IsWorthCutting(row, wanted))
                SetRunning(row, runs: false);
            row = next;
        }
    }

    // Events may have taken away the move that made room in a yard, or brought a unit to it. No cycle would mend that.
    private void LoosenUnfitShunts()
    {
        foreach (var row in Changed.Members.ToArray().OrderByDescending(_instance.Prepared.PlannedTime))
        {
            if (Calls[row].Link.Kind != LinkKind.Yard || _instance.Facts[row].Required.Kind != LinkKind.None)
                continue;
            int breaches = Yards.Change(row, Calls[row], adds: false);
            Yards.Change(row, Calls[row], adds: true);
            if (breaches >= 0)
                continue;
            Begin();
            Loosen(row);
            Reprice();
        }
    }

    // A train that is under way keeps the legs up to its first cut, since its unit has to go somewhere.
    private void StopCutTrains()
    {
        var loose = _edited.Members.ToArray().Where(IsLoose);
        foreach (var train in loose.Select(row => _instance.Rows[row].Train).Distinct().ToArray())
        {
            var first = _instance.Prepared.Timetable.FirstRow(train);
            bool underWay = _instance.Facts[first].MustRun;
            bool cut = false;
            for (var leg = first; !_instance.Rows[leg].IsLast; leg++)
            {
                cut |= !Calls[leg].Departs;
                if (Calls[leg].Departs && !_instance.Facts[leg].MustRun && !_trapped.Contains(leg)
                    && (cut || !underWay))
                {
                    SetRunning(leg, runs: false);
                }
            }
        }
    }

    // The cycles can restore any of these legs. Starting without them keeps long delays, which mislead the arcs, out of
    // the plan.
    private bool IsWorthCutting(CallIndex row, int wanted)
    {
        if (_instance.Facts[row].MustRun)
            return false;
        int ready = Math.Max(_instance.Facts[row].EarliestDeparture, ReadyAt(row));
        if (Calls[row].Departure > ready)
            return !_trapped.Contains(row);
        bool canEnd = !Calls[row].Arrives || _instance.Prepared.StationOf(row).CanTurn;
        return canEnd
            && ready - Math.Max(wanted, _instance.Facts[row].EarliestDeparture) > _instance.Policy.DelayAllowance;
    }
}
