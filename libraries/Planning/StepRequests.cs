using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;

namespace RailOps.Planning;

public static class StepRequests
{
    /// <summary>What the solver is asked in a step, the same in every process.</summary>
    /// <param name="start">The plan in force, or one that has been adopted in its place.</param>
    /// <param name="inForce">The plan in force, if that is another.</param>
    public static Request Request(
        this Situation situation, StepBrief brief, PlanInStore? start, PlanInStore? inForce = null)
    {
        var day = situation.Day;
        var snapshot = situation.Snapshot;
        var scenario = situation.Without(brief.Stranded, brief.BrokenPins.Concat(brief.BrokenDutyPins));
        scenario = brief.WithoutCrews
            ? scenario.WithoutCrews()
            : scenario with { DutiesInForce = situation.DutiesInForce(inForce ?? start) };
        var holds = brief.Waived
            ? snapshot.Detentions
            : snapshot.Detentions.Concat(snapshot.Holds).Concat(start?.Stored.Holds ?? []);
        var plan = start?.On(day);
        var crewHolds = new CrewHolds(situation, plan ?? new());
        var announced = brief.Waived ? [] : situation.AnnouncedWithout(brief.Stranded, scenario.Pins.Count);
        var imposed = day.LegsOf(snapshot.Imposed).Concat(day.LegsOf(brief.Stranded));
        return new Request(scenario with { Pins = [.. scenario.Pins.Take(Limits.Pins), .. announced] })
        {
            Method = Enum.Parse<Method>(brief.Method),

            // Each step draws other numbers, and the same step of a repeated run the same ones.
            Seed = unchecked((brief.Seed * 1_000_003) + scenario.Now.Seconds) & int.MaxValue,
            Start = plan?.Running(day, start!.Reinstated(day, imposed)).WithoutRetracted(start.Stored, situation),
            ChangeCost = Math.Max(brief.ChangeGain, LeastGain(scenario, day)),
            Stability = new StabilityRules
            {
                OrderGain = brief.ChangeGain,
                TurnGain = brief.TurnGain,
                HasteGain = brief.HasteGain,
                WithdrawalGain = brief.WithdrawalGain,
                PatternGain = brief.PatternGain,
                TurnNotice = brief.Waived ? 0 : brief.TurnNotice,
                PlatformNotice = brief.Waived ? 0 : brief.PlatformNotice,
                OrderNotice = brief.Waived ? 0 : brief.OrderNotice,
                ApprovalNotice = situation.Desk.ApprovalMode
                    ? (int)(snapshot.OpenUntil.Seconds - snapshot.Now.Seconds)
                    : 0,
            },
            Holds = [.. holds.Select(day.Read).OfType<Hold>().Select(crewHolds.RestOf).OfType<Hold>()],
            Uncrewed = [.. brief.Uncrewed.Select(leg => day.RowOf(leg.Train, leg.Call)).Where(leg => leg.Exists)],
        };
    }

    /// <summary>
    /// Asks as much of each change as a running railway does by default, unless a disruption or a pin calls for
    /// changes. No notice is given.
    /// </summary>
    public static Request ForOrdinaryDay(this Request request, OperatingDay day)
    {
        var scenario = request.Scenario;
        if (scenario.Disruptions.Count > 0 || !scenario.Pins.All(IsAsFeedsAnnounce))
            return request;
        var usual = new ControlSettings();
        return request with
        {
            ChangeCost = Math.Max(usual.ChangeGain, LeastGain(scenario, day)),
            Stability = new StabilityRules
            {
                OrderGain = usual.ChangeGain,
                TurnGain = usual.TurnGain,
                HasteGain = usual.HasteGain,
            },
        };

        // The day has the path of a diversion only if a feed has told of it.
        bool IsAsFeedsAnnounce(Pin pin) => pin.Decision is PlatformUse
            || (pin.Decision is Diversion diversion && diversion.PathOn(day.Railway).Exists);
    }

    /// <summary>
    /// What a change must gain on an ordinary day, once it is known how far off expected times are. A smaller gain is
    /// lost in the uncertainty of one train's delays. Some order must be chosen anyway, so orders are exempt.
    /// </summary>
    private static double LeastGain(Scenario scenario, OperatingDay day) => scenario.Disruptions.Count > 0
        ? 0
        : (day.Timetable.Learned?.Accuracy.TrainError ?? 0) * scenario.Policy.Costs.ArrivalDelay;
}
