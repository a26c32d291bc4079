using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.StateTracker.Trains;

/// <summary>The trains of one operating day: what they have reported, what the plan expects of them, and what follows from both.</summary>
internal sealed class Fleet
{
    /// <summary>Clocks differ. A report from further ahead than this is refused.</summary>
    private const int MostAhead = 120, MostForeseen = 600;
    private const int MostWaiting = 20_000, LargestWaiting = 1_000;

    /// <summary>A train this far before its timetable is another day's.</summary>
    private const int MostEarly = 3 * 3600;

    private readonly Progress _progress;
    private readonly Matcher _matcher;
    private readonly Silences _silences;
    private readonly KnownDelays _delays;
    private readonly Updates _updates;
    private readonly List<TrainReport> _foreseen = [];
    private Routings? _routings;
    private Expectation? _expected;
    private Commitments? _commitments;
    private IEnumerable<Commitment> _final = [];

    private Fleet(OperatingDay day, Progress progress, TrackerSettings settings)
    {
        (Day, _progress, _matcher) = (day, progress, new Matcher(day));
        (_delays, _updates) = (new KnownDelays(day), new Updates(day, progress));
        _silences = new Silences(day, progress, _delays, _updates.Forecasts, settings);
    }

    public OperatingDay Day { get; }

    /// <summary>Since the last snapshot, something has been learnt and not merely assumed.</summary>
    public bool HasNews { get; set; }

    /// <summary>Since the last snapshot, a delay has been shortened or withdrawn. The plan is still valid, but no longer good.</summary>
    public bool HasRelief { get; set; }

    public IEnumerable<TrainRun> Overdue => _silences.Holds.Select(hold => Day.Runs[Day.Rows[hold.Row].Train]).Distinct();

    /// <summary>By row. A call at which nothing has happened has the plan's platform and track.</summary>
    public RecordedCall[] Past => _progress.Calls;

    /// <summary>Of the plan in force.</summary>
    public IReadOnlyList<PlanAction> Actions => Expected.Actions;

    /// <summary>The last entry of the journal that the plan in force knew of.</summary>
    public long PlannedEntry => Expected.JournalEntry;

    private Expectation Expected => _expected ?? throw new InvalidOperationException("The fleet has not been given the plan.");

    public static Fleet From(Snapshot snapshot, OperatingDay day, TrackerSettings settings)
    {
        var fleet = new Fleet(day, Progress.From(snapshot, day), settings) { _final = snapshot.Committed };
        fleet._silences.Restore(snapshot);
        fleet.Recall(snapshot.Memory.Updates, snapshot.Memory.Foreseen);
        foreach (var delay in snapshot.Delays)
            fleet._delays.Enter(delay.ToModel(day.IdOf(delay.Train)!), snapshot.JournalEntry);
        return fleet;
    }

    /// <summary>
    /// A train that both days have keeps its past, call by call. A train that is new is taken to have run to time so far.
    /// </summary>
    public static Fleet After(Fleet? old, OperatingDay day, TrackerSettings settings)
    {
        var fleet = new Fleet(day, new Progress(day, Record.Blank(day.Railway)), settings) { _final = old?._final ?? [] };
        for (int train = 0; train < day.Runs.Count; train++)
        {
            if (old is not null && old.Day.TryFind(day.Runs[train], out int was))
                fleet.TakeOver(train, old, was);
            else
                fleet._silences.Newcomers.Add(train);
        }

        if (old is not null)
        {
            fleet._silences.TakeOver(old._silences);
            fleet.Recall(old._updates.All, old._foreseen);
        }

        foreach (var (delay, entry) in old?._delays.All ?? [])
        {
            if (day.IdOf(old!.Day.RunOf(delay.Train)) is { } id
                && day.Railway.Timetable.FindRow(id, delay.Station, EventKind.Departure) >= 0)
            {
                fleet._delays.Enter(delay with { Train = id }, entry);
            }
        }

        return fleet;
    }

    public void Follow(PlanInStore? plan)
    {
        if (_expected is not null && _expected.Version == (plan?.Version ?? 0))
            return;
        _expected = new Expectation(Day, plan);
        _progress.Follow(_expected.Plan);
    }

    public Refusal? Take(TrainReport report, Timestamp now, ReportCounts counts)
    {
        if (report.Foreseen && report.Time?.Seconds - now.Seconds is > 0 and <= MostForeseen)
        {
            if (_foreseen.Count >= MostWaiting || report.CalculateSize() > LargestWaiting)
                return Refusals.At("foreseen", $"at most {MostWaiting} such reports may wait, of {LargestWaiting} bytes each");
            _foreseen.Add(report);
            return null;
        }

        var (at, time) = (report.Time ?? now, Math.Min(Day.Seconds(report.Time ?? now), Day.Seconds(now)));
        var refusal = _matcher.Find(report.Train, report.Station, report.Visit, time, Expected.Plan, out int row)
            ?? (report.Kind is < Kind.Arrived or > Kind.Platform ? Refusals.At("kind", "it must be ARRIVED, DEPARTED, PASSED or PLATFORM")
            : at.Seconds > now.Seconds + MostAhead && report.Kind != Kind.Platform ? Refusals.At("time", "it has not come yet")
            : at.Seconds < Day.Instant(Math.Max(Day.Rows[row].Arrival, Day.Rows[row].Departure)).Seconds - MostEarly
                ? Refusals.At("time", "it is hours before the timetable; is it of another service day?")
            : null);
        if (refusal is not null)
        {
            counts.Refused++;
            return refusal;
        }

        bool changed = Enter(report, row, time, out refusal);
        (counts.Used, counts.Duplicates, HasNews) =
            (counts.Used + (changed ? 1 : 0), counts.Duplicates + (changed ? 0 : 1), HasNews || changed);
        return refusal;
    }

    /// <summary>The calls that can be used are, even if another is refused.</summary>
    public Refusal? Take(TrainUpdate update, Timestamp now)
    {
        var refusal = _matcher.Find(update, Day.Seconds(now), out int train, out var calls);
        var (news, upsets) = train < 0 ? default : _updates.Enter(train, calls, update, Day.Seconds(now));
        (HasNews, HasRelief) = (HasNews || news, HasRelief || upsets);
        if (news)
            _silences.HeardFrom(train);
        return refusal;
    }

    public Refusal? Take(DelayReport report, Timestamp now, long journalEntry)
    {
        if (_matcher.Find(report.Train, report.Station, visit: 1, Day.Seconds(now), Expected.Plan, out int row) is { } refusal)
            return refusal;
        if (report.Kind is < DelayReport.Types.Kind.LateDeparture or > DelayReport.Types.Kind.LongerDwell)
            return Refusals.At("kind", "it must be LATE_DEPARTURE, LONGER_RUN or LONGER_DWELL");
        var delay = report.ToModel(Day.Railway.Trains[Day.Rows[row].Train].Id) with { Station = Day.Rows[row].Call.Station };
        try
        {
            delay.Validate(Day.Railway, "");
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }

        HasRelief |= _delays.Shortens(delay);
        if (_delays.Enter(delay, journalEntry))
        {
            HasNews = true;
            _progress.Reopen(_delays.EventOf(delay));
        }

        return null;
    }

    /// <summary>Makes one consistent past of the reports, and works out which decisions it has made final.</summary>
    /// <param name="revocable">Time does not make these final.</param>
    public void Settle(Timestamp now, bool feedSilent, IEnumerable<DisruptionState> open, IEnumerable<PlanAction> revocable)
    {
        foreach (var report in _foreseen.FindAll(report => report.Time.Seconds <= now.Seconds))
            Take(report, now, new ReportCounts());
        _foreseen.RemoveAll(report => report.Time.Seconds <= now.Seconds);

        var (cuts, barriers) = (_updates.Alterations.Cuts(), new Barriers(Day, open));
        var cancelled = Commitments.StillCancelled(Expected.Plan, _progress, cuts.Legs);
        _updates.Forecasts.AssumeThosePast(Expected, cancelled, barriers, Day.Seconds(now));
        HasNews |= _silences.Review(Expected, cancelled, barriers, Day.Seconds(now), feedSilent);
        _progress.Straighten(cancelled);
        var undecided = revocable.Select(action => Day.RowOf(action.Train, action.Call)).ToHashSet();
        _commitments = new Commitments(Day, Expected, _progress, cancelled, undecided, _final, Day.Seconds(now));
        _commitments.AddOperators(cuts.Legs, cuts.Skipped);
        (_final, _routings) = (_commitments.All, new Routings(Day, _progress, _updates.Alterations, cancelled, barriers));
    }

    public bool IsToLeave(int row) => Expected.Plan.Leaves(row);

    /// <summary>After settling: the trains with something left to do, and those whose unit another is still waiting for.</summary>
    public IEnumerable<int> StillOut() =>
        Enumerable.Range(0, Day.Rows.Length).Where(_commitments!.IsPending).Select(row => Day.Rows[row].Train).Distinct();

    /// <summary>After settling. The snapshot must already have its disruptions.</summary>
    public void WriteTo(Snapshot snapshot)
    {
        (snapshot.Day, snapshot.Origin) = (Day.Key, Day.Instant(0));
        _progress.WriteTo(snapshot);
        _silences.WriteTo(snapshot);
        snapshot.Delays.AddRange(_delays.All.Select(known => known.Delay.ToReport(Day)));
        snapshot.Committed.AddRange(_commitments!.All);
        snapshot.Holds.AddRange(SlowLegs(snapshot).Select(Day.Record));
        snapshot.Routings.AddRange(_routings!.All);
        snapshot.Forecasts.AddRange(_updates.Forecasts.Binding(Day.Seconds(snapshot.Now))
            .Select(id => Day.Record(new Hold(Events.RowOf(id), Events.KindOf(id), _updates.Forecasts[id], Constraint.Forecast))));
        snapshot.Memory.Updates.AddRange(_updates.All);
        snapshot.Memory.Foreseen.AddRange(_foreseen);
    }

    public TrainProgress? ProgressOf(TrainRun run) => _matcher.Trains(run).Select(train => new TrainProgress
    {
        Train = Day.Runs[train],
        Calls =
        {
            Enumerable.Range(Day.Railway.Timetable.FirstRow(train), Day.Railway.Trains[train].Calls.Count)
                .Where(_progress.HasBegun).Select(ProgressAt),
        },
    }).MaxBy(found => found.Calls.Count);

    // What was assumed from them is already in the past, so nothing is reopened.
    private void Recall(IEnumerable<TrainUpdate> updates, IEnumerable<TrainReport> foreseen)
    {
        _foreseen.AddRange(foreseen);
        foreach (var update in updates)
        {
            _matcher.Find(update, 0, out int train, out var calls);
            if (train >= 0)
                _updates.Enter(train, calls, update, now: int.MaxValue);
        }
    }

    private CallProgress ProgressAt(int row)
    {
        int arrival = Events.Arrival(row), departure = Events.Departure(row);
        return new CallProgress
        {
            Station = Day.Rows[row].Call.Station,
            Arrival = _progress.Happened(arrival) ? Day.Instant(_progress[arrival]) : null,
            Departure = _progress.Happened(departure) ? Day.Instant(_progress[departure]) : null,
            Platform = _progress.Calls[row].Platform ?? "",
            Assumed = _progress.Happened(arrival) != _progress.IsReported(arrival)
                || _progress.Happened(departure) != _progress.IsReported(departure),
        };
    }

    // A platform or track that the railway lacks does not make the time any less true.
    private bool Enter(TrainReport report, int row, int time, out Refusal? doubt)
    {
        var (planned, changed) = (Day.Rows[row], false);
        var station = Day.Railway.Stations[planned.Station];
        if (report.Kind is Kind.Arrived or Kind.Passed && !planned.IsFirst)
            changed |= _progress.Report(Events.Arrival(row), time);
        bool leaves = report.Kind is Kind.Departed or Kind.Passed && !planned.IsLast;
        if (leaves)
            changed |= _progress.Report(Events.Departure(row), time);
        if (changed)
            _silences.HeardFrom(planned.Train);

        doubt = null;
        if (leaves && report.Track != 0 && (report.Track < 0 || report.Track > Day.Railway.Sections[planned.Section].Tracks))
            doubt = Refusals.At("track", $"there is no track {report.Track} from {station.Name}; the rest was used");
        else if (leaves && report.Track != 0)
            _progress.Calls[row].Track = report.Track;

        // Where it left from is the last word on where it stood.
        string given = report.Platform.Trim();
        if (given == "" || station.Platforms.Count == 0 || (report.Kind == Kind.Arrived && !changed)
            || (!leaves && _progress.IsReported(Events.Departure(row))))
        {
            return changed;
        }

        if (station.FindPlatform(given) is { } known)
            return _progress.Route(row, known.Id) | changed;

        doubt = Refusals.At("platform", $"{station.Name} has no platform {Names.Quote(given)}; the rest was used");
        return changed;
    }

    // The rules bind only the legs that have yet to leave, but one that left under a speed restriction is slow all the same.
    private IEnumerable<Hold> SlowLegs(Snapshot snapshot) =>
        from state in snapshot.Disruptions
        where state.Declaration.SpeedRestriction is not null && state.Declaration.Fits(Day)
        let slow = (SpeedRestriction)state.Declaration.ToModel(
            Day, new(Day.Seconds(state.Declaration.Start)), new(Day.Seconds(state.Cleared ?? snapshot.OpenUntil)))!
        let stretch = slow.Sections(Day.Railway.Network)
        from row in Enumerable.Range(0, Day.Rows.Length)
        let left = _progress.Calls[row].Departure
        where left >= slow.Start.Seconds && left < slow.End.Seconds && !_progress.Happened(Events.Arrival(row + 1))
            && stretch.Contains(Day.Rows[row].Section)
        let arrival = left + Day.Rows[row + 1].Arrival - Day.Rows[row].Departure + slow.ExtraSeconds
        select new Hold(row + 1, EventKind.Arrival, arrival, Constraint.Disruption);

    private void TakeOver(int train, Fleet old, int was)
    {
        var (timetable, before) = (Day.Railway.Timetable, old.Day.Railway.Timetable);
        int shift = (int)(old.Day.Origin - Day.Origin).TotalSeconds, next = Events.Departure(timetable.FirstRow(train));
        for (int id = Events.Departure(before.FirstRow(was)); id <= Events.Arrival(before.LastRow(was)); id++)
        {
            if (!old._progress.Happened(id))
                continue;
            string station = before.Rows[Events.RowOf(id)].Call.Station;
            int row = timetable.FindRow(timetable.Trains[train].Id, station, Events.KindOf(id), Events.RowOf(next + (id % 2 == 0 ? 1 : 0)));
            if (row < 0)
                continue;
            next = Events.Of(row, Events.KindOf(id));
            _progress.Copy(next++, old._progress, id, shift);
        }

        foreach (int routed in old._progress.Routed.Where(row => before.Rows[row].Train == was && !old._progress.HasBegun(row)))
        {
            string platform = old._progress.Calls[routed].Platform!;
            int row = timetable.FindRow(timetable.Trains[train].Id, before.Rows[routed].Call.Station, fromRow: Events.RowOf(next));
            if (row >= 0 && Day.Railway.Stations[Day.Rows[row].Station].Platforms.Any(known => known.Id == platform))
                _progress.Route(row, platform);
        }
    }
}
