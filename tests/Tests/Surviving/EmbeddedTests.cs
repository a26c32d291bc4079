using Grpc.Core;
using RailOps.Cluster;
using RailOps.Contracts;
using RailOps.Simulation;
using RailOps.Tests.Cli;
using RailOps.Tests.Live;

namespace RailOps.Tests.Surviving;

/// <summary><c>railops serve</c> as a process, with writes going on all the while.</summary>
public sealed class EmbeddedTests : IDisposable
{
    private readonly Workspace _here = new();
    private readonly int _port = Servers.FreePort();
    private readonly List<string> _acknowledged = [];
    private readonly Queue<Train> _evening =
        new(Solving.Solver.Sample.Trains.OrderByDescending(train => train.Calls[0].Departure));

    private Uri Grpc => new($"http://127.0.0.1:{_port}");

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public async Task Whatever_had_a_receipt_is_there_after_a_signal(string signal)
    {
        long version = 0;
        for (int round = 0; round < 3; round++)
        {
            using var serve = await Serve();
            using var connection = new RailOpsClient(Grpc, Grpc) { Patience = TimeSpan.Zero };
            version = await AssertWhole(connection, version);
            int before = _acknowledged.Count;
            var writing = WriteUntilRefused(connection);
            await serve.UntilAsync(() => Task.FromResult(_acknowledged.Count > before + 5), "take writes");
            serve.Signal(signal);
            await Task.WhenAll(writing, serve.Process.WaitForExitAsync(Rig.Stop));

            // A drain also answers all that it has taken, and ends without complaint.
            Assert.True(signal == "KILL"
                || (serve.Process.ExitCode == 0 && serve.Count("fail:") == 0), string.Join('\n', serve.Lines));
        }
    }

    [Fact]
    public async Task On_a_full_disk_nothing_is_acknowledged_and_the_last_plan_is_served_until_there_is_room()
    {
        string prlimit = Places.Program("prlimit");
        long version;
        using (var serve = await Serve())
        {
            using var connection = new RailOpsClient(Grpc, Grpc) { Patience = TimeSpan.Zero };
            version = await AssertWhole(connection, 0);
            await LimitFiles(serve, $"{new FileInfo(_here["data/railops.db-wal"]).Length + 100_000}");

            Assert.Contains("may not have been stored", (await WriteUntilRefused(connection)).Message);
            Assert.NotEmpty(_acknowledged);
            Assert.True(
                (await connection.Plans.GetPlanAsync(new(), cancellationToken: Rig.Stop)).Summary.Version >= version);

            await LimitFiles(serve, "unlimited");
            version = await AssertWhole(connection, version);
        }

        using var again = await Serve();
        using var later = new RailOpsClient(Grpc, Grpc);
        await AssertWhole(later, version);

        async Task LimitFiles(Child child, string bytes) =>
            Assert.Equal(
                0,
                (await Workspace.Finish(_here.Start(prlimit, $"--pid={child.Process.Id}", $"--fsize={bytes}:")))
                    .ExitCode);
    }

    // With the signal ignored, a write past the limit on a file's size fails, as it does on a full disk.
    private async Task<Child> Serve()
    {
        var serve = new Child(
            "sh",
            [
                "-c",
                "trap '' XFSZ; exec dotnet \"$@\"",
                "sh",
                Workspace.Railops,
                "serve",
                "--railway",
                Places.InRepository("samples/railway.json"),
                "--data",
                _here["data"],
                "--port",
                "0",
                "--set",
                $"Host:GrpcPort={_port}",
                "--set",
                "Tracker:Clock=feed",
                "--set",
                "Worker:WarmUp=false",
            ]);
        await serve.SaysAsync("Serving");
        return serve;
    }

    private async Task<Exception> WriteUntilRefused(RailOpsClient connection)
    {
        while (true)
        {
            var train = _evening.Dequeue();
            var pin = new StandingPin { Id = train.Id, Kind = StandingPin.Types.Kind.Cancellation, Forbidden = true };
            (pin.Train, pin.Station, pin.ToStation) =
                (new() { Id = train.Id }, train.Calls[0].Station, train.Calls[^1].Station);
            try
            {
                var receipt = await connection.SendAsync(
                    new() { Author = "test", Instructions = { new Instruction { Pin = pin } } },
                    Rig.Stop);
                Assert.Empty(receipt.Refusals);
                _acknowledged.Add(pin.Id);
            }
            catch (Exception error) when (error is RpcException or IOException or OperationCanceledException)
            {
                return error;
            }
        }
    }

    /// <summary>Returns the version of a fresh plan.</summary>
    private async Task<long> AssertWhole(RailOpsClient connection, long lastVersion)
    {
        while ((await connection.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop)).JournalEntry == 0)
            await Task.Delay(20, Rig.Stop);
        var receipt = await connection.SendAsync(
            new() { Author = "test", Clock = Rig.At("8:00"), Urgent = true }, Rig.Stop);
        using var plans =
            connection.Plans.WatchPlans(new(), deadline: DateTime.UtcNow + Child.Patience, cancellationToken: Rig.Stop);
        var plan = await plans.ResponseStream.ReadAllAsync(Rig.Stop)
            .FirstAsync(update => update.Plan?.Summary.Step >= receipt.Step, Rig.Stop);
        var state = await connection.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop);

        Assert.Empty(_acknowledged.Except(state.Desk.Pins.Select(pin => pin.Id)));
        Assert.True(plan.Plan.Summary.Version > lastVersion);
        return plan.Plan.Summary.Version;
    }
}
