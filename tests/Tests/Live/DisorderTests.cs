using Google.Protobuf;
using Grpc.Core;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Synthetic;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Live;

/// <summary>The real services under random hearsay, timetable loads, restarts and jumps of the clock.</summary>
public sealed class DisorderTests : IDisposable
{
    private const int Steps = 25;

    private readonly Scratch _files = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, SimulationTests.Cases / 2)];

    public void Dispose() => _files.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_step_has_a_plan_and_nothing_that_a_person_has_said_is_lost_in_silence(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, seed % 2 == 0 ? CaseSize.Small : CaseSize.Medium);
        var random = RandomDraws.Seeded(seed);
        var hearsay = new Hearsay(random);
        int now = scenario.Now.Seconds;
        var rig = await Serve();
        try
        {
            await rig.Load(railway);
            await rig.Step(Hearsay.Clock(now));
            for (int step = 0; step < Steps; step++)
            {
                now += random.Chance(0.06) ? random.OneOf(1500, 7200, 86_000) : random.OneOf(60, 120, 300);
                IMessage[] said =
                    [.. Enumerable.Range(0, random.Between(1, 4)).Select(_ => hearsay.Draw(railway, now))];
                rig.IsFeed = seed % 3 == 0;
                var before = await rig.State();
                var standing = await TrappedTrains(rig, before, said);
                var plan = await rig.Step(Hearsay.Clock(now), said);

                Assert.DoesNotContain(rig.Receipt.Refusals, refusal => refusal.Place == "batch");
                Assert.Empty(Open(before).Except(Open(await rig.State()))
                    .Except(said.OfType<Clearance>().Select(one => one.Id)));
                if (plan.Summary.ServiceDate == before.ServiceDate)
                    await AssertUnmoved(rig, standing);
                if (random.Chance(0.08))
                    railway = await LoadAnother(rig, railway, random);
                if (random.Chance(0.06))
                    rig = await Restart(rig);
            }

            // The machine's own clock is years before the day of the test.
            await rig.DisposeAsync();
            rig = await Serve("Tracker:Clock=wall");
            Assert.True((await rig.PlanAfterSetback()).Summary.Now.ToDateTimeOffset() <= DateTimeOffset.UtcNow);
        }
        finally
        {
            await rig.DisposeAsync();
        }
    }

    private static IEnumerable<string> Open(TrackerState state) =>
        state.Disruptions.Where(one => one.Cleared is null).Select(one => one.Declaration.Id);

    // Those that stand inside a blockade and of which nothing more is said.
    private static async Task<Dictionary<string, string[]>> TrappedTrains(Rig rig, TrackerState state, IMessage[] said)
    {
        Dictionary<string, string[]> standing = [];
        var inside = (await rig.Plan()).Summary.Disruptions.SelectMany(one =>
            one.Inside.Select(train => (one.Declaration, train.Train)));
        foreach (var (declared, run) in inside.Where(one => one.Declaration.Blockade.Trapped.Contains(one.Train)))
        {
            bool mentioned = said.Any(one => $"{one}".Contains($"\"{run.Id}\"") || $"{one}".Contains(declared.Id));
            if (run.ServiceDate == state.ServiceDate && !mentioned)
                standing[run.Id] = await rig.Progress(run.Id);
        }

        return standing;
    }

    private static async Task AssertUnmoved(Rig rig, Dictionary<string, string[]> standing)
    {
        foreach (var (train, progress) in standing)
            Assert.Equal(progress, await rig.Progress(train));
    }

    private static async Task<Railway> LoadAnother(Rig rig, Railway railway, Random random)
    {
        var before = await rig.State();
        int lines = (await rig.Log()).Length;
        var station = random.Pick(railway.Stations);
        string train = before.Desk.Pins.FirstOrDefault(pin => railway.FindTrain(pin.Train.Id) is not null)?.Train.Id
            ?? random.Pick(railway.Trains).Id;
        var changed = Renamed.Train(
            Renamed.Station(railway, station.Id, $"{station.Id}n", station.Name), train, $"{train}n");
        try
        {
            await rig.Load(changed);
        }
        catch (RpcException refusal) when (refusal.Status.Detail.Contains("does not fit this railway"))
        {
            return railway;
        }

        await rig.Plan();
        var after = await rig.State();
        string[] log = (await rig.Log())[lines..];
        int lost = before.Desk.Pins.Count(pin => pin.Train.Id == train || pin.Other?.Id == train);
        Assert.StartsWith("loaded the timetable", log[0]);
        Assert.True(log.Count(line => line.StartsWith("The pin that", StringComparison.Ordinal)) >= lost);
        Assert.True(lost == 0 || after.Notices.Count > 0);
        Assert.Equal(Open(before), Open(after));
        Assert.All(
            after.Disruptions.Where(one => one is { Cleared: null, Declaration.FailedTrain: null }),
            one => Assert.True(one.Declaration.Fits(changed)));
        return changed;
    }

    private async Task<Rig> Restart(Rig rig)
    {
        var before = await rig.State();
        await rig.DisposeAsync();
        rig = await Serve();
        var after = await rig.State();
        Assert.Equal(before.Desk, after.Desk);
        Assert.Equal(before.Disruptions, after.Disruptions);
        Assert.Equal(
            before.Notices.Where(notice => notice.Since is not null),
            after.Notices.Where(notice => notice.Since is not null));
        return rig;
    }

    private Task<Rig> Serve(params string[] settings) =>
        Rig.Bare([$"Host:Data={_files.PathOf("data")}", "Control:WorkLimit=4", "Control:IterationWork=2", .. settings]);
}
