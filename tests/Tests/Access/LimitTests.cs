using Grpc.Core;
using RailOps.Contracts;
using RailOps.Storage;
using RailOps.Tests.Live;
using RailOps.Tests.Room;
using static RailOps.Tests.Access.Callers;

namespace RailOps.Tests.Access;

public class LimitTests
{
    [Fact]
    public async Task A_flood_is_refused_while_other_callers_health_checks_and_steps_go_on()
    {
        await using var rig =
            await Rig.Start(settings: [.. Tokens, "Access:RequestsPerSecond=5", "Access:ChangesPerMinute=60000"]);

        var flooding = Task.WhenAll(Enumerable.Range(0, 150).Select(_ => rig.Call(SecretOf("viewer"), "api/status")));
        Assert.Equal(2, (await rig.Step("7:55")).Summary.Version);
        var flood = await flooding;

        var refused = flood.First(answer => (int)answer.StatusCode == 429);
        Assert.Equal(TimeSpan.FromSeconds(1), refused.Headers.RetryAfter?.Delta);
        Assert.InRange(flood.Count(answer => answer.IsSuccessStatusCode), 25, 149);
        Assert.Equal(200, await rig.Call(SecretOf("controller"), "api/status").Status());
        Assert.Equal(200, await rig.Call(SecretOf("viewer"), "health/ready").Status());
    }

    [Fact]
    public async Task Changes_have_a_limit_of_their_own()
    {
        await using var rig = await Rig.Start(settings: [.. Tokens, "Access:ChangesPerMinute=3"]);
        var notes = Enumerable
            .Range(0, 15)
            .Select(_ => rig.Call(SecretOf("controller"), "api/notes", new { note = "again" }).Status())
            .ToList();

        List<int> answered = [];
        await foreach (var note in Task.WhenEach(notes).Take(7).WithCancellation(Rig.Stop))
            answered.Add(await note);

        Assert.Equal([200, 200, 200, 429, 429, 429, 429], answered.Order());
        Assert.Equal(200, await rig.Call(SecretOf("controller"), "api/plan").Status());
    }

    [Fact]
    public async Task On_the_wall_clock_a_feed_that_calls_everything_urgent_starts_few_steps_and_none_is_left_out()
    {
        await using var rig = await Rig.Bare("Tracker:Clock=wall");
        await rig.Load(Checking.TinyLine.Line);

        List<Receipt> receipts = [];
        for (int batch = 0; batch < 100; batch++)
            receipts.Add(await rig.Connection.SendAsync(new() { Author = "test", Urgent = true }, Rig.Stop));

        Assert.Contains(receipts, receipt => receipt.Step == 0);
        var archive = rig.Part<Archive>();
        for (
            int looks = 0;
            (await archive.SituationAsync((await rig.State()).Step)).Snapshot.JournalEntry < receipts[^1].JournalEntry;
            looks++)
        {
            await Task.Delay(looks < 300 ? 100 : throw new TimeoutException("no step took the last batch"), Rig.Stop);
        }
    }

    [Fact]
    public async Task What_ifs_beyond_those_that_may_wait_are_refused()
    {
        await using var room = await RoomRig.Start(settings: "Room:TrialsWaiting=1");
        var whatIf = new
        {
            disruptions = new[] { new { type = "stationClosure", station = "Pennock", until = "9:00" } },
        };

        Task<Answer>[] asked;
        using (await room.Rig.Part<ControlRoom.Trying.Trials>().BeginAsync(Rig.Stop))
        {
            asked = [.. Enumerable.Range(0, 3).Select(_ => room.Post("what-if", whatIf))];
            Assert.Contains("others are trying plans out", (await await Task.WhenAny(asked)).Detail);
            Assert.Equal(2, (await room.RunUntil("8:01")).Summary.Version);
        }

        Assert.Equal([200, 200, 429], (await Task.WhenAll(asked)).Select(answer => answer.Status).Order());
    }

    [Fact]
    public async Task A_request_past_its_size_is_refused()
    {
        await using var rig = await Rig.Start();
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            DefaultRequestHeaders = { ExpectContinue = true },
        };
        using var body = new StringContent(new string(' ', 2 << 20), null, "application/json");

        Assert.Equal(413, await web.PostAsync(new Uri(rig.Host.Http, "api/notes"), body, Rig.Stop).Status());
        var batch = new ReportBatch { Author = "test", Note = new string('x', 9 << 20) };
        Assert.Contains(
            "8 MB",
            (await Assert.ThrowsAsync<RpcException>(() => rig.Connection.SendAsync(batch, Rig.Stop))).Status.Detail);
    }
}
