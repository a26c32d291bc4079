using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Importing;
using RailOps.Importing.AsRun;
using RailOps.Importing.Gtfs;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>
/// The timetable that the settings name: one that repeats daily, a published one with a day for each date, or none.
/// </summary>
internal sealed class ConfiguredTimetable
{
    private readonly Document? _policy;
    private readonly Document? _learned;
    private readonly TimetableImport? _feed;
    private readonly ConfiguredCrews? _crews;
    private readonly Warnings _warnings = new();
    private readonly Lock _importing = new();

    /// <exception cref="SettingException">A file cannot be used.</exception>
    public ConfiguredTimetable(TrackerSettings settings, DateTimeOffset now)
    {
        if (settings.Railway is null && settings.Policy is not null)
            throw new SettingException("Tracker:Policy", "it needs Tracker:Railway");
        if (settings.Railway is null && settings.Learned is not null)
            throw new SettingException("Tracker:Learned", "it needs Tracker:Railway");
        if (settings.Railway is null && settings.Crews is not null)
            throw new SettingException("Tracker:Crews", "it needs Tracker:Railway");
        _crews = settings.Crews is null ? null : new ConfiguredCrews(settings.Crews, settings, EncodingOf(settings));
        try
        {
            _policy = settings.Policy is null ? null : InputFile.Read(settings.Policy);
            _learned = settings.Learned is null ? null : InputFile.Read(settings.Learned);
            if (settings.Railway is not null && TimetableImport.IsAt(settings.Railway))
            {
                var feed = Open(settings);
                _warnings = feed.Warnings;
                Daily = FirstDay(feed, settings, now);
                _feed = Daily is null ? feed : null;
            }
            else if (settings.Railway is not null)
            {
                var daily = LoadedTimetable.Of(RailwayFileOf(settings), _policy, TimeZoneInfo.Local.Id, _learned);
                Daily = _crews?.AddTo(daily, feed: null) ?? daily;
            }
        }
        catch (InputException error)
        {
            throw new SettingException(error.Message);
        }
    }

    public (LoadedTimetable Loaded, StoredTimetable Stored)? Daily { get; }

    public string? Name => Daily?.Loaded.Railway.Name ?? _feed?.Name;

    public TimeZoneInfo Zone => Daily?.Loaded.Zone ?? _feed?.TimeZone ?? TimeZoneInfo.Local;

    public bool IsDated => _feed is not null;

    /// <summary>The timetable of a date, or null if no train runs on it.</summary>
    public (LoadedTimetable Loaded, StoredTimetable Stored)? On(DateOnly date)
    {
        lock (_importing)
        {
            if (_feed!.On(date) is not { } day)
                return null;
            var timetable = Load(day.Railway);
            return _crews?.AddIfTheyFit(timetable, _feed) ?? timetable;
        }
    }

    /// <summary>The warnings of the timetable and of the days imported so far that have not been taken yet.</summary>
    public List<string> TakeWarnings()
    {
        lock (_importing)
            return [.. _warnings.TakeNew(), .. _crews?.Warnings.TakeNew() ?? []];
    }

    private static TextEncoding EncodingOf(TrackerSettings settings) => settings.Encoding is not { } name
        ? TextEncoding.Utf8 with { Advice = $"{TextEncoding.Unnamed.Advice} or Tracker:Encoding" }
        : TextEncoding.Named(name)
            ?? throw new SettingException("Tracker:Encoding", $"must be {TextEncoding.Wanted}, not '{name}'");

    // The store keeps the bytes without the name of their encoding, so a file in a named one is stored as UTF-8.
    private static Document RailwayFileOf(TrackerSettings settings)
    {
        var file = InputFile.Read(settings.Railway!) with { Encoding = EncodingOf(settings) };
        return settings.Encoding is null ? file : new Document(file.Name, InputFile.Decode(file));
    }

    private TimetableImport Open(TrackerSettings settings)
    {
        var filter = new RouteFilter(CommaList.Split(settings.Agencies), CommaList.Split(settings.RouteTypes));
        var options = new ImportOptions
        {
            Filter = filter,
            Overrides = settings.Overrides,
            Tracks = settings.Tracks,
            Encoding = EncodingOf(settings),
            Sources = _learned is { } learned ? [new LearnedFacts(LearnedFile.Read(learned))] : [],
        };
        return TimetableImport.Open(settings.Railway!, options);
    }

    // The result is the day that repeats, or null if each day has its own. One of those is then loaded to try it.
    private (LoadedTimetable, StoredTimetable)? FirstDay(
        TimetableImport feed, TrackerSettings settings, DateTimeOffset now)
    {
        if (settings.Date is { } typed)
        {
            return ServiceDates.TryParse(typed, out var date)
                ? LoadWithCrews(feed.Require(date).Railway, feed)
                : throw new SettingException("Tracker:Date", $"must be a date such as 2030-06-03, not '{typed}'");
        }

        // Some railways rest at weekends.
        var today = feed.TimeZone.DateAt(now);
        if (settings.Clock == ClockSource.Feed)
        {
            throw new SettingException(
                $"{settings.Railway}: a replay or a simulation needs its date; {feed.DatesAround(null)}");
        }

        _ = Enumerable.Range(0, 7).Select(ahead => feed.On(today.AddDays(ahead)))
            .FirstOrDefault(day => day is not null) is { } first
            ? LoadWithCrews(first.Railway, feed)
            : throw new SettingException(
                $"{settings.Railway}: there is no service this week, so give a date; {feed.DatesAround(today)}");
        return null;
    }

    private (LoadedTimetable, StoredTimetable) LoadWithCrews(Railway railway, TimetableImport feed)
    {
        var timetable = Load(railway);
        return _crews?.AddTo(timetable, feed) ?? timetable;
    }

    private (LoadedTimetable, StoredTimetable) Load(Railway railway) =>
        LoadedTimetable.Of(
            new Document(railway.Name, OutputFile.Packed(stream => RailwayFile.Write(stream, railway))), _policy,
            "UTC", _learned);
}
