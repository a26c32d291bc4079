using System.Text;
using RailOps.Feeds;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Feeds.NetworkRail;
using RailOps.Feeds.Siri;
using RailOps.Tests.Formats;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.SiriTests;

namespace RailOps.Tests.Feeds;

/// <summary>A message's text is read as it was written, or the message is rejected.</summary>
public sealed class FeedTextTests : IDisposable
{
    private readonly TinyGtfs _feed = new();
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("utf-8", "UTF-8", false, true)]
    [InlineData("utf-8", "utf-16", false, true)]
    [InlineData("utf-8", "ISO-8859-1", true, true)]
    [InlineData("utf-16", "UTF-8", true, true)]
    [InlineData("iso-8859-1", "ISO-8859-1", false, true)]
    [InlineData("iso-8859-1", "UTF-8", false, false)]
    [InlineData("iso-8859-1", "us-ascii", false, false)]
    [InlineData("utf-16", "UTF-16", false, false)]
    [InlineData("utf-8", "runes", false, false)]
    public void XML_is_in_the_encoding_that_its_mark_or_its_declaration_says(
        string written, string declared, bool marked, bool isRead)
    {
        var listener = new Listener(new SiriAdapter(), _feed.Import());
        var encoding = Encoding.GetEncoding(written);
        string xml = Delivery("Bjørk", "").Replace("UTF-8", declared);

        listener.Hear([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(xml)]);

        Assert.Equal(isRead ? "there is no train 'Bjørk' of 2030-06-03" : "", listener.Status.LastUnmatched);
        Assert.Equal(isRead ? 0 : 1, listener.Status.Rejected);
    }

    [Fact]
    public void JSON_that_is_not_UTF_8_is_rejected()
    {
        var listener = new Listener(new NetworkRailAdapter(null, null, null), _feed.Import());

        listener.Hear(Encoding.Latin1.GetBytes("[\n{\"CT_MSG\":{\"area_id\":\"ø\"}}]"));

        Assert.StartsWith("line 2: this line is not UTF-8 text", listener.Status.LastRejected);
    }

    [Fact]
    public void An_entity_that_is_not_UTF_8_is_rejected_and_the_others_are_used()
    {
        var listener = new Listener(new RealtimeAdapter(), _feed.Import());
        byte[] message =
            Realtime.Feed(listener.At("7:55"), Realtime.Trip("Bj?rk"), Realtime.Trip("fast", Realtime.Late("D", 60)));
        message[message.AsSpan().IndexOf("?rk"u8)] = 0xF8;

        Assert.Equal(["fast: D 09:22/"], listener.Hear(message));
        Assert.Equal((1, 0, 1), listener.Counts);
    }

    [Fact]
    public void A_recording_gives_back_every_byte_even_after_a_crash_inside_a_character()
    {
        string path = _scratch.PathOf("feed.jsonl");
        byte[][] bodies =
            [Encoding.UTF8.GetBytes("Bjørk \u0085\uFFFD"), Encoding.Latin1.GetBytes("Bjørk"), [0, 1, 0xFF]];
        var messages = bodies.Select(body => new RailOps.Feeds.Recorded(DateTimeOffset.UnixEpoch, body)).ToList();
        byte[] torn = [.. "{\"text\":\"Bj"u8, 0xC3];
        Recording.Append(path, messages);
        File.AppendAllBytes(path, [(byte)'\n', .. torn]);
        Recording.Begin(path);
        Recording.Append(path, messages);

        Assert.Equal([.. bodies, torn, .. bodies], Recording.Read(path).Select(message => message.Body.ToArray()));
    }

    [Fact]
    public void Frames_that_an_editor_has_saved_as_UTF_16_replay()
    {
        string path = _scratch.Save(Encoding.Unicode.GetBytes("\uFEFF[{\"a\":\"ø\"}]\r\n[{}]\r\n"), "frames.jsonl");

        Assert.Equal(
            ["[{\"a\":\"ø\"}]", "[{}]"],
            Recording.Read(path).Select(message => Encoding.UTF8.GetString(message.Body.Span)));
    }

    public void Dispose()
    {
        _feed.Dispose();
        _scratch.Dispose();
    }
}
