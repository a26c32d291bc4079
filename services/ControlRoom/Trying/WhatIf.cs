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
/// The stored plans that fit it are priced beside them.
/// </summary>
internal sealed class WhatIf(
    Trials trials, Adoptions adoptions, PassengerEstimates passengerEstimates, ContingencyPlans contingencyPlans)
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
        var stored = new StoredPlanTrials(trial, change);
        await stored.FindAsync(contingencyPlans);
        trial.Offer(stored.Changes.Prepend(change));
        if (trial.Objection(change) is { } objection)
            throw ProblemException.Conflict(objection);

        var search = new TrialSearch(Disturbed(trial, change(trial.Situation.Scenario)), trial.Work);
        var found = Aims.Select(aim => trial.Plan(change, search with { Steer = aim })).ToList();
        var followed = stored.Plan(search with { Steer = Aims[0] }).OrderBy(plan => plan.TotalCost).ToList();

        // A stored plan may know better than the search, which then goes on from it.
        if (followed is [var best, ..] && !found.Exists(tried => tried?.TotalCost <= best.TotalCost))
            found.Add(trial.Plan(change, search with { Steer = Aims[0], Suggestion = best.Tried }));
        List<ComparedPlan> own = [.. found.OfType<TrialPlan>().Select(tried => new ComparedPlan(tried, trial))];
        if (own.Count == 0)
            throw ProblemException.Conflict(trial.Conflict(change));

        List<Alternative> offered = [];
        foreach (var (plan, merits) in WorthALook(own).Concat(followed.Select(plan => (plan, Array.Empty<string>()))))
        {
            var passengers = await passengerEstimates.IfPossibleAsync(trial.Day, plan.Tried.Briefing.Day, stop);
            var buses = await passengerEstimates.BusesAsync(trial.Day, plan.Tried.Briefing.Day, stop);
            string id = await adoptions.KeepAsync(plan, merits, batch, trial);
            offered.Add(plan.Describe(id, merits, buses) with { Passengers = passengers });
        }

        var outlasting = batch.Declarations
            .Select(one => PlannedDay.WhyOutlasts(one.EstimatedEnd, trial.Live.Snapshot.Now, trial.Day))
            .OfType<string>().Distinct();
        return new(await InForceAsync(trial, change, batch.Declarations.Count == 0, stop), [.. offered])
        {
            Date = trial.IsOfLaterDay ? trial.Day.Date : null,
            Remarks =
            [
                .. outlasting.Select(why => $"These figures are for a part of the disruption only: {why}."),
                .. stored.Remarks,
            ],
        };
    }

    // A plan that jams is the best by no measure that matters, and of plans that are much alike only the cheapest is
    // worth a look.
    private static IEnumerable<(ComparedPlan Plan, string[] Merits)> WorthALook(List<ComparedPlan> found)
    {
        found.Sort((one, other) => one.TotalCost.CompareTo(other.TotalCost));
        var distinct = found.Where((plan, place) =>
            place == 0 || (plan.Tried.Session?.IsJammed() != true && !found.Take(place).Any(plan.IsMuchLike))).ToList();
        var merits = Merits.ToLookup(merit => distinct.MinBy(merit.Measure)!, merit => merit.Name);
        var shown = distinct.Take(1).Union(merits.Select(best => best.Key)).Union(distinct).Take(MostPlans);
        return from plan in shown
               orderby plan.TotalCost
               let names = plan == found[0] ? merits[plan].Prepend("lowest cost") : merits[plan]
               select (plan, names.ToArray());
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

    private async Task<Alternative> InForceAsync(
        Trial trial, Func<Scenario, Scenario> change, bool sameDisruptions, CancellationToken stop)
    {
        var day = trial.Day;
        var standing = trial.InForce.On(day);
        var priced = trial.ScenarioInForce with { Policy = change(trial.Situation.Scenario).Policy };
        var inForce = new TrialPlan(
            new Briefing(day.Railway, priced, standing), new Conclusion(standing, 0, [], null), NoticeWaived: false);
        var asItIs = sameDisruptions && !trial.IsOfLaterDay
            ? await passengerEstimates.IfPossibleAsync(day, inForce.Briefing.Day, stop)
            : null;
        var buses = await passengerEstimates.BusesAsync(day, inForce.Briefing.Day, stop);
        return new ComparedPlan(inForce, trial).Describe("", [], buses) with { Changes = 0, Passengers = asItIs };
    }
}
