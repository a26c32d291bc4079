using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.StateTracker.Trains;

/// <summary>Enters what is said of a day's trains, or says why it cannot be used.</summary>
internal sealed class ReportIntake(
    OperatingDay day, Matcher matcher,
    WaysTaken ways, TrainRecords progress, KnownDelays delays, Updates updates,
    SilentTrains silences, Func<Day> plan)
{
    /// <summary>Clocks differ. A report from further ahead than this is refused.</summary>
    private const int MostAhead = 120, MostForeseen = 600;
    private const int MostWaiting = 20_000, LargestWaiting = 1_000;

    /// <summary>A train this far before its timetable is another day's.</summary>
    private const int MostEarly = 3 * 3600;

    private readonly List<TrainReport> _foreseen = [];

    /// <summary>Whether something has been learnt since the last snapshot, and not merely assumed.</summary>
    public bool HasNews { get; set; }

    /// <summary>
    /// Whether a delay has been shortened or withdrawn since the last snapshot. The plan is then still valid, but no
    /// longer good.
    /// </summary>
    public bool HasRelief { get; set; }

    /// <summary>The reports that wait for their time to come.</summary>
    public IReadOnlyList<TrainReport> Foreseen => _foreseen;

    public Refusal? Take(TrainReport report, Timestamp now, ReportCounts counts)
    {
        if (report.Foreseen && report.Time?.Seconds - now.Seconds is > 0 and <= MostForeseen)
        {
            if (_foreseen.Count >= MostWaiting || report.CalculateSize() > LargestWaiting)
            {
                return Refusals.At(
                    "foreseen", $"at most {MostWaiting} such reports may wait, of {LargestWaiting} bytes each");
            }

            _foreseen.Add(report);
            return null;
        }

        var at = report.Time ?? now;
        var time = Math.Min(day.Seconds(report.Time ?? now), day.Seconds(now));
        var refusal = matcher.Find(report.Train, report.Station, report.Visit, time, plan(), out CallIndex row)
            ?? (report.Kind is < Kind.Arrived or > Kind.Platform
                ? Refusals.At("kind", "it must be ARRIVED, DEPARTED, PASSED or PLATFORM")
            : at.Seconds > now.Seconds + MostAhead && report.Kind != Kind.Platform
                ? Refusals.At("time", "it has not come yet")
            : at.Seconds < day.Instant(Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure)).Seconds - MostEarly
                ? Refusals.At("time", "it is hours before the timetable; is it of another service day?")
            : null);
        if (refusal is not null)
        {
            counts.Refused++;
            return refusal;
        }

        bool changed = Enter(report, row, time, out refusal);
        if (changed)
            counts.Used++;
        else
            counts.Duplicates++;
        HasNews |= changed;
        return refusal;
    }

    /// <summary>The calls that can be used are, even if another is refused.</summary>
    public Refusal? Take(TrainUpdate update, Timestamp now)
    {
        var refusal = matcher.Find(update, day.Seconds(now), out TrainIndex train, out var calls);
        var path = matcher.DiversionOf(update, day.Seconds(now), out var noWay);
        var (news, upsets) = train.IsNone ? default : updates.Enter(train, calls, path, update, day.Seconds(now));
        if (path is not null && day.Railway.Timetable.TryFind(path.Id, out TrainIndex announced))
            ways.Announced(announced, plan());
        HasNews |= news;
        HasRelief |= upsets;
        if (news)
            silences.HeardFrom(train);
        return refusal ?? noWay;
    }

    /// <param name="changed">The delay as it was understood, unless it has changed nothing.</param>
    public Refusal? Take(DelayReport report, Timestamp now, long journalEntry, out Delay? changed)
    {
        changed = null;
        if (matcher.Find(report.Train, report.Station, visit: 1, day.Seconds(now), plan(), out CallIndex row)
            is { } refusal)
        {
            return refusal;
        }

        if (report.Kind is < DelayReport.Types.Kind.LateDeparture or > DelayReport.Types.Kind.LongerDwell)
            return Refusals.At("kind", "it must be LATE_DEPARTURE, LONGER_RUN or LONGER_DWELL");
        var delay = report.ToModel(day.Railway.Trains[day.Rows[row].Train].Id) with
        {
            Station = day.Rows[row].Call.Station,
        };
        try
        {
            delay.Validate(day.Railway, "");
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }

        HasRelief |= delays.Shortens(delay);
        if (delays.Enter(delay, journalEntry))
        {
            changed = delay;
            HasNews = true;
            progress.Reopen(delays.EventOf(delay));
        }

        return null;
    }

    public void TakeThoseDue(Timestamp now)
    {
        foreach (var report in _foreseen.FindAll(report => report.Time.Seconds <= now.Seconds))
            Take(report, now, new ReportCounts());
        _foreseen.RemoveAll(report => report.Time.Seconds <= now.Seconds);
    }

    /// <summary>What was assumed from these is already in the past, so nothing is reopened.</summary>
    public void Recall(IEnumerable<TrainUpdate> known, IEnumerable<TrainReport> foreseen)
    {
        _foreseen.AddRange(foreseen);
        foreach (var update in known)
        {
            matcher.Find(update, 0, out TrainIndex train, out var calls);
            if (train.Exists)
                updates.Enter(train, calls, matcher.DiversionOf(update, 0, out _), update, now: int.MaxValue);
        }
    }

    // A platform or track that the railway lacks does not make the time any less true.
    private bool Enter(TrainReport report, CallIndex row, int time, out Refusal? doubt)
    {
        var planned = day.Rows[row];
        var (arriving, leaving) = report.Kind == Kind.Platform ? (row, row) : ways.SeenAt(row, plan());
        bool changed = false;
        var station = day.Railway.Stations[planned.Station];
        if (report.Kind is Kind.Arrived or Kind.Passed && !planned.IsFirst)
            changed |= progress.Report(Events.Arrival(arriving), time);
        bool leaves = report.Kind is Kind.Departed or Kind.Passed && !planned.IsLast;
        if (leaves)
            changed |= progress.Report(Events.Departure(leaving), time);
        if (changed)
        {
            silences.HeardFrom(planned.Train);
            silences.Newcomers.Remove(planned.Train);
        }

        doubt = null;
        if (leaves && (report.Track < 0 || report.Track > day.Railway.Sections[day.Rows[leaving].Section].Tracks))
            doubt = Refusals.At("track", $"there is no track {report.Track} from {station.Name}; the rest was used");
        else if (leaves && report.Track != 0)
            progress.Calls[leaving].Track = report.Track;

        // The platform that a train left from is the last word on where it stood.
        string given = report.Platform.Trim();
        if (given == "" || station.Platforms.Count == 0 || (report.Kind == Kind.Arrived && !changed)
            || (!leaves && progress.IsReported(Events.Departure(leaving))))
        {
            return changed;
        }

        if (station.FindPlatform(given) is { } known)
            return progress.Route(arriving, known.Id) | (leaves && progress.Route(leaving, known.Id)) | changed;
        doubt = Refusals.At("platform", $"{station.Name} has no platform {Names.Quote(given)}; the rest was used");
        return changed;
    }
}
