using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using RailOps.Cluster;
using RailOps.Feeds;
using RailOps.Tests.Formats;
using RailOps.Tests.Room;
using static RailOps.Tests.Feeds.SiriJourneyTests;
using static RailOps.Tests.Live.Rig;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.Tests.Feeds;

/// <summary>SIRI through the gateway and the tracker into plans.</summary>
public sealed class LiveSiriTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("10:40:05")]
    [InlineData("11:05:00")]
    public async Task An_extra_journey_that_is_extended_reaches_its_new_end_before_or_after_it_has_left(string when)
    {
        string start = SiriTests.Stop("A", "AimedDeparture 11:00");
        string end = SiriTests.Stop("B", "AimedArrival 11:10");
        string[] further =
        [
            SiriTests.Stop("B", "AimedArrival 11:10", "AimedDeparture 11:11"),
            SiriTests.Stop("D", "AimedArrival 11:30", "ExpectedArrival 11:37"),
        ];

        await using var rig = await Replay(
            ("10:40:00", "77", Extra + SiriTests.Calls(start, end) + Complete),
            (when, "77", Extra + SiriTests.Calls([start, .. further]) + Complete));

        Assert.Equal("D 11:37 -", Calls(await rig.Plan(), "77")![^1]);
        Assert.Equal(
            (2, 0, 0),
            (await rig.State()).Feeds.Select(feed => (feed.Matched, feed.Unmatched, feed.Rejected)).Single());
    }

    [Fact]
    public async Task A_feed_that_matches_nothing_for_some_minutes_raises_an_alarm()
    {
        await using var rig =
            await Replay([.. Enumerable.Range(0, 5).Select(minute => ($"8:0{minute}:00", "ghost", ""))]);

        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var alarms = (await web.GetFromJsonAsync<JsonElement>($"{rig.Host.Http}api/status", Stop)).List("alarms");

        var alarm = Assert.Single(
            alarms, one => one.Text("text").Contains("none of its 4 messages in 4 min", StringComparison.Ordinal));
        Assert.Equal("alarm", alarm.Text("severity"));
    }

    [Fact]
    public async Task The_pages_of_a_reply_are_fetched_at_once_under_one_requestor_id()
    {
        int port = Servers.FreePort();
        using var server = new HttpListener { Prefixes = { $"http://127.0.0.1:{port}/" } };
        ConcurrentQueue<(string? Dataset, string? Requestor)> asked = [];
        string[] trains = ["up1", "up2", "down1"];
        server.Start();
        _ = Task.Run(Serve, Stop);

        await using var rig =
            await Start(null, Gateways.Feed("siri-et", $"http://127.0.0.1:{port}/et?datasetId=N", "Seconds=3600"));
        await rig.Feed(feed => feed is { Matched: 3, Warning: "" });

        Assert.Equal(3, asked.Count);
        Assert.True(Assert.Single(asked.Distinct()) is ("N", { Length: > 0 }));

        async Task Serve()
        {
            while (await server.GetContextAsync() is var call)
            {
                asked.Enqueue((call.Request.QueryString["datasetId"], call.Request.QueryString["requestorId"]));
                string more =
                    $"<ServiceDelivery><MoreData>{(asked.Count < trains.Length ? "true" : "false")}</MoreData>";
                string page = SiriTests.Delivery(trains[asked.Count - 1], "").Replace("<ServiceDelivery>", more);
                call.Response.Close(Encoding.UTF8.GetBytes(page), willBlock: false);
            }
        }
    }

    public void Dispose() => _scratch.Dispose();

    private async Task<Live.Rig> Replay(params (string Time, string Journey, string Content)[] messages)
    {
        string path = _scratch.PathOf("feed.jsonl");
        Recording.Append(
            path,
            from message in messages
            let sent = At(message.Time).ToDateTimeOffset()
            let text = SiriTests.Delivery(message.Journey, message.Content).Replace("2030-06-03T06:05:00Z", $"{sent:O}")
            select new RailOps.Feeds.Recorded(sent, Encoding.UTF8.GetBytes(text)));
        var rig = await Bare(Gateways.Feed("siri-et", path, "Speed=1e9"));
        await rig.Load(Checking.TinyLine.Line);
        await rig.Feed(feed => feed.Link == Link.Finished);
        return rig;
    }
}
