using RailOps.Formats;
using RailOps.Synthetic;

namespace RailOps.Tests.Checking;

public class AgreementTests
{
    private const int StepsPerWalk = 20;

    [Theory]
    [InlineData("houten", "railway.json", "")]
    [InlineData("nl", "railway.json.gz", "scenarios")]
    public void The_checker_agrees_with_the_referee_on_known_plans(string data, string railwayFile, string scenarios)
    {
        string folder = Places.Shared($"data/{data}");
        string railwayPath = Path.Combine(folder, railwayFile);
        var files = Directory.GetFiles(Path.Combine(folder, "plans"))
            .Select(
                plan =>
                    (railwayPath, Scenario: Path.Combine(folder, scenarios, Path.GetFileNameWithoutExtension(plan)),
                        Plan: plan))
            .ToList();
        var railway = RailwayFile.Read(railwayPath);

        Assert.NotEmpty(files);
        foreach (var (file, ruling) in files.Zip(Referee.JudgeFiles(files)))
        {
            var verdict = Checker.Check(
                railway, ScenarioFile.Read(file.Scenario, railway), PlanFile.Read(file.Plan, railway));
            AssertAgreement(ruling, verdict, file.Plan);
        }
    }

    [Theory]
    [InlineData("best-known.csv", "hard/scenarios")]
    [InlineData("best-known-ordinary.csv", "nl/scenarios")]
    public void The_checker_agrees_with_the_referee_and_the_records_on_the_best_known_workable_plans(
        string table, string scenarios)
    {
        string data = Places.Shared("data");
        var records = File.ReadLines($"{data}/hard/{table}").Skip(1).Select(line => line.Split(',')).ToList();
        var files = records.ConvertAll(record => (
            Railway: RailwayOf(record[0]),
            Scenario: $"{data}/{scenarios}/{record[0]}.json",
            Plan: $"{data}/hard/plans/{record[0]}.json.gz"));
        var railways = files.Select(file => file.Railway).Distinct().ToDictionary(path => path, RailwayFile.Read);

        Assert.NotEmpty(files);
        foreach (var (record, file, ruling) in records.Zip(files, Referee.JudgeFiles(files)))
        {
            var railway = railways[file.Railway];
            var verdict = Checker.Check(
                railway, ScenarioFile.Read(file.Scenario, railway), PlanFile.Read(file.Plan, railway));
            AssertAgreement(ruling, verdict, file.Plan);
            Assert.Equal(
                string.Join(',', record),
                FormattableString.Invariant($"{record[0]},{verdict.Cost},{verdict.TrainsAnHourLate}"));
        }

        string RailwayOf(string name) => name.Split('-') switch
        {
            ["lirr", "saturday", ..] => $"{data}/hard/railways/lirr-saturday.json.gz",
            ["bart" or "lirr" or "septa" or "wmata", ..] words => $"{data}/hard/railways/{words[0]}.json.gz",
            _ => $"{data}/nl/railway.json.gz",
        };
    }

    [Fact]
    public void The_checker_agrees_with_the_referee_on_mutated_plans()
    {
        var cases = Enumerable.Range(0, 300).SelectMany(Walk).ToList();
        var verdicts = cases.ConvertAll(c => Checker.Check(c.Railway, c.Scenario, c.Plan));

        foreach (var (index, ruling) in Referee.Judge(cases).Index())
            AssertAgreement(ruling, verdicts[index], $"mutation {index}, of {cases[index].Railway.Name}");

        var valid = verdicts.FindAll(verdict => verdict.Valid);
        Assert.InRange(valid.Count, cases.Count / 5, cases.Count * 3 / 4);
        Assert.All(
            [
                "shape", "past", "early", "dwell", "run", "closed", "track", "headway", "stock", "turn", "platform",
                "yard",
            ],
            rule => Assert.True(
                verdicts.Count(v => RulesOf(v).SequenceEqual([rule])) >= 10, $"few plans break only '{rule}'"));
        Assert.All<Func<Verdict, long>>(
            [
                v => v.CancelledLegs, v => v.Turns, v => v.Shunts, v => v.PlatformChanges, v => v.SkippedStops, v =>
                    v.OpenLineHold,
            ],
            count => Assert.InRange(valid.Count(verdict => count(verdict) > 0), 20, valid.Count));
        Assert.All<Func<Verdict, long>>(
            [v => v.LongDelay, v => v.TrainsAnHourLate, v => v.Standing, v => v.Stabled, v => v.WastedLegs],
            count => Assert.InRange(valid.Count(verdict => count(verdict) > 0), 10, valid.Count));
    }

    // Wanders from plan to plan, keeping a mutation unless it breaks more rules, so that most plans are valid or nearly
    // so.
    private static IEnumerable<(Railway Railway, Scenario Scenario, Plan Plan)> Walk(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, seed % 20 == 0 ? CaseSize.Medium : CaseSize.Small);
        var random = RandomDraws.Seeded(~seed);
        if (random.Chance(0.3))
            scenario = scenario with { Disruptions = [], Delays = [] };
        else if (random.Chance(0.2))
            scenario = scenario with { Now = scenario.Now + random.Minutes(1, 30) };

        var mutator = new Mutator(railway, scenario, random);
        var plan = random.Chance(0.9) ? Mutator.Pause(railway, scenario) : new Plan();
        yield return (railway, scenario, plan);
        for (int step = 0; step < StepsPerWalk; step++)
        {
            var mutated = mutator.Mutate(plan);
            yield return (railway, scenario, mutated);
            if (Faults(mutated) <= Faults(plan))
                plan = mutated;
        }

        yield return (railway, scenario, mutator.Deform(plan));

        int Faults(Plan candidate) => Checker.Check(railway, scenario, candidate).Violations.Count;
    }

    private static IEnumerable<string> RulesOf(Verdict verdict) =>
        verdict.Violations.Select(violation => violation.Rule).Distinct();

    private static void AssertAgreement(Ruling ruling, Verdict verdict, string name)
    {
        // A turn across two platforms is a fault to both, but leaves open which platform's access to judge.
        var disputed = RulesOf(verdict).ToHashSet();
        disputed.SymmetricExceptWith(ruling.Violations.Select(violation => violation.Rule));
        if (RulesOf(verdict).Contains("turn"))
            disputed.Remove("platform");
        string ours = string.Join("; ", verdict.Violations.Take(5).Select(violation => violation.Message));
        Assert.True(
            disputed.Count == 0,
            $"{name}: they differ on {string.Join(", ", disputed)}\nreferee: {ruling}\nchecker: {ours}");
        if (!ruling.Valid)
            return;

        Assert.Equal(
            (name, ruling.Cost, ruling.CancelledLegs, ruling.ArrivalDelay, ruling.LateArrivals, ruling.MaxArrivalDelay),
            (name, verdict.Cost, verdict.CancelledLegs, verdict.ArrivalDelay, verdict.LateArrivals,
                verdict.MaxArrivalDelay));
        Assert.Equal(
            (name, ruling.Turns, ruling.Shunts, ruling.PlatformChanges, ruling.SkippedStops, ruling.OpenLineHold),
            (name, verdict.Turns, verdict.Shunts, verdict.PlatformChanges, verdict.SkippedStops, verdict.OpenLineHold));
        Assert.Equal(
            (name, ruling.LongestOpenLineHold, ruling.LongDelay, ruling.TrainsAnHourLate),
            (name, verdict.LongestOpenLineHold, verdict.LongDelay, verdict.TrainsAnHourLate));
        Assert.Equal(
            (name, ruling.Standing, ruling.Stabled, ruling.WastedLegs),
            (name, verdict.Standing, verdict.Stabled, verdict.WastedLegs));
    }
}
