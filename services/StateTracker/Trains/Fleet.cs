using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// The trains of one operating day: what they have reported, what the plan expects of them, and what follows from both.
/// </summary>
internal sealed class Fleet
{
    private readonly TrainRecords _progress;
    private readonly WaysTaken _ways;
    private readonly Matcher _matcher;
    private readonly SilentTrains _silences;
    private readonly KnownDelays _delays;
    private readonly Updates _updates;
    private readonly TimeLosses _losses;
    private readonly bool _isShadow;
    private Routings? _routings;
    private PlanInForce? _expected;
    private Commitments? _commitments;
    private IEnumerable<Commitment> _final = [];

    // While no plan is followed, these are the announced diversions that the expected day was made with.
    private TrainIndex[] _expectedDiversions = [];

    // This says whether any step has been taken on these trains. A first start goes by way of yesterday without one.
    private bool _isFollowed;

    private Fleet(OperatingDay day, TrainRecords progress, TrackerSettings settings)
    {
        Day = day;
        _progress = progress;
        _isShadow = settings.Shadow;
        _ways = new WaysTaken(day, progress);
        _matcher = new Matcher(day, _ways);
        _delays = new KnownDelays(day);
        _updates = new Updates(day, progress, settings);
        _silences = new SilentTrains(day, progress, _delays, _updates.Forecasts, settings);
        _losses = new TimeLosses(day, progress);
        Intake = new ReportIntake(day, _matcher, _ways, progress, _delays, _updates, _silences, () => Expected.Plan);
    }

    public OperatingDay Day { get; }

    public ReportIntake Intake { get; }

    public IEnumerable<TrainRun> Overdue =>
        _silences.Holds.Select(hold => Day.Runs[Day.Rows[hold.Row].Train]).Distinct();

    /// <summary>A sentence for each train that a forecast has taken out.</summary>
    public IEnumerable<string> TakenOutNotices =>
        from id in _updates.Forecasts.Odd
        let row = Day.Rows[Events.RowOf(id)]
        let late = Words.Duration(_updates.Forecasts[id] - Day.Rows.Planned(id))
        select $"A feed expects {Day.Railway.NameOfTrain(row.Train)} {late} late at"
            + $" {Day.Railway.Stations[row.Station].Name}."
            + " It is taken out of the plan until the feed or a report says otherwise.";

    /// <summary>
    /// What has happened at each row. A call at which nothing has happened has the plan's platform and track.
    /// </summary>
    public RecordedCall[] Past => _progress.Calls;

    public IEnumerable<Delay> Delays => _delays.All.Select(known => known.Delay);

    /// <summary>What the trains are taken to follow.</summary>
    public Day Plan => Expected.Plan;

    /// <summary>The actions of the plan in force.</summary>
    public IReadOnlyList<PlanAction> Actions => Expected.Actions;

    /// <summary>The plan that trains are taken to follow, with the ways that they have really taken.</summary>
    public Plan Followed => Expected.Listed;

    /// <summary>The last entry of the journal that the plan in force knew of.</summary>
    public long PlannedEntry => Expected.JournalEntry;

    private PlanInForce Expected =>
        _expected ?? throw new InvalidOperationException("The fleet has not been given the plan.");

    public static Fleet From(Snapshot snapshot, OperatingDay day, TrackerSettings settings)
    {
        var fleet = new Fleet(day, TrainRecords.From(snapshot, day), settings)
        {
            _final = snapshot.Committed,
            _isFollowed = true,
        };
        fleet._silences.Restore(snapshot);
        fleet._losses.Restore(snapshot);
        fleet.Intake.Recall(snapshot.Memory.Updates, snapshot.Memory.Foreseen);
        foreach (var delay in snapshot.Delays)
            fleet._delays.Enter(delay.ToModel(day.IdOf(delay.Train)!), snapshot.JournalEntry);
        return fleet;
    }

    /// <summary>
    /// Every train is taken to have run to time so far, whatever turns out to have been closed before anyone looked.
    /// </summary>
    public static Fleet Starting(OperatingDay day, TrackerSettings settings)
    {
        var fleet = new Fleet(day, new TrainRecords(day, Record.Blank(day.Railway)), settings);
        fleet._silences.Newcomers.UnionWith(
            TrainIndex.Range(0, day.Runs.Count).Where(train => !day.Railway.Trains[train].IsNewPath));
        fleet._silences.TrustsNewcomers = true;
        return fleet;
    }

    /// <summary>
    /// A train that both days have keeps its past, call by call. One that is new is taken to have run to time so far.
    /// </summary>
    public static Fleet After(Fleet old, OperatingDay day, Changeover changeover, TrackerSettings settings)
    {
        var fleet = Starting(day, settings);
        fleet._silences.TrustsNewcomers = !old._isFollowed;
        for (var train = TrainIndex.First; train < day.Runs.Count; train++)
        {
            if (!old.Day.TryFind(day.Runs[train], out TrainIndex was))
                continue;
            Carryover.CopyPast(old.Day, old._progress, was, day, fleet._progress, train, changeover.Stations);
            fleet._silences.Newcomers.Remove(train);
        }

        fleet._final = old._final;
        fleet._isFollowed = old._isFollowed;
        fleet._silences.TakeOver(old._silences);
        fleet._losses.TakeOver(old._losses);
        fleet.Intake.Recall(old._updates.All.Select(changeover.Carry), old.Intake.Foreseen);
        foreach (var (delay, entry) in old._delays.All)
        {
            int id = old._delays.EventOf(delay);
            bool isToCome = !old._progress.Happened(id) && old.Expected.Plan.TimeOf(id) != Model.Day.NoTime;
            if (changeover.Carry(delay, isToCome) is { } carried)
                fleet._delays.Enter(carried, entry);
        }

        return fleet;
    }

    public void Follow(PlanInStore? plan)
    {
        if (_expected?.Version != (plan?.Version ?? 0))
            Expect(plan, _updates.Cuts());
    }

    /// <summary>Forgets what happened after a time. It is called when the clock has been set back.</summary>
    public void ForgetAfter(Timestamp now)
    {
        _progress.ForgetAfter(Day.Seconds(now));
        _silences.Clear();
        _final = [];
    }

    /// <summary>Makes one consistent past of the reports, and works out which decisions it has made final.</summary>
    /// <param name="heldForPeople">The events that the last step held for a person.</param>
    /// <param name="revocable">Time does not make these final.</param>
    public void Reconcile(
        Timestamp now, bool feedSilent, IEnumerable<DisruptionState> disruptions, IEnumerable<EventTime> heldForPeople,
        IEnumerable<PlanAction> revocable)
    {
        Intake.TakeThoseDue(now);
        var cuts = _updates.Cuts();
        Expect(Expected.Source, cuts);
        cuts.Skipped.RemoveAll(Expected.Plan.IsReplaced);
        var barriers = new Barriers(Day, disruptions, heldForPeople, Expected.Plan, Past);
        var cancelled = Commitments.StillCancelled(Expected.Plan, _progress, cuts.Legs);
        _updates.Forecasts.AssumeThosePast(Expected, cancelled, barriers, Day.Seconds(now));
        CoupledTrains.ShareEvents(Day, Expected.Plan, _progress, cancelled);
        Intake.HasNews |= _silences.Review(Expected, cancelled, barriers, Day.Seconds(now), feedSilent);
        _progress.Straighten(cancelled);
        CoupledTrains.ShareEvents(Day, Expected.Plan, _progress, cancelled);
        var forecast = _updates.Forecasts.Binding(Day.Seconds(now)).Select(id => (id, _updates.Forecasts[id]));
        _losses.Review(Expected.Plan, _silences.Overdue(Day.Seconds(now)).Concat(forecast), cancelled);
        var undecided = revocable.Select(action => Day.RowOf(action.Train, action.Call)).ToHashSet();
        _commitments = new Commitments(Day, Expected, _progress, cancelled, undecided, _final, Day.Seconds(now));
        _commitments.AddOperators(cuts);
        _final = _commitments.All;
        _routings = new Routings(Day, _progress, _updates.Alterations, cancelled, barriers);
    }

    /// <summary>
    /// Takes back an event and all that followed it, unless a report shows that the train has got that far.
    /// </summary>
    public void TakeBack(int id)
    {
        int last = Events.Arrival(Day.Railway.Timetable.LastRow(Day.Rows[Events.RowOf(id)].Train));
        if (_progress.Happened(id) && !Enumerable.Range(id, last - id + 1).Any(_progress.IsReported))
            _progress.Reopen(id);
    }

    /// <summary>
    /// Takes back what a train was only assumed to have done on a blocked stretch, from the start of the blockade on.
    /// </summary>
    public void TakeBackInside(TrainRun run, Declaration blockade)
    {
        var stretch = ((Blockade)blockade.ToModel(Day)!).Sections(Day.Railway.Network);
        var first = Day.RowOf(run, 0);
        int legs = Day.Railway.Trains[Day.Rows[first].Train].Calls.Count - 1;
        var inside = Enumerable.Range(Events.Departure(first), 2 * legs)
            .Where(id => stretch.Contains(Day.Rows[Events.LegOf(id)].Section));
        foreach (int id in inside.Where(id => _progress[id] >= Day.Seconds(blockade.Start)))
            TakeBack(id);
    }

    public bool IsToLeave(CallIndex row) => Expected.Plan.Leaves(row);

    /// <summary>
    /// The trains with something left to do, and those whose unit another is still waiting for. Call it after settling.
    /// </summary>
    public IEnumerable<TrainIndex> StillOut() =>
        CallIndex.Range(0, Day.Rows.Length).Where(_commitments!.IsPending)
            .Select(row => Day.Railway.Timetable.Original(Day.Rows[row].Train)).Distinct();

    /// <summary>The paths that the plan in force uses, that a feed has announced, or that a train has taken.</summary>
    public IEnumerable<NewPath> PathsInUse() =>
        from path in TrainIndex.Range(0, Day.Runs.Count)
        where Day.Railway.Trains[path].IsNewPath
        where Day.Railway.Timetable.CallsOf(path).Any(row => IsToLeave(row) || _progress.HasBegun(row))
            || _updates.Alterations.Diversions.ContainsValue(path)
        select Day.Record(Day.Railway.Trains[path]);

    /// <inheritdoc cref="UnplannedDiversions"/>
    public List<NewPath> DiversionsIn(ReportBatch batch, Timestamp now) =>
        new UnplannedDiversions(Day, _matcher, _progress, Expected.Plan).In(batch, now);

    /// <summary>
    /// Writes the trains into a snapshot, which must already have its disruptions. Call it after settling.
    /// </summary>
    public void WriteTo(Snapshot snapshot, long step)
    {
        _isFollowed = true;
        snapshot.Day = Day.Key;
        snapshot.Origin = Day.Instant(0);
        _progress.WriteTo(snapshot, step);
        _silences.WriteTo(snapshot);
        _losses.WriteTo(snapshot);
        snapshot.Delays.AddRange(_delays.All.Select(known => known.Delay.ToReport(Day)));
        snapshot.Committed.AddRange(_commitments!.All);
        snapshot.Imposed.AddRange(_commitments.Imposed);
        snapshot.Holds.AddRange(SlowLegs(snapshot).Select(Day.Record));
        snapshot.Routings.AddRange(_routings!.All);
        snapshot.AnnouncedDiversions.AddRange(
            _updates.Alterations.Diversions.Values.Where(_ways.IsOpen).Select(path => Day.Runs[path]));
        snapshot.Forecasts.AddRange(_updates.Forecasts.Binding(Day.Seconds(snapshot.Now))
            .Select(
                id => Day.Record(
                    new Hold(Events.RowOf(id), Events.KindOf(id), _updates.Forecasts[id], Constraint.Forecast))));
        snapshot.Memory.Updates.AddRange(_updates.All);
        snapshot.Memory.Foreseen.AddRange(Intake.Foreseen);
    }

    public TrainProgress? ProgressOf(TrainRun run) => _matcher.Trains(run).Select(train => new TrainProgress
    {
        Train = Day.Runs[train],
        Calls = { ProgressOf(train, _ways.Of(train, Expected.Plan)) },
    }).MaxBy(found => found.Calls.Count);

    private void Expect(PlanInStore? plan, OperatorCuts cuts)
    {
        var expected = _isShadow || plan is null ? Unadvised(plan) : InForce(plan, cuts);
        if (_ways.Against(expected.Plan) is [_, ..] otherWays)
        {
            expected = expected.Going(otherWays);
            Intake.HasRelief = true;
        }

        if (expected.Plan != _expected?.Plan || expected.Version != _expected.Version)
            _progress.Follow(expected.Plan);
        _expected = expected;
    }

    private PlanInForce InForce(PlanInStore plan, OperatorCuts cuts)
    {
        var reinstated = plan.Reinstated(Day, cuts.Legs);
        return _expected?.Version == plan.Version && _expected.Reinstated.SetEquals(reinstated)
            ? _expected
            : new PlanInForce(Day, plan, reinstated);
    }

    // Trains keep to the timetable, except where the operator has said that it diverts them.
    private PlanInForce Unadvised(PlanInStore? advice)
    {
        var announced = _updates.Alterations.Diversions;
        if (_expected is not null && _expectedDiversions.SequenceEqual(announced.Values))
            return _expected with { Source = advice };
        _expectedDiversions = [.. announced.Values];
        var timetabled = new PlanInForce(Day, plan: null, reinstated: []) with { Source = advice };
        return announced.Count == 0 ? timetabled : timetabled.Going(announced.Select(way => (way.Key, way.Value)));
    }

    private IEnumerable<CallProgress> ProgressOf(TrainIndex train, TrainIndex diversion) =>
        from row in Day.Railway.Timetable.CallsBy(train, diversion)
        let arriving = Day.Railway.Timetable.RowMaking(diversion, row, EventKind.Arrival)
        let arrival = Events.Arrival(arriving)
        let departure = Events.Departure(Day.Railway.Timetable.RowMaking(diversion, row, EventKind.Departure))
        where _progress.Happened(arrival) || _progress.Happened(departure)
        select new CallProgress
        {
            Station = Day.Rows[row].Call.Station,
            Arrival = _progress.Happened(arrival) ? Day.Instant(_progress[arrival]) : null,
            Departure = _progress.Happened(departure) ? Day.Instant(_progress[departure]) : null,
            Platform = _progress.Calls[_progress.Happened(arrival) ? arriving : Events.RowOf(departure)].Platform ?? "",
            Assumed = _progress.Happened(arrival) != _progress.IsReported(arrival)
                || _progress.Happened(departure) != _progress.IsReported(departure),
        };

    // The rules bind only the legs that have yet to leave, but one that left under a speed restriction is slow all the
    // same.
    private IEnumerable<Hold> SlowLegs(Snapshot snapshot) =>
        from state in snapshot.Disruptions
        where state.Declaration.SpeedRestriction is not null && state.Declaration.Fits(Day)
        let slow = (SpeedRestriction)state.Declaration.ToModel(
            Day, new(Day.Seconds(state.Declaration.Start)), new(Day.Seconds(state.Cleared ?? snapshot.OpenUntil)))!
        let stretch = slow.Sections(Day.Railway.Network)
        from row in CallIndex.Range(0, Day.Rows.Length)
        let left = _progress.Calls[row].Departure
        where left >= slow.Start.Seconds && left < slow.End.Seconds && !_progress.Happened(Events.Arrival(row.Next))
            && stretch.Contains(Day.Rows[row].Section)
        let arrival = left + Day.Rows[row].PlannedRun + slow.ExtraSeconds
        select new Hold(row.Next, EventKind.Arrival, arrival, Constraint.Disruption);
}
