using RailOps.Feeds.InfoPlus;
using RailOps.Tests.Importing;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Feeds;

public sealed class InfoPlusTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    private Listener Listener => field ??= new(new InfoPlusAdapter(), _feed.Import());

    [Fact]
    public void The_exact_delay_is_a_forecast_until_the_train_has_left_and_an_older_message_is_dropped()
    {
        const string Late =
            "<ExacteVertrekVertraging>PT2M10S</ExacteVertrekVertraging>"
                + "<GedempteVertrekVertraging>PT0S</GedempteVertrekVertraging>";
        const string Moved =
            "<TreinVertrekSpoor"
                + " InfoStatus='Actueel'><SpoorNummer>2</SpoorNummer><SpoorFase>a</SpoorFase></TreinVertrekSpoor>";

        Assert.Equal(["out: B /08:13:10 @2"], Listener.Hear(Departure("06:05", Late + Moved)));
        Assert.Empty(Listener.Hear(Departure("06:04", "")));
        Assert.Equal(
            "out departed B 08:13:10 2",
            Listener.Hear(Departure("06:14", $"<TreinStatus>5</TreinStatus>{Late}{Moved}"))[0]);
    }

    [Fact]
    public void A_cancelled_departure_without_actual_stops_cancels_the_planned_ones() =>
        Assert.Equal(
            ["out: B /x, C x/x, D x/"],
            Listener.Hear(
                Departure(
                    "06:05",
                    $"<TreinVleugel>{Stops("Gepland", "c", "d")}</TreinVleugel><Wijziging>"
                        + "<WijzigingType>32</WijzigingType></Wijziging>")));

    [Fact]
    public void A_station_that_has_spoken_for_itself_is_not_cancelled_by_another()
    {
        Listener.Hear(Departure("06:04", "", due: "06:20").Replace(">b<", ">c<"));

        Assert.Equal(
            ["out: B /x"],
            Listener.Hear(
                Departure(
                    "06:05",
                    $"<TreinVleugel>{Stops("Gepland", "c")}</TreinVleugel><Wijziging><WijzigingType>32</WijzigingType>"
                        + "</Wijziging>")));
    }

    [Fact]
    public void A_shortened_train_loses_the_stops_that_are_no_longer_listed() =>
        Assert.Equal(
            ["out: D x/"],
            Listener.Hear(
                Departure(
                    "06:05", $"<TreinVleugel>{Stops("Gepland", "c", "d")}{Stops("Actueel", "c")}</TreinVleugel>")));

    [Theory]
    [InlineData("das", "2018-09-04", "1731", "gd - 9:10, ut 9:30 -", "1731: ut 09:30:56/")]
    [InlineData("das-cancelled", "2018-09-04", "6555", "ut - 15:30, htn 15:45 -", "6555: htn x/")]
    [InlineData("dvs-delay", "2018-09-04", "547", "rta - 13:13, gd 13:24 -", "547 departed rta 13:14:03")]
    [InlineData("dvs-cancelled", "2018-09-04", "1153", "gv - 14:23, dt 14:29 14:30, rtd 14:43 -",
        "1153: gv /x, dt x/x, rtd x/")]
    [InlineData("dvs-multiple-platforms", "2018-09-04", "2459", "shl - 15:12, ledn 15:28 -", "2459: shl /15:12")]
    [InlineData("dvs-not-realtime", "2018-09-04", "20209", "es - 10:32, gbr 10:40 -", "20209:")]
    [InlineData(
        "rit-cancelled",
        "2019-02-24",
        "3322",
        "pmo - 9:23, hn 9:34 9:37, hnk 9:40 -",
        "3322: pmo /09:33:24, hn 09:43:32/x, hnk x/")]
    [InlineData("rit-delay", "2019-02-23", "32218", "vl - 6:59, br 7:02 -", "32218: vl /07:02:14, br 07:05/")]
    public void Real_messages_are_understood(string file, string date, string train, string calls, string told)
    {
        var railway = Timetables.Of(
            [Run(train, [.. calls.Split(", ").Select(call => $"{call} -")])], date, "Europe/Amsterdam");

        Assert.Equal(
            told,
            new Listener(new InfoPlusAdapter(), railway)
                .Hear(File.ReadAllBytes(Places.Shared($"data/feeds/infoplus/{file}.xml.gz")))[0]);
    }

    public void Dispose() => _feed.Dispose();

    /// <summary>From Bjørk, or from the tiny line's Brook at the same time in UTC.</summary>
    internal static string Departure(string stamp, string content, string train = "2A01", string due = "06:11") =>
        $"""
            <m:Put xmlns:m="urn:messages:9" xmlns="urn:data:7">
            <ReisInformatieProductDVS TimeStamp="2030-06-03T{stamp}:00.000Z"><DynamischeVertrekStaat>
            <RitId>{train}</RitId><RitDatum>2030-06-03</RitDatum><RitStation><StationCode>b</StationCode></RitStation>
            <Trein><VertrekTijd InfoStatus="Gepland">2030-06-03T{due}:00.000Z</VertrekTijd>{content}</Trein>
            </DynamischeVertrekStaat></ReisInformatieProductDVS></m:Put>
            """;

    private static string Stops(string status, params string[] codes) =>
        $"<StopStations InfoStatus='{status}'>"
        + $"{string.Concat(codes.Select(code => $"<Station><StationCode>{code}</StationCode></Station>"))}"
        + "</StopStations>";
}
