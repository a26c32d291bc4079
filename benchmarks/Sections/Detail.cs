using RailOps.Formats;
using RailOps.Model;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Sections;

/// <summary>The two case studies of chapter 5 of the thesis.</summary>
internal static class Detail
{
    public static string Corridor(Bench bench) =>
        Figures.Table(
            "Experiment | Locals turn at | Cancelled: local legs | Intercities | Arrival delay, s:"
                + " locals | Intercities | Intercities"
                + " let ahead",
            Enumerable
                .Range(1, 4)
                .Select(number =>
                {
                    var railway = NijmegenOss.Railway;
                    var scenario = NijmegenOss.Experiment(number);
                    var solved = bench.Solve(
                        "samples/nijmegen-oss/railway.json",
                        $"samples/nijmegen-oss/experiment-{number}.json",
                        "auto",
                        2);
                    var plan = PlanFile.Read(solved.Plan, railway);
                    var day = Day.Of(railway, scenario, plan);
                    var rows = CallIndex.Range(0, day.Rows.Length)
                        .ToLookup(row => day.TrainOf(row).Category == "local");
                    var turns = plan.Turns.Where(turn => railway.FindTrain(turn.From)!.Category == "local")
                        .CountBy(turn => turn.Station);
                    int overtaken = Bridge(rows[false])
                        .Sum(fast =>
                            Bridge(rows[true])
                                .Count(slow =>
                                    day.Rows[slow].Departure < day.Rows[fast].Departure
                                        && day.Departure[slow] > day.Departure[fast]));
                    return $"{number} |"
                        + " "
                        + string.Join(", ", turns.Select(count => $"{count.Value} at {railway.NameOf(count.Key)}"))
                        + $" | {rows[true].Count(Cut)} |"
                        + $" {rows[false].Where(Cut).DistinctBy(row => day.Rows[row].Train).Count()}"
                        + $" | {rows[true].Sum(day.ArrivalDelay):#,0} | {rows[false].Sum(day.ArrivalDelay):#,0} |"
                        + $" {overtaken}";

                    bool Cut(CallIndex row) =>
                        day.IsCancelled(row) && railway.Sections[day.Rows[row].Section].To != "ht";

                    IEnumerable<CallIndex> Bridge(IEnumerable<CallIndex> legs) =>
                        legs.Where(leg => day.Leaves(leg) && railway.Sections[day.Rows[leg].Section].Tracks == 1);
                }));

    public static string Station(Bench bench)
    {
        var railway = bench.Scratch("junction.railway.json");
        var scenario = bench.Scratch("junction.json");
        RailwayFile.Write(railway, LargeStation.Railway);
        ScenarioFile.Write(scenario, LargeStation.Scenario);
        return Figures.Table(
            "Method | Limit, s | Process, s | First plan, s | Cost | Lower bound",
            from run in ((string Method, int Seconds)[])
                [
                    ("dispatcher", 1), ("auto", 1), ("auto", bench.Quick ? 10 : 80),
                ]
            let solved = bench.Solve(railway, scenario, run.Method, run.Seconds)
            select $"`{run.Method}` | {run.Seconds} | {solved.ProcessSeconds:0.00} |"
                + $" {solved.LoadSeconds + solved.FirstPlanSeconds:0.00}"
                + $" | {solved.Cost:#,0} | {solved.LowerBound:#,0}");
    }
}
