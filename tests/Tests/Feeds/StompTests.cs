using System.Net;
using System.Net.Sockets;
using System.Text;
using RailOps.Feeds.Stomp;
using RailOps.Hosting;
using static RailOps.Tests.Live.Rig;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.Tests.Feeds;

/// <summary>Against a broker whose every byte the test decides.</summary>
public sealed class StompTests : IDisposable
{
    private const string Connected = "CONNECTED\nversion:1.2\nheart-beat:0,0\n\n\0";

    private readonly TcpListener _broker = new(IPAddress.Loopback, 0);

    public StompTests() => _broker.Start();

    private string Address => $"stomp://{_broker.LocalEndpoint}";

    [Fact]
    public async Task Frames_are_whole_however_the_reads_fall_and_a_length_counts_bytes()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            "\n\r\nMESSAGE\r\nack:a\\cb\\\\c\r\nack:second\r\n\r\n[1,\n2]\0\n\nMESSAGE\ncontent-length:7\n\n"
                + "ø\0€\0\0MESSAGE\n\n\0");
        var reader = new StompReader(new Trickle(bytes));

        var first = await reader.ReadAsync(Stop);
        var second = await reader.ReadAsync(Stop);
        var third = await reader.ReadAsync(Stop);

        Assert.Equal(("MESSAGE", "a:b\\c"), (first.Command, first["ack"]));
        Assert.Equal(
            ["[1,\n2]", "ø\0€\0", ""],
            new[] { first, second, third }.Select(frame => Encoding.UTF8.GetString(frame.Body!)));
        await Assert.ThrowsAsync<IOException>(() => reader.ReadAsync(Stop));
    }

    [Fact]
    public async Task A_body_past_the_limit_is_dropped_and_the_next_frame_read()
    {
        var reader = new StompReader(
            new MemoryStream(
                [
                    .. new StompFrame("MESSAGE", [], new byte[StompReader.LongestBody + 1]).ToBytes(),
                    .. "RECEIPT\n\n\0"u8,
                ]));

        Assert.Null((await reader.ReadAsync(Stop)).Body);
        Assert.Equal("RECEIPT", (await reader.ReadAsync(Stop)).Command);
    }

    [Fact]
    public async Task While_nothing_can_be_handled_heart_beats_go_on_and_nothing_is_acknowledged()
    {
        await using var rig = await Bare(Gateways.Feed("network-rail", Address, "HeartBeatSeconds=0.05", "User=north"));
        using var client = await _broker.AcceptTcpClientAsync(Stop);
        var stream = client.GetStream();
        var reader = new StompReader(client.GetStream());
        var greeting = await reader.ReadAsync(Stop);
        await Send(client, "CONNECTED\nversion:1.2\nheart-beat:0,100\n\n\0");
        StompFrame[] subscriptions = [await reader.ReadAsync(Stop), await reader.ReadAsync(Stop)];

        // Without a timetable the message has to wait.
        await Send(client, "MESSAGE\nack:first\n\n[{\"CT_MSG\":{}}]\0");
        byte[] beats = new byte[8];
        await stream.ReadExactlyAsync(beats, Stop);
        await rig.Load(Checking.TinyLine.Line);
        await rig.Step("7:50");
        var acknowledgement = await reader.ReadAsync(Stop);

        Assert.Equal(("north-test", "50,50"), (greeting["client-id"], greeting["heart-beat"]));
        Assert.Equal(
            ["north-test-/topic/TD_ALL_SIG_AREA", "north-test-/topic/TRAIN_MVT_ALL_TOC"],
            subscriptions.Select(one => one["activemq.subscriptionName"]));
        Assert.Equal("\n\n\n\n\n\n\n\n"u8.ToArray(), beats);
        Assert.Equal(("ACK", "first"), (acknowledgement.Command, acknowledgement["id"]));
    }

    [Fact]
    public async Task A_silent_broker_and_a_refused_reconnection_are_left_and_tried_again_but_a_refused_login_is_not()
    {
        Environment.SetEnvironmentVariable("STOMP_TEST_SECRET", "hunter-two");
        await using var rig = await Start(
            null,
            Gateways.Feed(
                "network-rail", Address, "HeartBeatSeconds=0.05", "User=north", "Password=${STOMP_TEST_SECRET}"));
        string[] answers =
        [
            Connected.Replace("0,0", "50,0"),
            "ERROR\nmessage:Client: north already connected from login host\n\n\0",
            "ERROR\nmessage:User name [north] or password hunter-two is invalid.\n\n\0",
        ];
        foreach (string answer in answers)
        {
            using var client = await _broker.AcceptTcpClientAsync(Stop);
            Assert.Equal("hunter-two", (await new StompReader(client.GetStream()).ReadAsync(Stop))["passcode"]);
            await Send(client, answer);

            // It ends only once the gateway has closed its side.
            await client.GetStream().CopyToAsync(Stream.Null, Stop);
        }

        var status = await rig.Feed(feed => feed.Link == Link.Stopped);
        Assert.Equal("the server says: User name [north] or password *** is invalid.", status.Fault);
        Assert.False(_broker.Pending());
    }

    [Fact]
    public async Task Two_feeds_on_one_account_are_different_clients_and_may_not_be_made_the_same()
    {
        string[] first = Gateways.Feed("network-rail", Address, "User=north");
        string[] both = [.. first, .. first.Select(setting => setting.Replace("Feeds:test", "Feeds:second"))];
        await using var rig = await Bare(both);
        using TcpClient one = await _broker.AcceptTcpClientAsync(Stop);
        using TcpClient other = await _broker.AcceptTcpClientAsync(Stop);

        var greetings = await Task.WhenAll(
            new[] { one, other }.Select(client => new StompReader(client.GetStream()).ReadAsync(Stop)));
        var error = await Assert.ThrowsAsync<SettingException>(() =>
            Bare([.. both, "Feeds:test:ClientId=north-second"]));

        Assert.Equal(["north-second", "north-test"], greetings.Select(greeting => greeting["client-id"]).Order());
        Assert.Contains("has the same at that broker; give each its own", error.Message);
    }

    [Fact]
    public async Task A_header_that_is_not_text_is_left_out_and_its_frame_kept()
    {
        var reader = new StompReader(new MemoryStream(Encoding.Latin1.GetBytes("MESSAGE\nplace:Bjørk\nack:1\n\n[]\0")));

        var frame = await reader.ReadAsync(Stop);

        Assert.Equal([("ack", "1")], frame.Headers);
        Assert.Equal("[]"u8.ToArray(), frame.Body);
    }

    public void Dispose() => _broker.Dispose();

    private static ValueTask Send(TcpClient client, string text) =>
        client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(text), Stop);

    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..1], cancellationToken);
    }
}
