using System.IO.Compression;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;
using RailOps.Tests.Cli;
using RailOps.Tests.Live;
using RailOps.Tests.Room;

namespace RailOps.Tests.Surviving;

public sealed class BackupTests(ServerFixture servers) : IDisposable
{
    private readonly Workspace _here = new();

    /// <summary>
    /// Each has what a release stored of the sample railway: a blockade, a pin, an approval and a note. None is ever
    /// rewritten.
    /// </summary>
    public static TheoryData<string> Versions =>
        [.. Directory.GetDirectories(Stored("")).Select(Path.GetFileName).OfType<string>()];

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_present_version_has_its_fixture() => Assert.True(Directory.Exists(Stored($"v{Envelopes.Version}")));

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_data_folder_of_any_version_opens_whole(string version)
    {
        Directory.CreateDirectory(_here["data"]);
        File.Copy(Stored($"{version}/railops.db"), _here["data/railops.db"]);

        await AssertWhole($"Host:Data={_here["data"]}");
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_backup_of_any_version_goes_into_Redis_and_from_there_into_a_folder(string version)
    {
        string[] redis =
            ["--set", $"Host:Redis={(await servers.Get()).Redis}", "--set", $"Host:Name={Guid.NewGuid():N}"];

        Assert.Contains(
            "Restored the railway as it was at",
            (await _here.Run(["restore", Stored($"{version}/railops.backup"), .. redis])).Output);
        Assert.Equal(0, (await _here.Run(["backup", "--out", "copy.gz", .. redis])).ExitCode);
        Assert.Equal(0, (await _here.Run("restore", "copy.gz", "--data", "data")).ExitCode);
        Assert.Contains(
            "data: a railway is stored there already",
            (await _here.Run("restore", "copy.gz", "--data", "data")).Errors);

        await AssertWhole($"Host:Data={_here["data"]}");
    }

    [Fact]
    public async Task A_running_railway_is_backed_up_with_what_came_after_its_last_snapshot()
    {
        await using var room = await RoomRig.Start(settings: "Tracker:JournalEntries=0");
        await room.RunUntil("8:35");
        await room.Decide("notes", new { note = "after the snapshot" });
        var before = await room.Rig.State("109");
        await File.WriteAllBytesAsync(
            _here["backup"], await room.Web.GetByteArrayAsync("api/backup", Rig.Stop), Rig.Stop);

        await Restore(_here["backup"]);

        await using var rig = await Rig.Bare($"Host:Data={_here["data"]}");
        Assert.Equal(before, await rig.State("109"));
        Assert.Equal(await room.Rig.Plan(), await rig.Plan());
    }

    [Fact]
    public async Task A_backup_that_is_damaged_anywhere_or_newer_is_refused_before_anything_is_written()
    {
        byte[] packed = File.ReadAllBytes(Stored("v1/railops.backup"));
        var plain = new MemoryStream();
        new GZipStream(new MemoryStream(packed), CompressionMode.Decompress).CopyTo(plain);
        (byte[] Bytes, string Cause)[] cases =
        [
            ([], "not a backup"), ("{}"u8.ToArray(), "not a backup"),
            (packed[..(packed.Length / 2)], "cut short at record"),
            (Changed(plain.Length - 20, bits => (byte)~bits), "checksum"),
            (Changed(plain.ToArray().AsSpan().IndexOf("backup/1"u8) + 7, _ => (byte)'9'), "needs a newer RailOps"),
        ];
        foreach (var (bytes, cause) in cases)
        {
            File.WriteAllBytes(_here["bad"], bytes);
            Assert.Contains(cause, (await Assert.ThrowsAsync<InputException>(() => Restore(_here["bad"]))).Message);
        }

        await Restore(Stored("v1/railops.backup"));

        byte[] Changed(long index, Func<byte, byte> change)
        {
            byte[] bytes = plain.ToArray();
            bytes[index] = change(bytes[index]);
            return OutputFile.Packed(stream => stream.Write(bytes));
        }
    }

    [Fact]
    public async Task A_restore_that_was_interrupted_keeps_the_tracker_out_until_it_is_run_again()
    {
        string backup = Stored("v1/railops.backup");
        var parts = BackupFile.Read(backup).ToList();
        using (var store = new SqliteStore(_here["data"], TimeProvider.System))
        {
            await store.PutAsync(
                Backup.Restoring, System.Text.Encoding.UTF8.GetBytes($"{parts[0].Header.Made.ToDateTimeOffset():O}"));
            await store.AppendAsync(Logs.Plans, 1, parts[2].Entry.ToByteArray());
        }

        await using (var rig = await Rig.Bare($"Host:Data={_here["data"]}", "Logging:LogLevel:RailOps=None"))
        {
            Assert.Contains(
                "a restore has not finished",
                (await Assert.ThrowsAsync<Grpc.Core.RpcException>(() => rig.State())).Message);
        }

        await Restore(backup);

        await AssertWhole($"Host:Data={_here["data"]}");
    }

    internal static string Stored(string path) => Places.InRepository($"tests/Tests/Surviving/Stored/{path}");

    private static async Task AssertWhole(string setting)
    {
        await using var rig = await Rig.Bare(setting);
        var state = await rig.State("109");
        var plan = await rig.Plan();
        var audit = await rig.Part<ControlRoom.Views.Audit>().ReadAsync(new(SeesDuties: true), null, null);

        Assert.Equal(("8:05", "ash"), (Rig.Clock(state.Now), state.Disruptions.Single().Declaration.Blockade.From));
        Assert.Equal(StandingPin.Types.Kind.Cancellation, state.Desk.Pins.Single().Kind);
        Assert.Contains(state.Desk.Marks, mark => mark is { State: ActionMark.Types.State.Approved, Author: "desk 1" });
        Assert.Contains(state.Trains.Single().Calls, call => call is { Assumed: false, Departure: not null });
        Assert.Contains("for the late shift", audit[0].Text + audit[0].Note);
        Assert.NotNull(await rig.Part<Archive>().PlanAsync(1));
        var next = (await rig.Step("8:06")).Summary;
        Assert.Equal((plan.Summary.Version + 1, ControlMode.Disruption), (next.Version, next.Mode));
    }

    private async Task Restore(string file)
    {
        using var store = new SqliteStore(_here["data"], TimeProvider.System);
        await Backup.RestoreAsync(store, file);
    }
}
