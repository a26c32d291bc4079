using System.Text;
using RailOps.Contracts;
using RailOps.Feeds;
using RailOps.Operations;
using RailOps.StateTracker;

namespace RailOps.Tests.Feeds;

/// <summary>
/// An adapter on one day of a railway, and what it has for the tracker in words. Times are on the service day.
/// </summary>
internal sealed class Listener
{
    private readonly IAdapter _adapter;
    private readonly MatchWatch _watch = new();
    private FeedBatchBuilder _builder;

    public Listener(IAdapter adapter, Railway railway)
    {
        Day = DayOf(railway);
        _adapter = adapter;
        _builder = new FeedBatchBuilder(new TrainLookup(Day), Status, _watch);
    }

    public OperatingDay Day { get; private set; }

    public FeedStatus Status { get; } = new();

    /// <summary>What the last message gave.</summary>
    public ReportBatch Batch { get; private set; } = new();

    public (long Matched, long Unmatched, long Rejected) Counts => (Status.Matched, Status.Unmatched, Status.Rejected);

    public static OperatingDay DayOf(Railway railway) =>
        OperatingDay.Alone(
            new LoadedTimetable("", railway, new(), TimeZoneInfo.FindSystemTimeZoneById(railway.TimeZone!)),
            railway.Date!.Value);

    public long At(string time) => Day.Instant(ServiceTime.Parse(time).Seconds).Seconds;

    public string[] Hear(string message) => Hear(Encoding.UTF8.GetBytes(message));

    /// <summary>Gives the day the trains that the last message added, as the tracker does.</summary>
    public void Admit()
    {
        var additions = new Additions(Day);
        Assert.All(Batch.Added, added => Assert.Null(additions.Take(added)));
        Day = new OperatingDay(
            additions.Key ?? Day.Key, new Dictionary<string, LoadedTimetable> { [""] = Day.Timetable });
        _builder = new FeedBatchBuilder(new TrainLookup(Day), Status, _watch);
    }

    public string[] Hear(byte[] message, string received = "12:00")
    {
        _builder.Read(_adapter, message, At(received));
        var batch = Batch = _builder.Empty().Batch;
        return
        [
            .. batch.Added.Select(added =>
                $"added {added.Train.Id}: {string.Join(", ", added.Calls.Where(call => !call.Passes).Select(Told))}"),
            .. batch.Reports.Select(seen =>
                ($"{seen.Train.Id} {seen.Kind.ToString().ToLowerInvariant()}"
                    + $" {seen.Station} {Clock(seen.Time)} {seen.Platform}").Trim()),
            .. batch.Updates.Select(update =>
                $"{update.Train.Id}: {string.Join(", ", update.Calls.Select(Told).Where(text => text.Contains(' ')))}"
                    .Trim()),
        ];
    }

    private string Clock(Google.Protobuf.WellKnownTypes.Timestamp? time) =>
        time is null ? "" : $"{new ServiceTime(Day.Seconds(time))}";

    // An x is an event that is cancelled.
    private string Told(CallUpdate call)
    {
        string times =
            $"{(call.ArrivalCancelled ? "x" : Clock(call.Arrival))}/"
                + $"{(call.DepartureCancelled ? "x" : Clock(call.Departure))}";
        return $"{call.Station}{(call.Visit > 1 ? $"#{call.Visit}" : "")}{(times == "/" ? "" : $" {times}")}"
            + $"{(call.Platform == "" ? "" : $" @{call.Platform}")}";
    }
}
