using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Feeds;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Feeds.Siri;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using RailOps.StateTracker;

namespace RailOps.Cli.Live;

/// <summary>
/// One message of GTFS-Realtime or SIRI-ET as the state of a railway, by the adapters and the rules of the live loop.
/// </summary>
internal sealed class FeedSnapshot
{
    /// <summary>A train may run this late and still be out.</summary>
    private const int Lateness = 2 * 3600;

    private readonly Document _file;
    private readonly Timestamp _now;
    private readonly ReportBatch _batch;
    private readonly Dictionary<string, LoadedTimetable> _timetables;
    private readonly List<string> _warnings = [];
    private readonly List<string> _notAdded;

    /// <param name="feed">Gives the trains of the day before, if any are still out.</param>
    /// <exception cref="InputException">The file cannot be used, or is of another day.</exception>
    public FeedSnapshot(string path, Railway railway, TimetableImport? feed, LearnedRailway? learned)
    {
        _file = InputFile.Read(path);
        var zone = LoadedTimetable.ZoneOf(
            railway.Name,
            railway.TimeZone ?? throw new InputException(path, "the railway has no timezone to read it in"));
        _now = new Timestamp
        {
            Seconds = Guarded(() => NewAdapter().TimeOf(_file.Bytes, zone))
                ?? throw new InputException(path, "it does not say when it was made"),
        };
        var date = railway.Date ?? zone.DateAt(_now.ToDateTimeOffset());
        long seconds = _now.Seconds - zone.StartOf(date).ToUnixTimeSeconds();
        if (seconds < 0 || seconds > Math.Max(24 * 3600, railway.Timetable.Rows.Max(row => row.Arrival) + Lateness))
        {
            throw new InputException(
                path,
                $"it was made at {TimeZoneInfo.ConvertTime(_now.ToDateTimeOffset(), zone):yyyy-MM-dd HH:mm} in"
                    + $" {zone.Id}, which is not"
                    + $" on the service day {date:O}"
            );
        }

        var key = new DayKey { Timetable = "today", ServiceDate = date.Text(), OriginDate = date.Text() };
        _timetables = new() { [key.Timetable] = new(key.Timetable, railway, new(), zone) { Learned = learned } };
        if (seconds < 12 * 3600 && (feed is null ? null : feed.On(date.AddDays(-1))?.Railway) is { } before)
            key.Carried.AddRange(StillOut(_timetables["before"] = new("before", before, new(), zone), railway, date));

        // The trains that the feed adds must be in the day before anything can be said of them.
        var day = new OperatingDay(key, _timetables);
        var additions = (Additions?)null;
        (_batch, Status) = Harvest(day);
        var refused = _batch.Added
            .Select(added => (added.Train.Id, Refusal: (additions ??= new(day)).Take(added))).ToList();
        if (additions?.Key is { } wider)
        {
            day = new OperatingDay(wider, _timetables);
            (_batch, Status) = Harvest(day);
        }

        _notAdded =
        [
            .. refused.Where(one => one.Refusal is not null)
                .Select(one => $"train {one.Id} cannot be added: {one.Refusal!.Cause}"),
        ];
        Day = day;
    }

    public OperatingDay Day { get; }

    public FeedStatus Status { get; private set; }

    public ServiceTime Now => new(Day.Seconds(_now));

    public IEnumerable<string> Warnings => _warnings.Concat(_notAdded).Select(warning => $"{_file.Name}: {warning}");

    /// <param name="given">Adds its disruptions, delays, pins and policy.</param>
    public BatchScenario With(Scenario given, bool shadow)
    {
        var (day, batch) = (Day, _batch);

        // The way of a diversion depends on the policy, which could not be read before the day had all its trains.
        if (batch.Updates.Any(update => update.Diversion.Count > 0))
        {
            var byPolicy = _timetables.ToDictionary(one => one.Key, one => one.Value with { Policy = given.Policy });
            day = new OperatingDay(day.Key, byPolicy);
            (batch, Status) = Harvest(day);
        }

        var state = BatchScenario.Of(day, batch, _now, given, shadow);
        _warnings.InsertRange(0, state.Doubts);
        return state;
    }

    // A header of GTFS-Realtime that is 60 bytes long also begins with a line end and a bracket, but no name follows
    // them.
    private IAdapter NewAdapter() =>
        Payload.Bytes(_file.Bytes).Span.TrimStart((ReadOnlySpan<byte>)[0, 0xEF, 0xBB, 0xBF, 0xFF, 0xFE, .. " \t\r\n"u8])
            is [(byte)'<', 0 or > (byte)' ', ..]
            ? new SiriAdapter()
            : new RealtimeAdapter();

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadMessageException error)
        {
            throw new InputException(_file.Name, error.Message);
        }
    }

    private IEnumerable<CarriedTrain> StillOut(LoadedTimetable before, Railway railway, DateOnly date)
    {
        var start = before.StartOf(date.AddDays(-1));
        int shift = (int)(start - before.StartOf(date)).TotalSeconds;
        return from train in before.Railway.Trains
               let rest = DayComposition.Remainder(train, shift)
               where rest.Calls.Count > 1
                   && start.ToUnixTimeSeconds() + train.Calls[^1].Arrival!.Value.Seconds + Lateness > _now.Seconds
                   && DayComposition.Fits(rest, railway)
               select new CarriedTrain
               {
                   Timetable = before.Id,
                   Train = new() { ServiceDate = date.AddDays(-1).Text(), Id = train.Id },
               };
    }

    private (ReportBatch, FeedStatus) Harvest(OperatingDay day)
    {
        var builder = new FeedBatchBuilder(new TrainLookup(day), new FeedStatus());
        builder.Read(NewAdapter(), _file.Bytes, _now.Seconds);
        var (batch, rejections) = builder.Empty();
        _warnings.Clear();
        _warnings.AddRange(
            rejections
                .Select(rejection => $"a part is left out, as {rejection.Reason}")
                .Prepend(builder.Status.NotUnderstood == 0 ? "" : $"not understood: {builder.Status.LastNotUnderstood}")
                .Prepend(builder.Status.Matched > 0 ? "" : builder.Status.LastUnmatched)
                .Prepend(builder.Status.Warning)
                .Where(text => text != ""));
        return (batch, builder.Status);
    }
}
