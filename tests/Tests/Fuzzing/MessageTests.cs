using System.Text;
using RailOps.Feeds;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Feeds.InfoPlus;
using RailOps.Feeds.NetworkRail;
using RailOps.Feeds.Siri;
using RailOps.Feeds.Stomp;
using RailOps.Tests.Feeds;
using RailOps.Tests.Formats;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.Realtime;
using static RailOps.Tests.Feeds.SiriTests;

namespace RailOps.Tests.Fuzzing;

public sealed class MessageTests : IDisposable
{
    private const long Eight = 1_906_696_800;

    private const string Smart = """
        {"BERTHDATA":[{"STEPTYPE":"B","FROMBERTH":"0010","TOBERTH":"0020","STANOX":"00200","EVENT":"A","PLATFORM":"2",
        "BERTHOFFSET":"-20","TD":"Q1"}]}
        """;

    private const string Corpus =
        """{"TIPLOCDATA":[{"STANOX":"00200","TIPLOC":"B","3ALPHA":" "},{"STANOX":"00300","TIPLOC":"C"}]}""";

    private const string Movements = """
        [{"CA_MSG":{"time":"1906697400000","area_id":"Q1","from":"0010","to":"0020","descr":"2A01"}},
        {"header":{"msg_type":"0001","msg_queue_timestamp":"1906696800000"},
         "body":{"train_id":"872A01MA03","train_uid":"out","origin_dep_timestamp":"1906700400000",
           "tp_origin_timestamp":"2030-06-03"}},
        {"header":{"msg_type":"0003","msg_queue_timestamp":"1906697500000"},
         "body":{"train_id":"872A01MA03","event_type":"DEPARTURE","loc_stanox":"00200",
           "actual_timestamp":"1906701100000","platform":" 2"}},
        {"header":{"msg_type":"0002","msg_queue_timestamp":"1906697600000"},
         "body":{"train_id":"872A01MA03","loc_stanox":"00300","dep_timestamp":"1906701600000"}},
        {"header":{"msg_type":"0007"},"body":{"train_id":"872A01MA03","revised_train_id":"875Z00MA03"}}]
        """;

    private readonly TinyGtfs _feed = new();
    private readonly Scratch _files = new();

    private Railway Railway => field ??= _feed.Import();

    public void Dispose()
    {
        _feed.Dispose();
        _files.Dispose();
    }

    [Fact]
    public void GTFS_Realtime() =>
        Fuzzer.Run(
            Feed(
                Eight,
                Trip("out", Late("A", 300), Skipped("B1"), Due("C", Eight + 1500)),
                Trip(TripDescriptor.Types.Relationship.New, "77", Due("A", Eight), Due("C", Eight + 900))),
            1000,
            bytes => Hear(new RealtimeAdapter(), bytes));

    [Fact]
    public void GTFS_Realtime_trip_modifications() =>
        Fuzzer.Run(
            Feed(
                Eight,
                TripModificationTests.Modifications("out", TripModificationTests.Replacing(20, 30, "B2")),
                TripModificationTests.ShapeThrough((60, 10), (60, 10.1), (60, 10.3)),
                TripModificationTests.Modified("out", Late("D", 300))),
            500,
            bytes => Hear(new RealtimeAdapter(), bytes));

    [Fact]
    public void SIRI() => Fuzzer.Run(
        Delivery(
            "out",
            $"<RecordedCalls><RecordedCall>{Stop("A", "ActualDeparture 08:02")}</RecordedCall></RecordedCalls>" + Calls(
                Stop("B1", "AimedArrival 08:10", "ExpectedArrival 08:12", "ExpectedDeparture 08:13")
                    + "<Order>2</Order>",
                Stop("C", "ExpectedArrival 08:20") + "<DepartureStatus>cancelled</DepartureStatus>")),
        600,
        bytes => Hear(new SiriAdapter(), bytes));

    [Fact]
    public void InfoPlus() => Fuzzer.Run(
        InfoPlusTests.Departure(
            "06:05", "<TreinStatus>5</TreinStatus><ExacteVertrekVertraging>PT2M10S</ExacteVertrekVertraging>"
                + "<TreinVertrekSpoor InfoStatus='Actueel'><SpoorNummer>2</SpoorNummer></TreinVertrekSpoor>"
                + "<Wijziging><WijzigingType>34</WijzigingType></Wijziging>"),
        600,
        bytes => Hear(new InfoPlusAdapter(), bytes));

    [Fact]
    public void Describers_and_movements()
    {
        var smart = _files.Save(Smart, "smart.json");
        var corpus = _files.Save(Corpus);
        Fuzzer.Run(Movements, 600, bytes => Hear(new NetworkRailAdapter(smart, corpus, null), bytes));
    }

    [Fact]
    public void The_maps_of_a_describer()
    {
        byte[] movements = Encoding.UTF8.GetBytes(Movements);
        Fuzzer.Run(Smart, 500, bytes => Hear(new NetworkRailAdapter(_files.Save(bytes), null, null), movements));
        Fuzzer.Run(Corpus, 200, bytes => Hear(new NetworkRailAdapter(null, _files.Save(bytes), null), movements));
        Fuzzer.Run(
            "area,from,to,station,event,platform,offset\nQ1,0010,0020,B,pass,2,30\n",
            200,
            bytes => Hear(new NetworkRailAdapter(null, null, _files.Save(bytes)), movements));
    }

    [Fact]
    public void STOMP() =>
        Fuzzer.Run("MESSAGE\nack:a\\cb\ncontent-length:3\n\na\0b\0\nERROR\r\nmessage:no\r\n\r\n\0", 600, bytes =>
        {
            var reader = new StompReader(new MemoryStream(bytes));
            try
            {
                reader.ReadAsync(default).GetAwaiter().GetResult();
                reader.ReadAsync(default).GetAwaiter().GetResult();
            }
            catch (IOException broken)
            {
                throw new BadMessageException(broken.Message);
            }
        });

    // A gateway survives any exception of an adapter, but can give no clear reason for one that it did not expect.
    private void Hear(IAdapter adapter, byte[] message)
    {
        var listener = new Listener(adapter, Railway);
        listener.Hear(message);
        Assert.DoesNotContain("could not be read", listener.Status.LastRejected);
        adapter.TimeOf(message, TimeZoneInfo.Utc);
        if (listener.Status.Rejected > 0)
            throw new BadMessageException(listener.Status.LastRejected);
    }
}
