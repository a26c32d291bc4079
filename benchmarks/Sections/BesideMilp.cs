namespace RailOps.Benchmarks.Sections;

/// <summary>How soon <c>auto</c> has the cost that the bi-level MILP ends with.</summary>
internal static class BesideMilp
{
    public static string Run(Bench bench)
    {
        int seconds = bench.Quick ? 15 : 300;
        return Figures.Table(
            $"Scenario | `milp` starts at | After {seconds} s | Found at, s | Peak MB"
                + " | `auto` has it at, s | Times sooner than the limit | Than `milp` found it",
            bench.Scenarios.Select(name =>
            {
                var milp = bench.SolveNational(name, "milp", seconds, judge: true);
                var auto = bench.SolveNational(name, "auto", National.Seconds, judge: true);
                double? reached = auto.History.FirstOrDefault(step => step.Cost <= milp.Cost)?.Seconds;
                bool improved = milp.History.Count > 1;
                return $"{name} | {milp.History[0].Cost:#,0} | {milp.Judged()}"
                    + $" | {(improved ? $"{milp.History[^1].Seconds:0}" : "never improves")}"
                    + $" | {milp.PeakMegabytes:#,0} | {(reached is null ? $"not in {National.Seconds}" : $"{reached:0.00}")}"
                    + $" | {seconds / reached:#,0} | {(improved ? milp.History[^1].Seconds / reached : null):#,0}";
            }));
    }
}
