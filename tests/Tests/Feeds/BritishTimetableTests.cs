using System.Text.Json;
using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Feeds;
using RailOps.Feeds.NetworkRail;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Simulation;
using RailOps.Synthetic;
using RailOps.Tests.Formats;
using RailOps.Tests.Importing;
using RailOps.Tests.Live;

namespace RailOps.Tests.Feeds;

/// <summary>Network Rail's feeds on a railway that is imported from CIF, with nothing between but SMART.</summary>
public sealed class BritishTimetableTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_blockade_runs_from_berth_steps()
    {
        var railway = TinyCif.Import(TinyCif.Sample, "2030-06-03");
        var scenario = ScenarioFile.Read(Path.Join(TinyCif.Sample, "blockade.json"), railway);
        await using var host = await AllInOne.StartAsync(
            AllInOne.Isolated.With("Control:WorkLimit", 40).With("Control:StepSeconds", 180));
        using var connection = host.Connect();
        var describer = new SmartDescriber(new NetworkRailAdapter(Smart(railway), null, null), connection);

        var plan = await new Simulator(railway, scenario, connection) { Describer = describer }
            .RunAsync(ServiceTime.At(9, 0), CancellationToken.None, Rig.Stop);

        var verdict = Checker.Check(railway, scenario, plan!);
        Assert.Empty(verdict.Violations.Select(violation => violation.Message));
        Assert.InRange(verdict.Turns, 2, 10);
        Assert.InRange(describer.Status.Matched, 60, 200);
        Assert.Equal((0, 0, 0), (describer.Status.Unmatched, describer.Status.Rejected, describer.Status.Ignored));
    }

    [Fact]
    public void TRUST_finds_a_train_without_a_headcode_by_its_UID_and_a_place_by_a_shared_STANOX()
    {
        using var cif = new TinyCif();
        cif.Writer.Location("TOWN", "TOWN", "07001").Location("TOWNJN", "TOWN JN", "07001");
        var railway = cif.Run(new CifTrain("H10001", "") { Kind = "FB0" }, "PIT 0800", "TOWNJN 0810H", "PORT 0830")
            .Run("C10001", "TOWN 0900", "PORT 0920").On();
        var listener = new Listener(new NetworkRailAdapter(null, null, null), railway);

        listener.Hear(Trust(listener, "0001", new { train_id = "07612XMA03", train_uid = "H10001" }));
        string[] told = listener.Hear(Trust(listener, "0003", new
        {
            train_id = "07612XMA03",
            event_type = "DEPARTURE",
            loc_stanox = "07001",
            actual_timestamp = $"{1000 * (listener.At("8:14") + 3600)}",
        }));

        Assert.Equal(["H10001 departed TOWNJN 08:14"], told);
    }

    [Fact]
    public void A_train_that_TRUST_cancels_does_not_bring_the_portion_that_was_to_divide_from_it()
    {
        var railway = TinyCif.Import(TinyCif.Sample, "2030-06-03");
        var listener = new Listener(new NetworkRailAdapter(null, null, null), railway);
        string leaves = $"{1000 * (listener.At("6:18") + 3600)}";

        string[] told = listener.Hear(
            Trust(listener, "0002", new { train_id = "991F30MA03", loc_stanox = "99020", dep_timestamp = leaves }));

        Assert.Equal(["F30000", "G30000"], told.Select(line => line.Split(':')[0]));
        Assert.EndsWith("BIRCHFD x/x, CALDER x/x, CALDRJN x/x, DUNMERE x/", told[1]);
    }

    private static string Trust(Listener listener, string type, object body) => JsonSerializer.Serialize(
        new { header = new { msg_type = type, msg_queue_timestamp = $"{listener.At("6:00")}000" }, body });

    // SMART knows a place only by its STANOX, and says nothing of tracks.
    private string Smart(Railway railway)
    {
        var rows =
            from station in railway.Stations.Index()
            from platform in station.Item.Platforms.Select(platform => platform.Id).DefaultIfEmpty()
            let berth = Berths.AtPlatform(railway, new StationIndex(station.Index), platform)
            from arrives in (bool[])[true, false]
            select new
            {
                TD = Berths.Area,
                STEPTYPE = arrives ? "T" : "F",
                FROMBERTH = arrives ? "" : berth,
                TOBERTH = arrives ? berth : "",
                EVENT = arrives ? "A" : "B",
                STANOX = station.Item.Codes[^1],
                PLATFORM = platform,
            };
        return _scratch.Save(JsonSerializer.Serialize(new { BERTHDATA = rows }), "smart.json");
    }

    /// <summary>Like a real describer, it shows portions that run as one train under one headcode.</summary>
    private sealed class SmartDescriber(IAdapter adapter, RailOpsClient connection) : IDescriber
    {
        public FeedStatus Status { get; } = new();

        public async Task<List<int>> TellAsync(
            OperatingDay day, World world, List<int> happened, CancellationToken stop)
        {
            var builder = new FeedBatchBuilder(new TrainLookup(day), Status);
            var steps = happened.Where(id => !IsCarried(day, world.Day, id))
                .Select(id => SimulatedDescriber.Step(day, world.Day, id));
            builder.Read(adapter, JsonSerializer.SerializeToUtf8Bytes(steps), day.Instant(world.Now).Seconds);
            var batch = builder.Empty().Batch;
            batch.Author = ClockDriver.Author;
            batch.Clock = day.Instant(world.Now - 1);
            await connection.SendAsync(batch, stop);
            return [];
        }

        private static bool IsCarried(OperatingDay day, Day world, int id) =>
            day.Railway.Timetable.Formations.EventsWith(id)
                .Any(other => other < id && world.TimeOf(other) == world.TimeOf(id));
    }
}
