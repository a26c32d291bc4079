using Microsoft.Extensions.DependencyInjection;
using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Storage;
using RailOps.Synthetic;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Reporting;

/// <summary>The waits behind a delay add up to it, the largest first, and each ends in a cause.</summary>
public sealed class ChainTests
{
    [Fact]
    public void Every_delay_of_a_solved_plan_is_explained_in_full()
    {
        List<Cause> causes = [];
        foreach (var (railway, scenario, label) in PropertyTests.Cases(
            small: 7 * SimulationTests.Cases, medium: 2 * SimulationTests.Cases / 3))
        {
            var outcome = new Rescheduler(railway).Solved(railway, Solver.Ask(scenario, 10), label);
            var day = Day.Of(railway, scenario, outcome.Plan!);
            causes.AddRange(Explained(day, Wait.Of(outcome.Bindings, day.Railway), scenario, label));
        }

        Assert.Contains(causes, cause => cause.Behind.Count > 1);
        Assert.Contains(causes, cause => cause.Text.EndsWith("made up later)", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Every_delay_on_a_running_railway_is_explained_in_full_at_every_step()
    {
        List<Cause> causes = [];
        for (int seed = 0; seed < SimulationTests.Cases / 2; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, seed % 6 == 5 ? CaseSize.Medium : CaseSize.Small);
            scenario = scenario with
            {
                Policy = scenario.Policy with { CostsByCategory = new Policy().CostsByCategory },
            };
            await using var host = await AllInOne.StartAsync(
                AllInOne.Isolated.With(
                    ["Control:WorkLimit=4", "Control:IterationWork=2", "Control:TransitionMinutes=5"]));
            using var connection = host.Connect();
            var archive = host.Services.GetRequiredService<Archive>();

            // The simulator waits for this, so the step's snapshot is still in the store.
            await Live.Run.Over(connection, railway, scenario, $"{scenario.Now + 2700}", summary =>
            {
                var (day, waits) = Published(archive, summary).GetAwaiter().GetResult();
                causes.AddRange(Explained(day, waits, scenario, $"seed {seed}, plan {summary.Version}"));
            });
        }

        Assert.Contains(
            causes, cause => cause.Text.StartsWith("waited", StringComparison.Ordinal) && cause.Behind.Count > 0);
    }

    [Fact]
    public void A_train_that_waits_out_a_blockade_and_then_for_another_has_both_waits()
    {
        var scenario = Calm with { Disruptions = [new Blockade("B", "C", At("8:00"), At("9:00"))] };
        var day = Day.Of(Line, scenario, Edit().Leave("up1", "B", 48 * 60).Leave("up2", "B", 31 * 60));
        int ahead = Events.Departure(Line.Timetable.FindRow("up1", "B"));
        int behind = Events.Departure(Line.Timetable.FindRow("up2", "B"));

        var chain =
            new Causes(day, new WaitLog([new(ahead, Constraint.Disruption), new(behind, Constraint.Headway, ahead)]))
                .Trace(behind);

        Assert.Equal(
            [
                "waits 28 min at Brook for the way to be clear: Brook – Cole blocked until 09:00",
                "waits 3 min at Brook to follow up1 to Cole",
            ],
            chain.Select(cause => cause.Text));
        Assert.All(chain, cause => Assert.Equal("Brook – Cole blocked", cause.Origin));
    }

    [Fact]
    public async Task The_cause_outlasts_an_early_clearance_an_added_train_and_the_disruption_itself()
    {
        var lone = new Railway("Lone line", Line.Stations, Line.Sections, [Line.FindTrain("up2")!]);
        await using var rig = await Rig.Start(lone, "Control:Method=wait", "Control:TransitionMinutes=5");
        await rig.Step("8:25", Rig.Left("up2", "A", "8:20"), Rig.Blocked("B", "C", until: "9:30"));
        await rig.Step("8:31", Rig.Came("up2", "B", "8:30"));
        await rig.Step("9:00", new Clearance { Id = "block" });
        await rig.Step("9:04", Rig.Left("up2", "B", "9:03"));
        await rig.Step("9:10", Extra());

        var summary = (await rig.Step("9:14", Rig.Came("up2", "C", "9:13"))).Summary;

        var (day, waits) = await Published(rig.Part<Archive>(), summary);
        var chain = new Causes(day, waits).Trace(Events.Arrival(day.Railway.Timetable.FindRow("up2", "C")));
        Assert.Empty(summary.Disruptions);
        Assert.Equal("waited 28 min at Brook for the way to be clear: Brook – Cole blocked until 09:00", chain[0].Text);
        Assert.Equal([28 * 60, 3 * 60], chain.Select(cause => cause.Seconds));
        Assert.Contains("no reason given", chain[1].Text);
    }

    // A short search can leave a change of platform standing after its reason has gone. Nothing but that change is to
    // blame then.
    private static IEnumerable<string> NeedlessChanges(Day day) =>
        from stay in day.Stays.ToArray()
        let row = stay.Row
        let planned = day.Rows[row]
        let gap = day.Scenario.Policy.PlatformGap
        where day.ChangesPlatform(row)
            && !day.Stays.ToArray().Any(other => day.Rows[other.Row].Station == planned.Station
                && day.Platform[other.Row] == planned.Call.Platform && other.Start < stay.End + gap
                && other.End + gap > stay.Start)
        select $"the change of platform of {day.NumberAt(row)} at {day.NameAt(row)}";

    private static AddedTrain Extra() => new()
    {
        Train = new() { Id = "extra" },
        Calls =
        {
            new CallUpdate { Station = "A", Departure = Rig.At("12:00") },
            new CallUpdate { Station = "B", Arrival = Rig.At("12:10") },
        },
    };

    private static async Task<(Day Day, WaitLog Waits)> Published(Archive archive, PlanSummary summary)
    {
        var plan = (await archive.PlanAsync(summary.Version))!;
        var situation = await archive.SituationAsync(summary.Step);
        return (Day.Of(plan.Day.Railway, situation.For(plan.Stored), plan.Plan), plan.Stored.Waits.Read(plan.Day));
    }

    // Trains do just as the scenario and the plans say here, so no delay is without a reason.
    private static List<Cause> Explained(Day day, WaitLog waits, Scenario truth, string label)
    {
        var causes = new Causes(day, waits);
        HashSet<string> origins =
        [
            .. truth.Disruptions.Select(disruption => Words.Name(disruption, day.Railway)),
            .. truth.Delays.Select(delay => $"the delay of {delay.Train}"),
            .. NeedlessChanges(day),
        ];
        List<Cause> all = [];
        foreach (int id in Enumerable.Range(0, 2 * day.Rows.Length).Where(id => day.Late(id) > 0))
        {
            var chain = causes.Trace(id);
            string told = $"{label}, event {id}:"
                + $" {string.Join("; ", chain.Select(cause => $"{cause.Text} < {cause.Origin}"))}";
            Assert.True(chain.Sum(cause => cause.Seconds) == day.Late(id), told);
            Assert.True(chain.Zip(chain.Skip(1)).All(pair => pair.First.Seconds >= pair.Second.Seconds), told);
            Assert.False(told.Contains("no reason given", StringComparison.Ordinal), told);
            Assert.True(chain.TrueForAll(cause => origins.Contains(cause.Origin)), told);
            all.AddRange(chain);
        }

        return all;
    }
}
