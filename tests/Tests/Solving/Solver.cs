using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Synthetic;

namespace RailOps.Tests.Solving;

/// <summary>Asks the rescheduler under a work limit, so that every test sees the same plans on any machine.</summary>
internal static class Solver
{
    /// <summary>The railway that ships as the sample.</summary>
    public static Railway WholeSample { get; } = SampleRailway.Build();

    /// <summary>
    /// The sample without its second way round and its portions, where a blockade makes every train turn.
    /// </summary>
    public static Railway Sample { get; } = SampleRailway.WithoutHeathLine(WholeSample);

    public static Rescheduler OnSample { get; } = new(Sample);

    public static Rescheduler OnWholeSample { get; } = new(WholeSample);

    public static Request Ask(Scenario scenario, long work = 60) => new(scenario) { WorkLimit = work, Workers = 1 };

    public static Request Ask(string sample, long work = 60) =>
        Ask(ScenarioFile.Read(Places.InRepository($"samples/scenarios/{sample}.json"), Sample), work);

    /// <summary>
    /// The outcome, which must have a plan that the checker accepts, and none along the way that it refused.
    /// </summary>
    public static Outcome Solved(this Rescheduler rescheduler, Railway railway, Request request, string label = "")
    {
        var outcome = rescheduler.Solve(request, TestContext.Current.CancellationToken);
        Assert.True(outcome.Plan is not null, $"{label}: {outcome.Failure?.Message}");
        Assert.True(outcome.Rejections.Count == 0, $"{label}: {string.Join("; ", outcome.Rejections)}");
        var verdict = Checker.Check(railway, request.Scenario, outcome.Plan);
        Assert.True(verdict.Valid, label);
        Assert.Equal(verdict.Cost, outcome.Verdict!.Cost);
        return outcome;
    }

    public static Outcome Solved(Request request) => OnSample.Solved(Sample, request);

    public static Request Fixing(this Request request, params IEnumerable<Decision> decisions) =>
        request.Pinning(decisions, false);

    public static Request Forbidding(this Request request, params IEnumerable<Decision> decisions) =>
        request.Pinning(decisions, true);

    public static string Text(this Plan plan)
    {
        var trains = plan.Trains.Select(train => $"{train.Id}: {string.Join(", ", train.Calls)}");
        return string.Join(
            "\n", [.. trains, .. plan.Turns.Select(turn => $"{turn}"), .. plan.Shunts.Select(shunt => $"{shunt}")]);
    }

    /// <summary>
    /// What a plan does otherwise than the timetable, apart from times. A pin cannot name an empty run, the calls of a
    /// diverted train, or those at a station visited twice.
    /// </summary>
    public static List<Decision> Decisions(Railway railway, Plan plan)
    {
        List<Decision> decisions = [.. plan.Turns, .. plan.Shunts, .. plan.Diversions];
        decisions.RemoveAll(one => new Pin(one).Trains.Any(train => railway.FindTrain(train) is null));
        foreach (var train in plan.Trains.Where(train => plan.Diversions.All(way => way.Train != train.Id) &&
            train.Calls.DistinctBy(call => call.Station).Count() == train.Calls.Count))
        {
            foreach (var (index, call) in train.Calls.Index())
            {
                if (call.Departure is null && index + 1 < train.Calls.Count)
                    decisions.Add(new Cancellation(train.Id, call.Station, train.Calls[index + 1].Station));
                if (call.Platform is not null && railway.FindStation(call.Station)!.Platforms.Count > 0)
                    decisions.Add(new PlatformUse(train.Id, call.Station, call.Platform));
                if (call.Track is { } track)
                    decisions.Add(new TrackUse(train.Id, call.Station, track));
                if (call.Skip)
                    decisions.Add(new SkippedStop(train.Id, call.Station));
            }
        }

        return decisions;
    }

    private static Request Pinning(this Request request, IEnumerable<Decision> decisions, bool forbidden) =>
        request with
        {
            Scenario = request.Scenario with
            {
                Pins = [.. request.Scenario.Pins, .. decisions.Select(one => new Pin(one, forbidden))],
            },
        };
}
