using RailOps.Model;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// Which legs run, when each event happens, how long a train stands, and the pinned orders of departure.
/// </summary>
internal static class CallConstraints
{
    public static void Add(DayModel model)
    {
        foreach (var call in model.Free.Where(call =>
            !model.Instance.Rows[call.Row].IsLast && model.IsFree(call.Row.Next)))
        {
            call.Departs = model[call.Row.Next].Arrives = Runs(model, call, model[call.Row.Next]);
        }

        foreach (var call in model.Free)
        {
            var facts = model.Instance.Facts[call.Row];
            var windows = model.Area.Calls[call.Row];
            call.Arrival = Event(
                model.Formula, call.Arrives, windows.Arrival, facts.EarliestArrival, facts.ArrivalFixed,
                call.Before.Arrival);
            call.Departure = Event(
                model.Formula, call.Departs, windows.Departure, facts.EarliestDeparture, facts.DepartureFixed,
                call.Before.Departure);
            AddDwell(model, call);
            if (facts.MustUse)
                model.Formula.Clause(call.Arrives, call.Departs);
        }

        foreach (var (first, second, gap, after) in model.Instance.Pins.Orders)
        {
            var one = model[first];
            var other = model[second];
            var (time, happens) = after == EventKind.Arrival
                ? (one.Arrival, one.Arrives)
                : (one.Departure, one.Departs);
            if (model.Area.IsRelaxation ? one.IsFree && other.IsFree : one.IsFree || other.IsFree)
                model.Formula.Order(time + gap, other.Departure, happens, other.Departs);
        }
    }

    private static Literal Runs(DayModel model, CallTerms call, CallTerms next)
    {
        var facts = model.Instance.Facts[call.Row];
        if (facts.MustRun && facts.MustCancel)
            model.Formula.Clause();
        if (facts.MustRun || facts.MustCancel || model.Area.Outline?[call.Row].Departs == false)
            return Literal.Of(facts.MustRun);
        bool mayChange = call.Freedom == Freedom.Relink && next.Freedom == Freedom.Relink;
        return mayChange ? model.Formula.NewLiteral(call.Before.Departs) : call.Departs;
    }

    private static TimeVariable Event(
        Formula formula, Literal happens, Window window, int earliest, bool isFixed, int hint)
    {
        if (isFixed || happens.IsFalse)
            return TimeVariable.At(earliest);
        var time = formula.NewMoment(Math.Max(earliest, window.Earliest), window.Latest, hint);
        formula.Order(time, TimeVariable.At(time.Min), !happens);
        return time;
    }

    private static void AddDwell(DayModel model, CallTerms call)
    {
        var formula = model.Formula;
        var facts = model.Instance.Facts[call.Row];
        call.Through = formula.All(call.Arrives, call.Departs);
        if (!model.Instance.MayGoThrough(call.Row))
            formula.Clause(!call.Through);

        call.Skips = facts.MaySkip && !call.Through.IsFalse ? formula.NewLiteral(call.Before.Skip) : Literal.False;
        formula.Clause(!call.Skips, call.Through);
        if (facts.MustSkip)
            formula.Clause(!call.Through, call.Skips);
        formula.NotNegative(
            new Sum().Plus(call.Departure).Plus(call.Arrival, -1).Plus(!call.Skips, -facts.MinDwell), call.Through);
    }
}
