using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Feeds;

/// <summary>
/// Works out from a feed's recording when trains really came and went. Most feeds never say that an event has happened,
/// so a forecast counts if it still stood when its time came.
/// </summary>
/// <param name="dayOn">Gives the trains of a date, or null if none runs.</param>
public sealed class RecordedTimes(Func<DateOnly, OperatingDay?> dayOn, TimeZoneInfo zone, BerthFiles berths)
{
    /// <summary>What was forecast for a longer silence of the feed may not have come true.</summary>
    private const int LongestGap = 300;

    private const int MessagesTried = 100;

    /// <summary>Messages of the small hours are taken to be of the service day before.</summary>
    private static readonly TimeSpan Night = TimeSpan.FromHours(3);

    private readonly Dictionary<Key, ActualTime> _times = [];
    private readonly HashSet<Key> _reported = [];

    // These are the instants of the forecasts that have been given since the feed was last silent.
    private readonly Dictionary<Key, long> _forecasts = [];

    public IEnumerable<ActualTime> Times => _times.Values;

    /// <exception cref="InputException">The file cannot be read, or is of no known kind of feed.</exception>
    public void Read(string path)
    {
        var adapter = AdapterFor(path);
        FeedBatchBuilder? builder = null;
        DateOnly? date = null;
        long? latest = null;
        foreach (var (received, body) in Recording.Read(path))
        {
            if (received is not { } now)
                continue;
            if (latest is { } before && now.ToUnixTimeSeconds() - before > LongestGap)
                DropForecastsAfter(before);
            latest = now.ToUnixTimeSeconds();
            if (zone.DateAt(now - Night) is var today && today != date)
            {
                date = today;
                builder = dayOn(today) is { } day ? new(new TrainLookup(day), new FeedStatus()) : null;
            }

            if (builder is null)
                continue;
            builder.Read(adapter, body, latest.Value);
            Take(builder.Empty().Batch, builder.TrainLookup.Day, latest.Value);
        }

        DropForecastsAfter(latest ?? 0);
    }

    private void DropForecastsAfter(long instant)
    {
        foreach (var key in _forecasts.Where(forecast => forecast.Value > instant).Select(forecast => forecast.Key))
            _times.Remove(key);
        _forecasts.Clear();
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
        foreach (var (train, call) in batch.Updates.SelectMany(one => one.Calls, (one, call) => (one.Train, call)))
        {
            var key = new Key(day.Date, train.Id, call.Station, Math.Max(1, call.Visit), EventKind.Arrival);
            Forecast(key, call.Arrival?.Seconds, call.ArrivalCancelled, day);
            Forecast(key with { Kind = EventKind.Departure }, call.Departure?.Seconds, call.DepartureCancelled, day);
        }

        foreach (var report in batch.Reports)
        {
            var key = new Key(day.Date, report.Train.Id, report.Station, Math.Max(1, report.Visit), EventKind.Arrival);
            if (report.Kind is Kind.Arrived or Kind.Passed)
                Report(key, report.Time?.Seconds ?? now, day);
            if (report.Kind is Kind.Departed or Kind.Passed)
                Report(key with { Kind = EventKind.Departure }, report.Time?.Seconds ?? now, day);
        }
    }

    private void Forecast(Key key, long? instant, bool isCancelled, OperatingDay day)
    {
        if (_reported.Contains(key))
            return;
        if (isCancelled)
        {
            _times.Remove(key);
        }
        else if (instant is { } expected)
        {
            _times[key] = key.At(expected, day);
            _forecasts[key] = expected;
        }
    }

    private void Report(Key key, long instant, OperatingDay day)
    {
        _times[key] = key.At(instant, day);
        _reported.Add(key);
        _forecasts.Remove(key);
    }

    private readonly record struct Key(DateOnly Date, string Train, string Station, int Visit, EventKind Kind)
    {
        public ActualTime At(long instant, OperatingDay day) =>
            new(Date, Train, Station, Kind, day.Seconds(new() { Seconds = instant }));
    }
}
