using Microsoft.Extensions.DependencyInjection;
using RailOps.Cli.Live;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Live;

public sealed class SnapshotChangeTests
{
    [Fact]
    public async Task Most_snapshots_hold_only_changes_and_each_reads_as_all_that_has_been_reported()
    {
        await using var host = await AllInOne.StartAsync(
            AllInOne.Isolated.With(["Control:WorkLimit=2", "Control:WorkBetweenSteps=0"]));
        using var connection = host.Connect();
        var archive = host.Services.GetRequiredService<Archive>();
        var scenario = Solver.Ask("morning").Scenario;
        List<(int Stored, int Whole)> trains = [];

        // The simulator waits for this, so the tracker is still at the step's snapshot.
        await Run.Over(
            connection, Solver.Sample, scenario, $"{scenario.Now + 1500}",
            summary => CompareAsync(summary.Step).GetAwaiter().GetResult());

        Assert.InRange(trains.Count(step => step.Stored < step.Whole), trains.Count * 3 / 4, trains.Count - 3);

        async Task CompareAsync(long step)
        {
            var situation = await archive.SituationAsync(step);
            var whole = await archive.WholeSnapshotAsync(step);
            var state = await connection.Tracking.GetStateAsync(new() { Trains = { situation.Day.Runs } });
            var known = state.Trains.SelectMany(train => train.Calls).Sum(call => call.Departure?.Seconds ?? 0);
            var read = situation.Past.Where(call => call.Departure >= 0)
                .Sum(call => situation.Day.Instant(call.Departure).Seconds);
            Assert.Equal(known, read);
            Assert.Equal(PastRecords.Read(whole.Trains, situation.Day), situation.Past);
            trains.Add((situation.Snapshot.Trains.Count, whole.Trains.Count));
        }
    }
}
