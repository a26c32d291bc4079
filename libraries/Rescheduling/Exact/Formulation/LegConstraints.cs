using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>A leg takes its time, on a track that it may use, and keeps out of what is closed.</summary>
internal static class LegConstraints
{
    public static void Add(DayModel model)
    {
        foreach (var call in model.Legs)
        {
            if (call.IsFree)
                ChooseTrack(model, call);
            model.Formula.NotNegative(TimeBeyond(model, call, model.Instance.Facts[call.Row].MinRun));
            AddClosures(model, call);

            // A fixed leg further along a blockade may be allowed only because this one entered in time.
            for (var row = call.Row.Next;
                !model.IsFree(row) && model[row].Departs.IsTrue && IsOnBlockade(model.Instance, row); row++)
            {
                AddClosures(model, model[row]);
            }
        }
    }

    /// <summary>
    /// What the leg takes beyond the given time or a speed restriction's, whichever is more; zero if cancelled.
    /// </summary>
    public static Sum TimeBeyond(DayModel model, CallTerms call, int least)
    {
        var arrival = model[call.Row.Next].Arrival;
        var departure = call.Departure;
        var beyond = new Sum().Plus(arrival.Excess).Plus(departure.Excess, -1)
            .Plus(call.Departs, arrival.Min - departure.Min - least);
        var slow = model.Instance.RestrictionsOn(call.Row).Where(r => r.Kind == RestrictionKind.Speed)
            .OrderBy(r => r.ExtraSeconds).ToList();
        for (int i = 0; i < slow.Count; i++)
        {
            int run = Math.Max(least, model.Instance.Prepared.PlannedRun(call.Row) + slow[i].ExtraSeconds);
            beyond.Plus(
                model.Formula.Any(slow.Skip(i).Select(restriction => LeavesDuring(model, call, restriction))),
                least - run);
            least = run;
        }

        return beyond;
    }

    private static bool IsOnBlockade(Instance instance, CallIndex row) =>
        Array.Exists(instance.RestrictionsOn(row), restriction => restriction.Kind == RestrictionKind.Blockade);

    private static void ChooseTrack(DayModel model, CallTerms call)
    {
        var instance = model.Instance;
        var row = call.Row;
        int count = instance.Prepared.Railway.Sections[instance.Rows[row].Section].Tracks;
        List<Option<int>> usable = [];
        foreach (int track in Enumerable.Range(1, count).Where(instance.Facts[row].AllowsTrack))
        {
            var open = instance.Facts[row].DeparturePast || instance.Prepared.IsOwnTrack(row, track)
                ? Literal.True
                : model.Formula.Any(instance.RestrictionsOn(row)
                    .Where(restriction => restriction.LeavesOpen(track))
                    .Select(blockade => LeavesDuring(model, call, blockade)));
            if (!open.IsFalse)
                usable.Add(new(track, open));
        }

        call.Tracks = model.Formula.Choose(usable.ConvertAll(track => track.Value), call.Before.Track, call.Departs);
        foreach (var (track, open) in usable)
            model.Formula.Clause(!call.Tracks.Takes(track), open);
    }

    private static void AddClosures(DayModel model, CallTerms call)
    {
        foreach (var restriction in model.Instance.RestrictionsOn(call.Row).Where(r => r.Kind != RestrictionKind.Speed))
        {
            var (started, ended) = Phase(model, call, restriction);
            if (started.IsFalse || ended.IsTrue)
                continue;
            if (restriction.Kind != RestrictionKind.Blockade)
            {
                var goesOn = restriction.Kind == RestrictionKind.ClosedHere ? call.Arrives : Literal.False;
                model.Formula.Clause(!call.Departs, !started, ended, goesOn);
                continue;
            }

            var onOpenTrack = call.Tracks.Where(track => restriction.LeavesOpen(track.Value))
                .Select(track => track.Taken);
            model.Formula.Clause(
                [!call.Departs, !started, ended, IsInside(model, call.Row, restriction), .. onOpenTrack]);
        }
    }

    /// <summary>
    /// Whether the train has come to this call by an unbroken run on the stretch that began before the blockade did.
    /// </summary>
    private static Literal IsInside(DayModel model, CallIndex row, Restriction blockade)
    {
        if (model[row].Arrives.IsFalse || !blockade.Stretch.Contains(model.Instance.Rows[row.Previous].Section))
            return Literal.False;
        var formula = model.Formula;
        var entered = model[row.Previous].Departure;
        var inTime = model.Instance.Facts[row.Previous].DeparturePast
            ? Literal.True
            : !formula.Reaches(entered, blockade.Start);
        return formula.All(
            model[row].Arrives, inTime.IsTrue ? inTime : formula.Any(inTime, IsInside(model, row.Previous, blockade)));
    }

    private static Literal LeavesDuring(DayModel model, CallTerms call, Restriction restriction)
    {
        var (started, ended) = Phase(model, call, restriction);
        return model.Formula.All(call.Departs, started, !ended);
    }

    private static (Literal Started, Literal Ended) Phase(DayModel model, CallTerms call, Restriction restriction) =>
        (model.Formula.Reaches(call.Departure, restriction.Start),
            model.Formula.Reaches(call.Departure, restriction.End));
}
