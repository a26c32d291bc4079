using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>Works out from a feed's recording when trains really came and went.</summary>
/// <param name="dayOn">Gives the trains of a date, or null if none runs.</param>
public sealed class RecordedTimes(Func<DateOnly, OperatingDay?> dayOn, TimeZoneInfo zone, BerthFiles berths)
{
    /// <summary>Most feeds never say that an event has happened. A forecast that stood until this near counts.</summary>
    private const int NearEnough = 60;

    private const int MessagesTried = 100;

    /// <summary>Messages of the small hours are taken to be of the service day before.</summary>
    private static readonly TimeSpan Night = TimeSpan.FromHours(3);

    private readonly Dictionary<(DateOnly, string, string, int, EventKind), Heard> _events = [];

    public IEnumerable<ActualTime> Times =>
        _events.Values.Where(heard => heard.IsReport || heard.Ahead <= NearEnough).Select(heard => heard.Time);

    /// <exception cref="InputException">The file cannot be read, or is of no known kind of feed.</exception>
    public void Read(string path)
    {
        var adapter = AdapterFor(path);
        FeedBatchBuilder? builder = null;
        DateOnly? date = null;
        foreach (var (received, body) in Recording.Read(path))
        {
            if (received is not { } now)
                continue;
            if (zone.DateAt(now - Night) is var today && today != date)
            {
                date = today;
                builder = dayOn(today) is { } day ? new(new TrainLookup(day), new FeedStatus()) : null;
            }

            if (builder is null)
                continue;
            builder.Read(adapter, body, now.ToUnixTimeSeconds());
            Take(builder.Empty().Batch, builder.TrainLookup.Day, now.ToUnixTimeSeconds());
        }
    }

    private IAdapter AdapterFor(string path)
    {
        var first = Recording.Read(path).Take(MessagesTried).ToList();
        return FeedKind.All.Where(kind => !kind.NeedsBerths).Select(kind => kind.Adapter(berths))
            .FirstOrDefault(adapter => first.Exists(message => Understands(adapter, message)))
            ?? throw new InputException(path, $"it holds no message of a known kind of feed: {FeedKind.AllNames}");
    }

    private bool Understands(IAdapter adapter, Recorded message)
    {
        try
        {
            return adapter.TimeOf(message.Body, zone) is not null;
        }
        catch (BadMessageException)
        {
            return false;
        }
    }

    private void Take(ReportBatch batch, OperatingDay day, long now)
    {
        foreach (var update in batch.Updates)
        {
            foreach (var call in update.Calls)
            {
                Note(update.Train, call.Station, call.Visit, EventKind.Arrival, call.Arrival?.Seconds, false);
                Note(update.Train, call.Station, call.Visit, EventKind.Departure, call.Departure?.Seconds, false);
            }
        }

        foreach (var report in batch.Reports)
        {
            long time = report.Time?.Seconds ?? now;
            if (report.Kind is TrainReport.Types.Kind.Arrived or TrainReport.Types.Kind.Passed)
                Note(report.Train, report.Station, report.Visit, EventKind.Arrival, time, true);
            if (report.Kind is TrainReport.Types.Kind.Departed or TrainReport.Types.Kind.Passed)
                Note(report.Train, report.Station, report.Visit, EventKind.Departure, time, true);
        }

        void Note(TrainRun train, string station, int visit, EventKind kind, long? instant, bool isReport)
        {
            var key = (day.Date, train.Id, station, Math.Max(1, visit), kind);
            if (instant is not { } known || (!isReport && _events.GetValueOrDefault(key)?.IsReport == true))
                return;
            var time = new ActualTime(day.Date, train.Id, station, kind, day.Seconds(new() { Seconds = known }));
            _events[key] = new Heard(time, isReport, known - now);
        }
    }

    /// <param name="Ahead">The seconds by which the event lay ahead when it was last told of.</param>
    private sealed record Heard(ActualTime Time, bool IsReport, long Ahead);
}
