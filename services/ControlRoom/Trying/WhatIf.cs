using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Zones;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// Plans a supposed state for several aims, and offers the cheapest plan and those that really differ from it.
/// </summary>
internal sealed class WhatIf(Trials trials, Adoptions adoptions, PassengerEstimates passengerEstimates)
{
    private const int Bias = 6, MostPlans = 3;

    private static readonly Func<Request, Request>[] Aims =
    [
        request => Unbound(request, costs => costs),
        request => Unbound(
            request, costs => costs with { CancelledLeg = Math.Min(Limits.CostPerMeasure, Bias * costs.CancelledLeg) }),
        request =>
            Unbound(request, costs => costs with { CancelledLeg = costs.CancelledLeg / Bias, Shunt = costs.Shunt / 2 }),
        request => request with { ChangeCost = request.Scenario.Policy.Costs.CancelledLeg / 3 },
    ];

    private static readonly (string Name, Func<ComparedPlan, double> Measure)[] Merits =
    [
        ("fewest cancellations", plan => plan.Verdict.CancelledLegs),
        ("least delay", plan => plan.Verdict.ArrivalDelay),
        ("fewest changes", plan => plan.Changes),
    ];

    public async Task<Comparison> CompareAsync(Supposition supposition, CancellationToken stop)
    {
        using var trial = await trials.BeginAsync(stop, supposition.LaterDate);
        var (change, batch) = supposition.In(trial);
        trial.Offer(change);
        if (trial.Objection(change) is { } objection)
            throw ProblemException.Conflict(objection);
        var search = new TrialSearch(Disturbed(trial, change(trial.Situation.Scenario)), trial.Work);
        List<ComparedPlan> found =
            [.. Aims.Select(aim => trial.Plan(change, search with { Steer = aim })).OfType<TrialPlan>()
                .Select(tried => new ComparedPlan(tried, trial))];
        if (found.Count == 0)
            throw ProblemException.Conflict(trial.Conflict(change));

        // A plan that jams is the best by no measure that matters, and of plans that are much alike only the cheapest
        // is worth a look.
        found.Sort((one, other) => one.Verdict.Cost.CompareTo(other.Verdict.Cost));
        found =
        [
            .. found.Where((plan, place) =>
                place == 0 || (plan.Tried.Session?.IsJammed() != true && !found.Take(place).Any(plan.IsMuchLike))),
        ];
        var merits = Merits.ToLookup(merit => found.MinBy(merit.Measure)!, merit => merit.Name);
        var shown = found.Take(1).Union(merits.Select(best => best.Key)).Union(found).Take(MostPlans);
        List<Alternative> offered = [];
        foreach (var plan in shown.OrderBy(plan => plan.Verdict.Cost))
        {
            string[] names = [.. plan == found[0] ? ["lowest cost"] : Array.Empty<string>(), .. merits[plan]];
            var passengers = await passengerEstimates.IfPossibleAsync(trial.Day, plan.Tried.Briefing.Day, stop);
            offered.Add(
                plan.Describe(await adoptions.KeepAsync(plan, names, batch, trial), names) with
                {
                    Passengers = passengers,
                });
        }

        var day = trial.Day;
        var standing = trial.InForce.On(trial.Day);
        var priced = trial.Situation.Scenario with { Policy = change(trial.Situation.Scenario).Policy };
        var inForce = new TrialPlan(
            new Briefing(day.Railway, priced, standing), new Conclusion(standing, 0, [], null), NoticeWaived: false);
        var asItIs = change(priced).Disruptions.SequenceEqual(priced.Disruptions)
            ? await passengerEstimates.IfPossibleAsync(day, inForce.Briefing.Day, stop)
            : null;
        var outlasting = batch.Declarations
            .Select(one => PlannedDay.WhyOutlasts(one.EstimatedEnd, trial.Live.Snapshot.Now, day))
            .OfType<string>().Distinct();
        return new(
            new ComparedPlan(inForce, trial).Describe("", []) with { Changes = 0, Passengers = asItIs }, [.. offered])
        {
            Date = trial.IsOfLaterDay ? day.Date : null,
            Remarks = [.. outlasting.Select(why => $"These figures are for a part of the disruption only: {why}.")],
        };
    }

    // What has been announced binds these plans no more than any other change.
    private static Request Unbound(Request request, Func<Costs, Costs> change) => request with
    {
        Scenario = SupposedCosts.Repriced(request.Scenario, change),
        Stability = request.Stability! with { WithdrawalGain = 0 },
    };

    private static bool[] Disturbed(Trial trial, Scenario scenario)
    {
        var railway = trial.Day.Railway;
        var area = scenario.Disruptions.SelectMany(disruption => Zoning.AreaOf(railway, disruption)).ToHashSet();
        return
        [
            .. StationIndex.Range(0, railway.Stations.Count)
                .Select(station => area.Count == 0 || area.Contains(station)),
        ];
    }
}
