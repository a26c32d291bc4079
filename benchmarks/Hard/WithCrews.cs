using RailOps.Benchmarks.Loop;
using RailOps.Formats;
using RailOps.Rescheduling;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Hard;

/// <summary>What generated duties do to the plans of the Dutch railway.</summary>
internal static class WithCrews
{
    private const int HardSeconds = 30;

    /// <summary>Under these limits of work, both ways of planning begin with the very same trains.</summary>
    private const long OrdinaryWork = 4_000, HardWork = 12_000;

    /// <summary>The ordinary scenarios with and without crews, and the hard ones with them.</summary>
    public static string Solving(Bench bench)
    {
        var ordinary = HardCase.Ordinary(bench.Quick)
            .Select(one => (one.Name, With: Solve(bench, one, HardSolving.Seconds),
                Without: HardSolving.Solve(bench, one, HardSolving.Seconds))).ToList();
        var hard = Hard(bench).Select(one => (one.Name, With: Solve(bench, one, HardSeconds), one.BestKnown));
        const string Columns = "Trains' cost | Legs without a driver | Duties changed | Taxis | Overtime, min"
            + " | Crews' cost | First plan, s | Process, s";
        return Table(
                $"Scenario, {HardSolving.Seconds} s | {Columns} | Trains' cost, times that without crews",
                ordinary.Select(run => $"{run.Name} | {Cells(run.With)} | {run.With.Cost / run.Without.Cost:0.000}"))
            + $"\n\nThe median is {ordinary.Select(run => run.With.Cost / run.Without.Cost ?? 0).Median():0.000}.\n\n"
            + Table(
                $"Case, {HardSeconds} s | {Columns} | Trains' cost, times the best known without crews",
                hard.Select(run => $"{run.Name} | {Cells(run.With)} | {run.With.Cost / run.BestKnown:0.00}"));
    }

    /// <summary>Against planning the trains first and cancelling what cannot be crewed, as one worker does.</summary>
    public static string Feedback(Bench bench)
    {
        var cases = HardCase.Ordinary(bench.Quick).Select(one => (Case: one, Work: OrdinaryWork))
            .Concat(Hard(bench).Select(one => (Case: one, Work: HardWork)));
        var runs = cases.Select(one => (
            one.Case.Name,
            With: TotalCost(bench, one.Case, one.Work, feedsBack: true),
            Without: TotalCost(bench, one.Case, one.Work, feedsBack: false))).ToList();
        return Table(
                "Case | Trains and crews | With the trains planned first | Times that",
                runs.Select(run => $"{run.Name} | {run.With:#,0} | {run.Without:#,0} | {run.With / run.Without:0.000}"))
            + $"\n\nThe median is {runs.Select(run => run.With / run.Without ?? double.NaN).Median():0.000},"
            + $" and {runs.Count(run => !(run.With <= run.Without))} are dearer or have no plan.";
    }

    private static IEnumerable<HardCase> Hard(Bench bench) =>
        HardCase.Published(bench.Quick).Where(one => one.Railway == Bench.NationalRailway);

    private static Solved Solve(Bench bench, HardCase one, int seconds) =>
        bench.Solve(one.Railway, one.Scenario, "auto", seconds, judge: true, crews: NationalDuties.Folder(bench));

    private static double? TotalCost(Bench bench, HardCase one, long work, bool feedsBack) =>
        bench.Measure($"crew-feedback.{one.Name}.{feedsBack}", () =>
        {
            var scenario = ScenarioFile.Read(one.Scenario, PaperCase.Railway, NationalDuties.Roster);
            var request = new Request(scenario) { WorkLimit = work };
            var verdict = new Rescheduler(PaperCase.Railway).SolveWithCrews(request, feedsBack, default).Verdict;
            return new Total(verdict?.Cost + verdict?.Crews!.Cost);
        }).Cost;

    private static string Cells(Solved run) => run.Crews is { } crews
        ? $"{run.Judged()} | {crews.UncoveredLegs} | {crews.ChangedDuties} | {crews.Taxis} | {crews.Overtime / 60}"
            + $" | {crews.Cost:#,0} | {run.FirstPlanSeconds:0.0} | {run.ProcessSeconds:0.0}"
        : $"NO PLAN | | | | | | | {run.ProcessSeconds:0.0}";

    private sealed record Total(double? Cost);
}
