using RailOps.Formats;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Loop;

/// <summary>What was measured of one simulation. Times are in seconds.</summary>
internal sealed record DayAsRun
{
    /// <summary>By the referee, at the checker's cost.</summary>
    public bool Accepted { get; init; }

    /// <summary>By the checker, where <c>railops simulate</c> has printed these figures.</summary>
    public bool Valid { get; init; }

    public double Cost { get; init; }

    public double Unavoidable { get; init; }

    public double AverageDelay { get; init; }

    public double LargestDelay { get; init; }

    public double DelayDeviation { get; init; }

    public double DelayedShare { get; init; }

    public int Announced { get; init; }

    public int Withdrawn { get; init; }

    public int DutiesAnnounced { get; init; }

    public int DutiesWithdrawn { get; init; }

    public int NoticeWaived { get; init; }

    public int FailedSteps { get; init; }

    public int UnfollowedPlans { get; init; }

    public IReadOnlyList<double> StepSeconds { get; init; } = [];

    public IReadOnlyList<double> StepProcessorSeconds { get; init; } = [];

    /// <param name="files">
    /// The start of the names under which the scenario and the day are left for the referee.
    /// </param>
    public static async Task<DayAsRun> OfAsync(Simulator simulator, Scenario scenario, ServiceTime until, string files)
    {
        var plan = await simulator.RunAsync(until, CancellationToken.None)
            ?? throw new InvalidOperationException($"{files}: no whole day");
        ScenarioFile.Write($"{files}.scenario.json", scenario);
        PlanFile.Write($"{files}.plan.json", plan);
        var briefing = new Briefing(PaperCase.Railway, scenario, plan);
        var log = simulator.Log;
        return new DayAsRun
        {
            Accepted = Bench.Referee(Bench.NationalRailway, $"{files}.scenario.json", $"{files}.plan.json")
                == briefing.Verdict.Cost,
            Cost = briefing.Verdict.Cost,
            Unavoidable = Loop.Unavoidable.Cost(PaperCase.Railway, scenario),
            AverageDelay = briefing.Indicators.AverageDelay,
            LargestDelay = briefing.Verdict.MaxArrivalDelay,
            DelayDeviation = briefing.Indicators.DelayDeviation,
            DelayedShare = briefing.Indicators.DelayedShare,
            Announced = log.Announced,
            Withdrawn = log.Withdrawn,
            NoticeWaived = log.NoticeWaived,
            FailedSteps = log.FailedSteps,
            UnfollowedPlans = log.UnfollowedPlans,
            StepSeconds = log.StepSeconds,
            StepProcessorSeconds = log.StepProcessorSeconds,
        };
    }
}
