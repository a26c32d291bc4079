using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.ControlRoom.Views;
using RailOps.Hosting;
using RailOps.StateTracker;
using RailOps.Storage;
using RailOps.Tests.Checking;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;

namespace RailOps.Tests.Surviving;

/// <summary>What the tracker keeps, and what it keeps out.</summary>
public class KeepingTests
{
    [Fact]
    public async Task The_journal_keeps_to_its_size_and_the_audit_log_to_its_length()
    {
        await using var rig = await Rig.Start(settings: ["Tracker:JournalMegabytes=1", "Tracker:AuditRecords=250"]);
        for (int number = 1; number <= 300; number++)
            await rig.Connection.SendAsync(Note($"{number}"), Rig.Stop);
        for (int number = 0; number < 10; number++)
        {
            await rig.Connection.SendAsync(
                new ReportBatch { Author = "test", Reports = { Rig.Left(new string('x', 300_000), "A", "7:50") } },
                Rig.Stop);
        }

        await rig.Step("7:55");

        Assert.Equal(4, (await rig.Part<IStateStore>().ReadAsync(Logs.Journal, 1, 1000)).Count);
        var audit = await rig.Part<Audit>().ReadAsync(new(SeesDuties: true), null, 1000);
        Assert.Equal(
            Enumerable.Range(51, 250).Reverse().Select(number => $"{number}"), audit.Select(line => line.Note));
    }

    [Fact]
    public async Task A_timetable_goes_when_no_stored_plan_or_snapshot_has_it_any_more()
    {
        await using var rig = await Rig.Start();
        var archive = rig.Part<Archive>();
        var line = TinyLine.Line;
        var housekeeper = new StoreCleaner(
            rig.Part<Tracker>(), archive, rig.Part<Microsoft.Extensions.Logging.ILogger<StoreCleaner>>());
        await rig.Load(new Railway("second", line.Stations, line.Sections, line.Trains));
        await rig.Load(new Railway("next week's", line.Stations, line.Sections, line.Trains), "2030-06-10");
        await rig.Plan();

        await archive.Store.TrimAsync(Logs.Snapshots, 2);
        await housekeeper.SweepAsync();
        Assert.Equal(3, (await archive.TimetableIdsAsync()).Count());

        await archive.Store.TrimAsync(Logs.Plans, 2);
        await housekeeper.SweepAsync();
        var kept = await Task.WhenAll((await archive.TimetableIdsAsync()).Select(archive.TimetableAsync));
        Assert.Equal(["next week's", "second"], kept.Select(timetable => timetable.Railway.Name).Order());
    }

    [Fact]
    public async Task A_timetable_that_only_the_journal_names_is_kept_for_the_next_start()
    {
        await using var rig = await Rig.Start();
        var line = TinyLine.Line;
        foreach (string name in (string[])["mistaken", "corrected"])
            await rig.Load(new Railway(name, line.Stations, line.Sections, line.Trains), "2030-06-10");

        await rig.Part<Tracker>().DiscardAsync(await rig.Part<Archive>().TimetableIdsAsync());

        Assert.Equal(3, (await rig.Part<Archive>().TimetableIdsAsync()).Count());
    }

    [Fact]
    public async Task A_late_copy_of_a_batch_does_not_undo_what_came_after_it_even_across_a_restart()
    {
        using var files = new Scratch();
        var declaring = new ReportBatch { Id = "first", Author = "test", Declarations = { Rig.Blocked("A", "B") } };
        await using (var first =
            await Rig.Start(settings: [$"Host:Data={files.PathOf("data")}", "Control:TransitionMinutes=0"]))
        {
            await first.Connection.SendAsync(declaring, Rig.Stop);
            await first.Step("7:55", new Clearance { Id = "block" });
        }

        await using var rig = await Rig.Bare($"Host:Data={files.PathOf("data")}");
        await rig.Connection.SendAsync(declaring, Rig.Stop);
        Assert.Empty((await rig.State()).Disruptions);

        await rig.Connection.SendAsync(new ReportBatch(declaring) { Author = "another" }, Rig.Stop);
        Assert.Single((await rig.State()).Disruptions);
    }

    [Fact]
    public async Task A_batch_on_which_the_tracker_fails_is_kept_out_of_the_journal_while_others_are_taken()
    {
        await using var rig = await Rig.Start();
        var poison = new ReportBatch { Author = "test", Clock = new() { Seconds = long.MaxValue } };
        var wordy = Note(new string('x', 2000));
        wordy.Instructions.AddRange(Enumerable.Repeat(new Instruction { Note = "a" }, 5000));

        var receipts = await rig.Part<Tracker>()
            .ReportAsync([Note("before"), poison, wordy, Note("after")], fromFeed: true);

        Assert.Equal([0, 1, 1, 0], receipts.Select(receipt => receipt.Refusals.Count));
        var lines = await rig.Part<Audit>().ReadAsync(new(SeesDuties: true), null, null);
        Assert.Equal(["after", "before"], lines.Select(line => line.Note));
        Assert.Equal(2, (await rig.Step("7:55")).Summary.Version);
    }

    [Fact]
    public async Task A_stream_that_is_refused_does_not_spoil_the_next_on_its_connection()
    {
        await using var rig = await Rig.Bare();

        // The server takes some 200 half-closed streams on one connection for a flood.
        for (int round = 0; round < 4; round++)
        {
            using var connection = rig.Host.Connect();
            for (int stream = 0; stream < 120; stream++)
            {
                var refusal = await Assert.ThrowsAsync<Grpc.Core.RpcException>(() =>
                    connection.SendAsync(Note("too soon"), Rig.Stop));
                Assert.True(
                    refusal.StatusCode == Grpc.Core.StatusCode.FailedPrecondition,
                    $"stream {stream}: {refusal.Status}");
            }
        }
    }

    private static ReportBatch Note(string text) =>
        new()
        {
            Author = "test",
            Note = text,
            Instructions = { new Instruction { Note = text } },
        };
}
