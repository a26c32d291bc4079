using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// The seconds of long delay and of standing that a call pays for. Only their price keeps them from being larger.
/// </summary>
internal static class LongWaits
{
    /// <summary>
    /// The calls beyond the touched ones whose waits can change: a unit's arrival when the train that it turns into is
    /// free, and the rest of a train whose own delay may lapse.
    /// </summary>
    public static IEnumerable<CallTerms> Untouched(DayModel model)
    {
        var instance = model.Instance;
        var feeders = model.Free.SelectMany(call => call.Starts).Where(start => start.Value.Kind == LinkKind.Turn);
        var afterOwnDelays =
            from call in model.Free
            let train = instance.Rows[call.Row].Train
            where instance.OwnDelays.Of(train).Any(own => own.Leg == call.Row)
            from row in instance.Prepared.Timetable.CallsOf(train)
            where row > call.Row
            select row;
        return feeders.Select(start => start.Value.Row).Concat(afterOwnDelays).Select(row => model[row])
            .Except(model.Touched);
    }

    public static TimeVariable LongDelay(DayModel model, CallTerms call)
    {
        var instance = model.Instance;
        var row = call.Row;
        if (call.Arrives.IsFalse)
            return TimeVariable.At(0);
        var beyond = call.Arrival - (instance.Rows[row].Arrival + instance.Policy.DelayAllowance);
        var seconds = model.Formula.NewMoment(0, beyond.Max, DraftCost.LongDelay(instance, model.Base, row));

        // A train is excused only its largest own delay whose leg runs, and nothing if none of those legs does.
        var ownDelays = Array.FindAll(instance.OwnDelays.Of(instance.Rows[row].Train), own => own.Leg < row);
        foreach (int excused in ownDelays.Select(own => own.Seconds).Append(0).Distinct())
        {
            var largerLapse = ownDelays.Where(own => own.Seconds > excused).Select(own => !model[own.Leg].Departs);
            model.Formula.Order(beyond - excused, seconds, [call.Arrives, .. largerLapse]);
        }

        return seconds;
    }

    public static TimeVariable Standing(DayModel model, CallTerms call)
    {
        var instance = model.Instance;
        var formula = model.Formula;
        var row = call.Row;
        var paidFrom = call.Arrival + instance.Policy.StandingAllowance;
        var closing = TimeVariable.At(instance.ClosingTime(row));
        var stays = call.Ends
            .Where(end => instance.PaysForStanding(row, end.Value))
            .Select(end =>
                (end.Taken, Until: end.Value.Kind == LinkKind.Turn ? model[end.Value.Row].Departure : closing))
            .Where(stay => Math.Min(stay.Until.Max, closing.Max) > paidFrom.Min)
            .ToList();
        if (stays.Count == 0)
            return TimeVariable.At(0);

        var seconds = formula.NewMoment(0, closing.Max - paidFrom.Min, DraftCost.Standing(instance, model.Base, row));
        foreach (var (taken, until) in stays)
        {
            var pastClosing = formula.Reaches(until, closing.Max);
            formula.NotNegative(new Sum().Plus(seconds).Plus(paidFrom).Plus(until, -1), taken, !pastClosing);
            formula.NotNegative(new Sum().Plus(seconds).Plus(paidFrom).Plus(closing, -1), taken, pastClosing);
        }

        return seconds;
    }
}
