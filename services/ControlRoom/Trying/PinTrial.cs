using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using Say = RailOps.ControlRoom.Inputs.Remarks;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// What would come of some pins. A why-not and the pinning itself both go by this, so they never disagree.
/// </summary>
/// <param name="Conflict">What forbids them, or null.</param>
/// <param name="Plan">One that keeps them. It is null if there is a conflict, or if their moment has passed.</param>
/// <param name="Overruled">How many pins of an adopted plan must go for them to hold.</param>
/// <param name="Remarks">For the controller: what they overrule, or why they have no effect.</param>
internal sealed record PinTrial(string? Conflict, TrialPlan? Plan, int Overruled, string[] Remarks)
{
    /// <summary>
    /// Whether the pins ask nothing of the plan in force, because it does not have their trains there.
    /// </summary>
    public bool IsDormant { get; private init; }

    public static PinTrial Of(Trial trial, Pin[] pins)
    {
        var alone = ChangeOf(trial, pins, overruling: true);
        trial.Offer(alone);
        var lapses = new PinLapses(trial.Situation.Snapshot, trial.Day, trial.Situation.Past);
        if (trial.Objection(alone) is { } objection)
            return new(objection, null, 0, []);
        if (Array.TrueForAll(pins, lapses.HasLapsed))
            return new(null, null, 0, [Say.NoEffect(lapses.WhyLapsed(pins[0])!)]);

        int adopted = trial.Situation.Desk.Pins.Count(pin => pin.Adopted);
        var beside = ChangeOf(trial, pins, overruling: false);
        if (adopted > 0 && trial.Objection(beside) is null && trial.Plan(beside) is { } keepsAdopted)
            return Found(keepsAdopted, overruled: 0);
        return trial.Plan(alone) is { } plan ? Found(plan, adopted) : new(trial.Conflict(alone), null, 0, []);

        PinTrial Found(TrialPlan tried, int overruled)
        {
            var inForce = Day.Of(trial.Day.Railway, new Scenario(default), trial.InForce.On(trial.Day));
            string[] dormant = [.. pins.Select(pin => WhyDormant(pin, inForce)).OfType<string>().Select(Say.Dormant)];
            string[] remarks = [.. dormant, .. trial.NewGapsIn(tried)];
            return new(null, tried, overruled, overruled > 0 ? [Say.Overrules(overruled), .. remarks] : remarks)
            {
                IsDormant = dormant.Length == pins.Length,
            };
        }
    }

    /// <param name="overruling">They take the place of an adopted plan's pins.</param>
    public static Func<Scenario, Scenario> ChangeOf(Trial trial, Pin[] pins, bool overruling) => scenario => overruling
        ? Trial.InPlaceOfAdopted(trial.Situation, pins, scenario)
        : scenario with { Pins = [.. scenario.Pins.Union(pins)] };

    // Some pins bind only while their trains are there. A plan that has cancelled one of those keeps the pin by doing
    // nothing.
    private static string? WhyDormant(Pin pin, Day plan)
    {
        return (pin.Decision, pin.Forbidden) switch
        {
            (DepartureOrder order, _) =>
                Missing(order.First, order.Station, EventKind.Departure)
                    ?? Missing(order.Second, order.Station, EventKind.Departure),
            (HeldConnection held, _) =>
                Missing(held.From, held.Station, EventKind.Arrival)
                    ?? Missing(held.To, held.Station, EventKind.Departure),
            (PlatformUse use, false) => plan.WhyNeverAt(use.Train, use.Station),
            (TrackUse use, false) => plan.WhyNeverAt(use.Train, use.Station),
            (PlatformUse use, true) => Missing(use.Train, use.Station, null),
            (AddedStop stop, false) => Missing(stop.Train, stop.Station, null),
            (SkippedStop stop, true) => Missing(stop.Train, stop.Station, null),
            (TrackUse use, true) => Missing(use.Train, use.Station, EventKind.Departure),
            _ => null,
        };

        string? Missing(string train, string station, EventKind? needed)
        {
            var row = plan.Railway.Timetable.FindRow(train, station, needed);
            if (row.IsNone)
                return plan.WhyNeverAt(train, station);
            bool there = (needed != EventKind.Departure && plan.Arrives(plan.ArrivalRow(row)))
                || (needed != EventKind.Arrival && plan.Leaves(plan.DepartureRow(row)));
            string fate = plan.IsReplaced(row) ? "diverted" : "cancelled there";
            string verb = needed == EventKind.Departure ? "leave" : "come to";
            return there
                ? null
                : $"{plan.Railway.NameOfTrain(train)} is {fate}, and does not {verb} {plan.NameAt(row)}";
        }
    }
}
