using RailOps.Feeds;
using RailOps.Formats;
using RailOps.Importing.AsRun;
using RailOps.Learning;
using RailOps.Operations;
using RailOps.Tests.Feeds;
using RailOps.Tests.Importing;

namespace RailOps.Tests.Learning;

public sealed class AsRunTests : IDisposable
{
    private const string Header = "date,trip_id,stop_id,event,time\n";

    private readonly TinyGtfs _feed = new();

    public void Dispose() => _feed.Dispose();

    [Theory]
    [InlineData(Header + "2030-06-03,out,B,arrival,08:12:00\n")]
    [InlineData("Times of June\r\nTime;Event;Stop ID;Trip ID;Date\r\n\r\n8:12; Arr ;B1;2A01;20300603\r\n")]
    [InlineData(Header + "3.6.2030,OUT,Bjørk,A,8:12:00 AM\n2030-06-03,out,C,arrival,\n2030-06-03,out,A,arrival,7:55\n")]
    [InlineData(Header + "2030-06-03,out,B,arrival,08:12:00\n2030-06-03,out,B,arrival,08:11:00\n")]
    public void A_table_reads_alike_however_it_is_typed(string table)
    {
        var day = Read(table);

        Assert.Equal(["out B Arrival 08:12"], Seen(day));
        Assert.Equal(0, day.Unmatched);
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("date,trip_id,stop_id,time\n", "no column 'event'")]
    [InlineData(Header + "03/06/2030,out,B,arrival,8:12\n", "a date such as")]
    [InlineData(Header + "2030-06-03,out,B,left,8:12\n", "'arrival' or 'departure'")]
    [InlineData(Header + "2030-06-03,out,B,arrival,noon\n", "a time such as")]
    public void A_table_that_makes_no_sense_is_refused_with_its_name(string table, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(table)).Message;

        Assert.Contains("times.csv", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_clock_that_starts_again_at_midnight_goes_on_and_an_unknown_call_is_counted()
    {
        _feed.Run("night", "A 23:50", "B1 23:59", "C 24:15");

        var day = Read(Header + "2030-06-03,night,B,arrival,0:03\n2030-06-03,night,D,a,0:30\n2030-06-03,x,A,d,1:00\n");

        Assert.Equal(["night B Arrival 24:03"], Seen(day));
        Assert.Equal((2, "D"), (day.Unmatched, day.FirstUnmatched?.Stop));
    }

    [Fact]
    public void A_recording_gives_the_forecasts_that_stood_when_their_time_came()
    {
        var railway = _feed.Import();
        var zone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Oslo");
        var day = OperatingDay.Alone(new LoadedTimetable("", railway, new(), zone), TinyGtfs.Monday);
        string path = _feed.PathOf("feed.jsonl.gz");
        (string Time, int Delay)[] messages = [("8:06", 60), ("8:10", 240), ("8:15", 240), ("8:50", 0)];
        Recording.Append(path, messages.Select(one => Message(one.Time, one.Delay)));
        var recorded = new RecordedTimes(_ => day, zone, default);

        recorded.Read(path);

        // The feed was silent when the train was to be at Cedar and Dock.
        Assert.Equal(
            ["out B Arrival 08:14", "out B Departure 08:15"],
            Seen(new ActualDay(TinyGtfs.Monday, railway, recorded.Times)));

        RailOps.Feeds.Recorded Message(string time, int delay)
        {
            var sent = day.Origin.AddSeconds(ServiceTime.Parse(time).Seconds);
            return new(sent, Realtime.Feed(
                sent.ToUnixTimeSeconds(), Realtime.Trip(time == "8:50" ? "back" : "out", Realtime.Late("B1", delay))));
        }
    }

    private static IEnumerable<string> Seen(ActualDay day) =>
        from id in day.Trains.SelectMany(day.SeenOf)
        let row = day.Rows[id / 2]
        let time = new ServiceTime(day.Times[id])
        select $"{day.Railway.Trains[row.Train].Id} {row.Call.Station} {Events.KindOf(id)} {time}";

    private ActualDay Read(string table) =>
        new(TinyGtfs.Monday, _feed.Import(), AsRunFile.Read(_feed.Save(table, "times.csv")));
}
