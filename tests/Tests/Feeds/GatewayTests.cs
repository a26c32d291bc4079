using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using NetMQ;
using NetMQ.Sockets;
using RailOps.Cluster;
using RailOps.Feeds.Stomp;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Tests.Formats;
using RailOps.Tests.Room;
using static RailOps.Tests.Live.Rig;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.Tests.Feeds;

/// <summary>Each kind of source over a real socket, which is cut off and restored.</summary>
public sealed class GatewayTests(ServerFixture servers, BrowserFixture browser) : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task What_a_broker_gets_while_the_gateway_is_cut_off_still_reaches_the_tracker()
    {
        var broker = new Uri((await servers.Get()).Stomp);
        string topic = $"/topic/{Guid.NewGuid():N}";
        string map = _scratch.Save("from,to,station,event,offset\nA1,AB,Aston,departure,\nAB,B1,Brook,arrival,90");
        using var cable = new Relay(broker.Port);
        using var describer = await StompConnection.OpenAsync(StompLogin.At(broker), Stop);
        await using var rig = await Start(
            null,
            Gateways.Feed(
                "describer", $"{new UriBuilder(broker) { Port = cable.Port }}", $"Berths={map}", $"Topics={topic}"));
        await rig.Feed(feed => feed.Link == Link.Connected);
        await rig.Step("8:02");

        await Publish("not JSON", Step("A1", "AB", "8:01"));
        await rig.Feed(feed => feed is { Matched: 1, Rejected: 1 });
        cable.Cut();
        await rig.Feed(feed => feed.Link == Link.Down);
        await rig.Step("8:11");
        await Publish(Step("AB", "B1", "8:11"));
        cable.Restore();
        await rig.Feed(feed => feed is { Matched: >= 2, Link: Link.Connected });

        // The arrival is reckoned to follow its step by a minute and a half.
        await rig.Step("8:12");
        Assert.Equal(["A - 8:01"], await rig.Progress("up1"));
        await rig.Step("8:13");
        Assert.Equal(["A - 8:01", "B 8:12:30 -"], await rig.Progress("up1"));

        Task Publish(params string[] bodies) =>
            describer.SendAsync(
                bodies.Select(body => new StompFrame("SEND", [("destination", topic)], Encoding.UTF8.GetBytes(body))),
                Stop);

        static string Step(string from, string to, string time) =>
            JsonSerializer.Serialize(
                new[] { new { CA_MSG = new { time = $"{At(time).Seconds}000", from, to, descr = "up1" } } });
    }

    [Fact]
    public async Task A_ZeroMQ_publisher_is_heard_again_once_it_is_back()
    {
        using var publisher = new PublisherSocket();
        using var cable = new Relay(publisher.BindRandomPort("tcp://127.0.0.1"));
        await using var rig = await Start(
            null,
            Gateways.Feed("infoplus", $"tcp://127.0.0.1:{cable.Port}", "HeartBeatSeconds=0.05", "Topics=/RIG/DVS"));

        await rig.Feed(feed => feed.Matched > 0, () => Publish("07:50", "PT5M"));
        Assert.Equal("B 8:10 8:17", Calls(await rig.Step("7:51"), "up1")![1]);
        cable.Cut();
        long before = (await rig.Feed(feed => feed.Link == Link.Down)).Matched;
        cable.Restore();
        await rig.Feed(feed => feed.Matched > before && feed.Link == Link.Connected, () => Publish("07:51", "PT1M"));
        Assert.Equal("B 8:10 8:13", Calls(await rig.Step("7:52"), "up1")![1]);

        void Publish(string stamp, string delay) =>
            publisher
                .SendMoreFrame("/RIG/DVSInterface4")
                .SendFrame(
                    OutputFile.Packed(packed =>
                        packed.Write(
                            Encoding.UTF8.GetBytes(
                                InfoPlusTests.Departure(
                                    stamp,
                                    $"<ExacteVertrekVertraging>{delay}</ExacteVertrekVertraging>",
                                    "up1",
                                    "08:12")))));
    }

    [Fact]
    public async Task A_polled_feed_outlasts_bad_answers_and_an_outage_and_its_recording_replays_to_the_same_plan()
    {
        Environment.SetEnvironmentVariable("POLL_TEST_KEY", "open-sesame");
        int port = Servers.FreePort();
        string recording = _scratch.PathOf("feed.jsonl.gz");
        byte[] answer = Realtime.Feed(
            At("7:50").Seconds, Realtime.Trip("up1", Realtime.Late("A", 300)), Realtime.Trip("<b>ghost</b>"));
        using var server = new HttpListener { Prefixes = { $"http://127.0.0.1:{port}/" } };
        using var cable = new Relay(port);
        server.Start();
        _ = Task.Run(Serve, Stop);
        await using var rig = await Start(
            null,
            Gateways.Feed(
                "gtfs-rt", $"http://127.0.0.1:{cable.Port}/", "Headers:X-Api-Key=${POLL_TEST_KEY}",
                $"Record={recording}"));

        await rig.Feed(feed => feed.Matched > 0);
        answer = "<html>Key open-sesame is over its quota</html>"u8.ToArray();
        await rig.Feed(feed => feed.Rejected > 0);
        cable.Cut();
        long matched = (await rig.Feed(feed => feed.Link == Link.Down)).Matched;
        Assert.Equal("A - 8:05", Calls(await rig.Step("7:51"), "up1")![0]);
        await using (var screen = await Screen.Open(browser, rig.Host.Http))
        {
            await screen.Shows("#alarms", "Feed test gives nothing");
            await screen.Shows(".feed", $"{matched} matched · {matched} unmatched");
            await screen.Shows(".feed", "there is no train '<b>ghost</b>'");
        }

        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var setAside = (await web.GetFromJsonAsync<JsonElement>($"{rig.Host.Http}api/set-aside?feed=test", Stop))[0];
        Assert.Equal("it is text, where the binary form of GTFS-Realtime is needed", setAside.Text("reason"));
        Assert.Equal("<html>Key *** is over its quota</html>", setAside.Text("text"));

        answer = Realtime.Feed(At("7:51").Seconds, Realtime.Trip("up1", Realtime.Late("A", 120)));
        cable.Restore();
        await rig.Feed(feed => feed.Matched > matched);
        string[] calls = Calls(await rig.Step("7:52"), "up1")!;
        cable.Cut();
        Assert.Equal("A - 8:02", calls[0]);

        // The recording has the wall clock's times, and the railway's are years ahead.
        var recorded = RailOps.Feeds.Recording.Read(recording)
            .Select(message => message with { Received = At("7:52").ToDateTimeOffset() });
        RailOps.Feeds.Recording.Append(_scratch.PathOf("again.jsonl"), recorded);
        await using var replay = await Bare(Gateways.Feed("gtfs-rt", _scratch.PathOf("again.jsonl")));
        await replay.Load(Checking.TinyLine.Line);
        await replay.Feed(feed => feed.Link == Link.Finished);
        Assert.Equal(calls, Calls(await replay.Plan(), "up1"));

        async Task Serve()
        {
            while (await server.GetContextAsync() is var call)
            {
                call.Response.StatusCode = call.Request.Headers["X-Api-Key"] == "open-sesame" ? 200 : 401;
                call.Response.Close(answer, willBlock: false);
            }
        }
    }

    [Theory]
    [InlineData("Feeds:test:Kind: must be one of gtfs-rt, siri-et,", "gtfs", "http://127.0.0.1:9")]
    [InlineData("Feeds:test:Source: must begin with http://", "gtfs-rt", "ftp://user:secret@127.0.0.1")]
    [InlineData(
        "Feeds:test:Source: the environment has no NO_SUCH_KEY", "gtfs-rt", "http://127.0.0.1:9/?key=${NO_SUCH_KEY}")]
    [InlineData("Feeds:test:Berths: a describer needs its berth map", "describer", "stomp://127.0.0.1:9")]
    [InlineData("nothing.pb: cannot read it: there is no such file", "gtfs-rt", "nothing.pb")]
    public async Task A_wrong_setting_is_named(string message, string kind, string source) =>
        Assert.StartsWith(
            message,
            (await Assert.ThrowsAsync<SettingException>(() => Bare(Gateways.Feed(kind, source)))).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("{\"format\":\"railops.railway/1\"}", "it is not a recording")]
    [InlineData("{\"format\":\"railops.recording/2\"}", "it needs a newer RailOps")]
    public async Task Nothing_is_recorded_into_a_file_of_another_format(string content, string cause)
    {
        string path = _scratch.Save(content);
        string[] feed = Gateways.Feed("gtfs-rt", "http://127.0.0.1:9", $"Record={path}");

        var error = await Assert.ThrowsAsync<SettingException>(() => Bare(feed));

        Assert.Contains($"{path}: {cause}", error.Message);
        Assert.Equal(content, File.ReadAllText(path));
    }

    public void Dispose() => _scratch.Dispose();
}
