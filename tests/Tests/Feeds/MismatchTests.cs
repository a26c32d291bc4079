using System.Text;
using RailOps.Feeds;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Tests.Formats;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.Realtime;

namespace RailOps.Tests.Feeds;

/// <summary>A feed that matches next to nothing for some minutes says so.</summary>
public sealed class MismatchTests : IDisposable
{
    private readonly TinyGtfs _feed = new();
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Kinds => [.. FeedKind.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_kind_of_feed_notices(string kind)
    {
        string berths = _scratch.Save("area,from,to,station,event\nQ1,1,2,A,departure\n");
        var listener = new Listener(FeedKind.Find(kind)!.Adapter(new(null, null, berths)), _feed.Import());
        byte[] message = kind == "gtfs-rt"
            ? Feed(listener.At("8:00"), Trip("ghost"))
            : Encoding.UTF8.GetBytes(kind switch
            {
                "siri-et" => SiriTests.Delivery("ghost", ""),
                "infoplus" => InfoPlusTests.Departure("06:00", "", "ghost"),
                "network-rail" =>
                    """{"header":{"msg_type":"0001"},"body":{"train_id":"879Z99MA03","train_uid":"Z00001"}}""",
                _ => """{"CA_MSG":{"time":"1906696800000","area_id":"Q2","from":"1","to":"2","descr":"2A01"}}""",
            });

        string[] said = [.. Enumerable.Range(0, 4).Select(minute => Mismatch(listener, message, minute))];

        Assert.Equal(["", ""], said[..2]);
        Assert.StartsWith("none of its 3 messages in 3 min fit a train", said[3]);
    }

    [Fact]
    public void A_large_feed_that_finds_the_running_trains_is_sound_until_it_stops_finding_them()
    {
        var listener = new Listener(new RealtimeAdapter(), _feed.Import());
        var others = Enumerable.Range(0, 50).Select(number => Trip($"far{number}")).ToList();
        byte[] without = Feed(listener.At("8:00"), [.. others]);
        byte[] with = Feed(listener.At("8:00"), [.. others, Trip("out")]);

        var alarmed = Enumerable.Range(0, 20)
            .Where(minute => Mismatch(listener, minute is < 8 or > 16 ? with : without, minute) != "");

        Assert.Equal([13, 14, 15, 16], alarmed);
    }

    public void Dispose()
    {
        _feed.Dispose();
        _scratch.Dispose();
    }

    private static string Mismatch(Listener listener, byte[] message, int minute)
    {
        listener.Hear(message, $"8:{minute:00}");
        return listener.Status.Mismatch;
    }
}
