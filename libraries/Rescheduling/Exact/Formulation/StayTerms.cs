using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// A unit on a platform. It belongs to the call that arrives or, if there is none, to the one that departs.
/// </summary>
/// <param name="AsPlanned">Whether it joins the arrival and departure that the timetable joins.</param>
internal sealed record StayTerms(
    CallTerms Call, Literal Happens, TimeVariable Start, TimeVariable End, Literal AsPlanned, bool IsFree)
{
    private const int Forever = 1_000_000_000;

    /// <summary>The stays that a call may have. At most one of them happens.</summary>
    public static IEnumerable<StayTerms> Of(DayModel model, CallTerms call)
    {
        var instance = model.Instance;
        var formula = model.Formula;
        var row = call.Row;
        var planned = instance.Prepared.Timetabled[row].Link;

        // Stabling stands apart, so that only it has to be kept clear of the rest of the day.
        var stabled = call.Ends.Takes(Link.Stable);
        if (!stabled.IsFalse)
        {
            yield return new StayTerms(
                call, stabled, call.Arrival, TimeVariable.At(Forever), Literal.False, call.IsFree);
        }

        List<Option<TimeVariable>> ends = [new(call.Departure, call.Through)];
        ends.AddRange(call.Ends.Where(end => end.Value != Link.Stable)
            .Select(end => new Option<TimeVariable>(EndOf(model, call, end.Value), end.Taken)));
        ends.RemoveAll(end => end.Taken.IsFalse);
        if (ends.Count > 0)
        {
            var asPlanned = planned == Link.Through ? call.Through
                : IsParted(instance, row, planned.Row) ? Literal.False
                : formula.Any(call.Ends.Takes(planned), call.Ends.Takes(Link.None));
            bool isFree = call.IsFree
                || call.Ends.Exists(end => end.Value.Kind == LinkKind.Turn && model.IsFree(end.Value.Row));
            yield return new StayTerms(
                call, formula.All(call.Arrives, !stabled), call.Arrival, Latest(formula, ends), asPlanned, isFree);
        }

        foreach (var (link, taken) in call.Starts)
        {
            var asPlanned = Literal.Of(link == planned && !IsParted(instance, link.Row, row));
            if (link == Link.Yard)
            {
                yield return new StayTerms(
                    call, taken, call.Departure - instance.Policy.ShuntTime, call.Departure, asPlanned, call.IsFree);
            }
            else if (link == Link.Terminus || (link.Kind == LinkKind.Turn && instance.IsSplit(link.Row, row)))
            {
                yield return new StayTerms(call, taken, call.Departure, call.Departure, asPlanned, call.IsFree);
            }
        }
    }

    /// <summary>When the timetable has the call's stay begin and end.</summary>
    public (int Start, int End) Planned(Instance instance)
    {
        var call = instance.Prepared.Timetabled[Call.Row];
        bool waits = call.Link.Kind == LinkKind.Turn && call.Arrives && !instance.IsSplit(Call.Row, call.Link.Row);
        int end = waits ? instance.Rows[call.Link.Row].Departure : Math.Max(call.Arrival, call.Departure);
        return (instance.Prepared.PlannedTime(Call.Row), end);
    }

    /// <summary>Whether reports have split a turnaround that was planned on one platform.</summary>
    private static bool IsParted(Instance instance, CallIndex from, CallIndex to) =>
        from.Exists && to.Exists && instance.IsSplit(from, to)
            && instance.Prepared.Calls[from].Platform == instance.Prepared.Calls[to].Platform;

    private static TimeVariable EndOf(DayModel model, CallTerms call, Link link) => link.Kind switch
    {
        LinkKind.Yard => call.Arrival + model.Instance.YardStay(call.Row),
        LinkKind.Turn when !model.Instance.IsSplit(call.Row, link.Row) => model[link.Row].Departure,
        _ => call.Arrival,
    };

    /// <summary>A moment no earlier than the one that is taken.</summary>
    private static TimeVariable Latest(Formula formula, List<Option<TimeVariable>> ends)
    {
        if (ends.Count == 1)
            return ends[0].Value;
        int hint = ends.Max(end => end.Taken.Hint ? end.Value.Hint : 0);
        var latest = formula.NewMoment(ends.Min(end => end.Value.Min), ends.Max(end => end.Value.Max), hint);
        ends.ForEach(end => formula.Order(end.Value, latest, end.Taken));
        return latest;
    }
}
