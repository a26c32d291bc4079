using System.Diagnostics;
using RailOps.Model;
using RailOps.Passengers;
using RailOps.Rescheduling;

namespace RailOps.Planning;

/// <summary>
/// Plans for passengers. An ordinary plan comes first. Then the loads become each call's prices, the search is run on
/// those, and the assignment says which plan is the best.
/// </summary>
public sealed class PassengerSearch(Rescheduler rescheduler, Railway railway, Assignment assignment)
{
    /// <summary>
    /// The seconds that a lost ride is taken to cost in each round. Nothing but the assignment can tell which is right.
    /// </summary>
    private static readonly double[] LostRides = [1800, 900, 3600];

    /// <returns>
    /// The outcome is priced by the scenario's own policy. The impact is null if there was no plan, or no time for it.
    /// </returns>
    public (Outcome Outcome, Impact? Impact) Solve(Request request, CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        var scenario = request.Scenario;
        int shares = LostRides.Length + 1;

        // A jam costs passengers far more than any prices can win back, so clearing one may take most of the limit.
        var first = Share(request, request.TimeLimit / 6, shares);
        var patient = first with { JammedTimeLimit = 0.7 * request.TimeLimit, JammedWorkLimit = request.WorkLimit / 2 };
        var ordinary = rescheduler.Solve(patient, stop);
        if (ordinary.Plan is null)
            return (ordinary, null);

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
            var passengers = assignment.Without(leg => IsShut(day, leg), over.Token);
            foreach (var (round, lostRide) in LostRides.Index())
            {
                var time = (Left() / (LostRides.Length - round)) - judging;
                if (request.WorkLimit is null && time <= TimeSpan.Zero)
                    continue;
                var priced = scenario with
                {
                    Policy = LoadPrices.Of(railway, scenario.Policy, passengers, assignment.Period, lostRide),
                };
                var found = rescheduler.Solve(
                    Share(request, time, shares) with
                    {
                        Scenario = priced,
                        Start = round == 0 ? request.Start : best.Outcome.Plan,
                        OnProgress = null,
                    },
                    over.Token);
                if (found.Plan is not null
                    && Day.Of(railway, scenario, found.Plan) is var next
                    && Checker.Check(next) is { Valid: true } verdict
                    && assignment.Of(next, over.Token) is var impact
                    && impact.ExtraGeneralised < best.Impact.ExtraGeneralised)
                {
                    best = (ordinary.WithPlanOf(found, verdict), impact);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The best plan so far stands.
        }

        return best;

        TimeSpan Left() => request.TimeLimit > clock.Elapsed ? request.TimeLimit - clock.Elapsed : TimeSpan.Zero;
    }

    private static Request Share(Request request, TimeSpan time, int shares) => request with
    {
        TimeLimit = time > TimeSpan.Zero ? time : TimeSpan.Zero,
        WorkLimit = request.WorkLimit is { } work ? Math.Max(1, work / shares) : null,
        JammedTimeLimit = null,
        JammedWorkLimit = null,
    };

    /// <summary>
    /// Whether a leg is cancelled because its line or station is shut. Other cancellations are open to question.
    /// </summary>
    private static bool IsShut(Day day, CallIndex leg) =>
        day.IsCancelled(leg) && day.Scenario.Disruptions.Select(one => one.Closure(day.Railway)).Any(closure =>
        day.Rows[leg].Departure < closure.End.Seconds && day.Rows[leg.Next].Arrival > closure.Start.Seconds
            && closure switch
            {
                Blockade line => line.IsTotal(day.Railway.Network)
                    && line.Sections(day.Railway.Network).Contains(day.Rows[leg].Section),
                StationClosure closed =>
                    closed.Station == day.Rows[leg].Call.Station || closed.Station == day.Rows[leg.Next].Call.Station,
                _ => false,
            });
}
