using System.Diagnostics;
using RailOps.Model;
using RailOps.Passengers;
using RailOps.Rescheduling;

namespace RailOps.Operations;

/// <summary>
/// Plans for passengers. An ordinary plan comes first. Then the loads become each call's prices, the search is run on those, and the
/// assignment says which plan is the best.
/// </summary>
internal sealed class PassengerSearch(Rescheduler rescheduler, Railway railway, Assignment assignment)
{
    /// <summary>An ordinary plan that costs this many times its lower bound is searched for again, for longer.</summary>
    private const double FarFromBound = 2.5;

    /// <summary>In seconds, what a lost ride is taken to cost in each round. Nothing but the assignment can tell which is right.</summary>
    private static readonly double[] LostRides = [1800, 900, 3600];

    /// <returns>The outcome is priced by the scenario's own policy. The impact is null if there was no plan, or no time for it.</returns>
    public (Outcome Outcome, Impact? Impact) Solve(Request request, CancellationToken stop)
    {
        var (clock, scenario) = (Stopwatch.StartNew(), request.Scenario);
        int shares = LostRides.Length + 1;
        var ordinary = rescheduler.Solve(Share(request, request.TimeLimit / 6, shares), stop);
        if (ordinary.Plan is null)
            return (ordinary, null);

        // A jam costs passengers far more than any prices can win back.
        bool hard = ordinary.Verdict!.Cost > FarFromBound * ordinary.LowerBound;
        if (hard
            && rescheduler.Solve(Share(request, 0.6 * Left(), shares), stop) is var again
            && again.Verdict?.Cost < ordinary.Verdict.Cost)
        {
            ordinary = again;
        }

        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        if (request.WorkLimit is null)
            over.CancelAfter(Left());
        (Outcome Outcome, Impact? Impact) best = (ordinary, null);
        try
        {
            var began = clock.Elapsed;
            var day = Day.Of(railway, scenario, ordinary.Plan!);
            best.Impact = assignment.Of(day, over.Token);
            var judging = 1.2 * (clock.Elapsed - began);
            var riders = assignment.Without(leg => IsShut(day, leg), over.Token);
            foreach (var (round, lostRide) in LostRides.Index())
            {
                var time = (Left() / (LostRides.Length - round)) - judging;
                if (request.WorkLimit is null && time <= TimeSpan.Zero)
                    continue;
                var priced = scenario with { Policy = LoadPrices.Of(railway, scenario.Policy, riders, assignment.Period, lostRide) };
                var found = rescheduler.Solve(
                    Share(request, time, hard ? 2 * LostRides.Length : shares) with
                    {
                        Scenario = priced,
                        Start = round == 0 && !hard ? request.Start : best.Outcome.Plan,
                        OnProgress = null,
                    },
                    over.Token);
                if (found.Plan is not null
                    && Day.Of(railway, scenario, found.Plan) is var next
                    && Checker.Check(next) is { Valid: true } verdict
                    && assignment.Of(next, over.Token) is var impact
                    && impact.ExtraGeneralised < best.Impact.ExtraGeneralised)
                {
                    best = (ordinary with { Plan = found.Plan, Verdict = verdict, Bindings = found.Bindings }, impact);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The best so far stands.
        }

        return best;

        TimeSpan Left() => request.TimeLimit > clock.Elapsed ? request.TimeLimit - clock.Elapsed : TimeSpan.Zero;
    }

    // A second try for a hard case takes a share of the work too, which leaves half of it for the rounds.
    private static Request Share(Request request, TimeSpan time, int shares) => request with
    {
        TimeLimit = time > TimeSpan.Zero ? time : TimeSpan.Zero,
        WorkLimit = request.WorkLimit is { } work ? Math.Max(1, work / shares) : null,
    };

    /// <summary>Whether a leg is cancelled because its line or station is shut. Other cancellations are open to question.</summary>
    private static bool IsShut(Day day, int leg) =>
        day.IsCancelled(leg) && day.Scenario.Disruptions.Select(one => one.Closure(day.Railway)).Any(closure =>
        day.Rows[leg].Departure < closure.End.Seconds && day.Rows[leg + 1].Arrival > closure.Start.Seconds && closure switch
        {
            Blockade line => line.IsTotal(day.Railway.Network) && line.Sections(day.Railway.Network).Contains(day.Rows[leg].Section),
            StationClosure closed => closed.Station == day.Rows[leg].Call.Station || closed.Station == day.Rows[leg + 1].Call.Station,
            _ => false,
        });
}
