using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>Units neither appear nor vanish: every piece of a train starts from one link and ends in one.</summary>
internal static class UnitConstraints
{
    public static void Add(DayModel model)
    {
        foreach (var station in model.Stations)
        {
            var relinked = station.Where(call => call.Freedom == Freedom.Relink).ToList();
            foreach (var call in station)
                KeepSettledLink(model, call);
            var starters = relinked.FindAll(MayStart);
            foreach (var from in relinked.Where(MayEnd))
            {
                foreach (var to in starters.Where(to => IsTurnOffered(model, from, to)))
                {
                    AddTurn(
                        model, from, to,
                        model.Formula.NewLiteral(from.Before.Arrives && from.Before.Link == Link.Turn(to.Row)));
                }
            }

            int platformFreeFrom = relinked.Count > 0 ? FirstPlatformFreeForGood(model, station.Key) : 0;
            foreach (var call in relinked)
                OfferOtherLinks(model, call, platformFreeFrom);
        }

        foreach (var call in model.Free)
        {
            model.Formula.ExactlyOne([!call.Arrives, call.Through, .. call.Ends.Select(end => end.Taken)]);
            model.Formula.ExactlyOne([!call.Departs, call.Through, .. call.Starts.Select(start => start.Taken)]);
        }

        if (!model.Area.IsRelaxation)
            KeepVisitsApart(model);
    }

    private static void KeepVisitsApart(DayModel model)
    {
        var instance = model.Instance;
        var trains = model.Free.Where(call => instance.Prepared.Calls[call.Row].Revisited)
            .Select(call => instance.Rows[call.Row].Train);
        var visits =
            from row in trains.Distinct().SelectMany(instance.Prepared.Timetable.CallsOf)
            from earlier in Revisits.EarlierVisits(instance, row)
            where model.IsFree(earlier) || model.IsFree(row)
            select (model[earlier], model[row]);
        foreach (var (earlier, later) in visits)
        {
            ForbidClashes(model, earlier, later, arrives: true);
            ForbidClashes(model, earlier, later, arrives: false);
        }
    }

    private static void ForbidClashes(DayModel model, CallTerms earlier, CallTerms later, bool arrives)
    {
        foreach (var first in arrives ? earlier.Ends : earlier.Starts)
        {
            foreach (var second in arrives ? later.Ends : later.Starts)
            {
                if (Revisits.Clash(model.Instance, (earlier.Row, first.Value), (later.Row, second.Value), arrives))
                    model.Formula.Clause(!first.Taken, !second.Taken);
            }
        }
    }

    private static bool MayEnd(CallTerms call) => !call.Arrives.IsFalse && !call.Departs.IsTrue && call.Ends.Count == 0;

    private static bool MayStart(CallTerms call) =>
        !call.Departs.IsFalse && !call.Arrives.IsTrue && call.Starts.Count == 0;

    /// <summary>A link stays as it is unless the area lets every call that it joins change.</summary>
    private static void KeepSettledLink(DayModel model, CallTerms call)
    {
        var link = call.Before.Link.Stated;
        var arrives = call.Before.Arrives;
        if (arrives == call.Before.Departs || link == Link.None || model.Area.IsRelaxation)
            return;
        var partner = link.Kind == LinkKind.Turn ? model[link.Row] : call;
        if (call.Freedom == Freedom.Relink && partner.Freedom == Freedom.Relink)
            return;
        (arrives ? call.Ends : call.Starts).Add(new(link, Literal.True));
        if (link.Kind == LinkKind.Turn)
            AddTurnTime(model, arrives ? call : partner, arrives ? partner : call, Literal.True);
    }

    private static bool IsTurnOffered(DayModel model, CallTerms from, CallTerms to)
    {
        var instance = model.Instance;
        var area = model.Area;
        var turn = Link.Turn(to.Row);
        bool known = instance.IsPlannedTurn(from.Row, to.Row) || (area.Outline ?? model.Base)[from.Row].Link == turn
            || instance.Facts[from.Row].Required == turn;
        bool mayBeNew = area.Outline is null && to.Departure.Max >= from.Arrival.Min
            && to.Departure.Min - from.Arrival.Hint <= area.LongestTurn;
        return (known || mayBeNew) && instance.MayTurn(from.Row, to.Row)
            && (instance.TurnTime(from.Row, to.Row) is not { } least || from.Arrival.Min + least <= to.Departure.Max);
    }

    private static void AddTurn(DayModel model, CallTerms from, CallTerms to, Literal taken)
    {
        from.Ends.Add(new(Link.Turn(to.Row), taken));
        to.Starts.Add(new(Link.Turn(from.Row), taken));
        AddTurnTime(model, from, to, taken);
    }

    private static void AddTurnTime(DayModel model, CallTerms from, CallTerms to, Literal taken)
    {
        if (model.Instance.TurnTime(from.Row, to.Row) is { } least)
            model.Formula.Order(from.Arrival + least, to.Departure, taken);
    }

    private static void OfferOtherLinks(DayModel model, CallTerms call, int platformFreeFrom)
    {
        var instance = model.Instance;
        var row = call.Row;
        bool ends = !call.Arrives.IsFalse && !call.Departs.IsTrue;
        bool starts = !call.Departs.IsFalse && !call.Arrives.IsTrue;
        foreach (var link in (ReadOnlySpan<Link>)[Link.Terminus, Link.Yard, Link.Stable])
        {
            bool hasRoom = link != Link.Stable || link == call.Before.Link || platformFreeFrom <= call.Arrival.Max;
            if (ends && hasRoom && instance.MayEnd(row, link))
            {
                call.Ends.Add(
                    new(link, model.Formula.NewLiteral(call.Before.Arrives && call.Before.Link.Stated == link)));
            }

            if (starts && instance.MayStart(row, link))
            {
                call.Starts.Add(
                    new(link, model.Formula.NewLiteral(call.Before.Departs && call.Before.Link.Stated == link)));
            }
        }

        if (!model.Area.IsRelaxation)
            return;
        CallIndex[] others = instance.Prepared.RowsAt[instance.Rows[row].Station];
        bool unmodelled = instance.Facts[row].Required == Link.None && others.Any(instance.LeavesOutCuts);
        if (ends && (unmodelled || others.Any(other => !model.IsFree(other) && instance.MayTurn(row, other))))
            call.Ends.Add(new(Link.None, model.Formula.NewLiteral(false)));
        if (starts && (unmodelled || others.Any(other => !model.IsFree(other) && instance.MayTurn(other, row))))
            call.Starts.Add(new(Link.None, model.Formula.NewLiteral(false)));
    }

    /// <summary>
    /// When the fixed calls are done with some platform of the station. No unit can be stabled there sooner.
    /// </summary>
    private static int FirstPlatformFreeForGood(DayModel model, StationIndex station)
    {
        int[] lastUse = new int[model.Instance.Prepared.Railway.Stations[station].Platforms.Count];
        if (lastUse.Length == 0)
            return 0;
        foreach (var call in model.FixedRowsAt(station).Select(row => model.Base[row]))
            lastUse[call.Platform] = Math.Max(lastUse[call.Platform], Math.Max(call.Arrival, call.Departure));
        return lastUse.Min();
    }
}
