using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>
/// The measures that Cavone and others (2019, 2022) judge a plan by. Delays are in seconds; a run is one leg.
/// </summary>
/// <param name="AverageDelay">Over the late arrivals.</param>
/// <param name="DelayDeviation">The standard deviation of the same.</param>
/// <param name="Runs">Timetabled in the disturbed period, cancelled ones included.</param>
/// <param name="BackToTimetable">The last arrival that is late, cancelled or gone round; null if there is none.</param>
public sealed record Indicators(
    double AverageDelay, double DelayDeviation, int Runs, int DelayedRuns, int LateTrains, int CutTrains,
    int? BackToTimetable)
{
    public double DelayedShare => Runs == 0 ? 0 : (double)DelayedRuns / Runs;

    public static Indicators Of(Day day, Verdict verdict)
    {
        double average = verdict.LateArrivals == 0 ? 0 : (double)verdict.ArrivalDelay / verdict.LateArrivals;
        double squares = 0;
        int delayedRuns = 0;
        int overdueRuns = 0;
        int now = day.Conditions.Now;
        int end = -1;
        HashSet<TrainIndex> late = [];
        HashSet<TrainIndex> cut = [];
        foreach (var row in day.ListedRows())
        {
            if (day.Rows[row].IsFirst || day.Rows[row].IsNewCall || day.IsUnused(row))
                continue;
            if (day.Arrives(row) && day.LateIn(row) == 0)
                continue;
            end = Math.Max(end, Math.Max(day.Arrival[row], day.Rows[row].Arrival));

            // A diversion counts as one run, by the arrival at its end.
            if (day.IsReplaced(row.Previous))
                continue;
            overdueRuns += day.Rows[row].Arrival < now ? 1 : 0;
            if (day.Arrives(row))
                delayedRuns++;
            else
                cut.Add(day.Rows[row].Train);
            if (day.ArrivalDelay(row) > 0)
            {
                late.Add(day.OwnTrain(row));
                squares += Math.Pow(day.ArrivalDelay(row) - average, 2);
            }
        }

        int runs = overdueRuns;
        foreach (var row in day.Rows)
            runs += row.Usual.Arrival >= now && row.Arrival <= end ? 1 : 0;
        double deviation = Math.Sqrt(squares / Math.Max(1, verdict.LateArrivals));
        return new(average, deviation, runs, delayedRuns, late.Count, cut.Count, end < 0 ? null : end);
    }
}
