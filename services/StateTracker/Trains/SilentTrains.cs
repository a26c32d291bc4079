using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Decides what it means that an event is overdue and unreported. While the feed is alive it has not happened, and the
/// longer that lasts the later it is expected. Where nobody is reporting, it has happened as planned or,
/// in shadow mode, as it would without any advice.
/// </summary>
internal sealed class SilentTrains(
    OperatingDay day, TrainRecords progress, KnownDelays delays, Forecasts forecasts, TrackerSettings settings)
{
    private const int LongestPresumption = 600;

    /// <summary>A plan that has an overdue event this much later than was presumed is holding it on purpose.</summary>
    private const int HeldOnPurpose = 120;

    private readonly Dictionary<int, (int Since, int Until)> _missed = [];
    private readonly HashSet<TrainIndex> _lost = [];

    /// <summary>
    /// Trains that were not followed until now. They are taken to have done what they were due to, up to any barrier.
    /// </summary>
    public HashSet<TrainIndex> Newcomers { get; } = [];

    /// <summary>Whether newcomers are taken to have passed the barriers too.</summary>
    public bool TrustsNewcomers { get; set; }

    public IEnumerable<Hold> Holds => _missed.Where(missed => missed.Value.Until > 0).OrderBy(missed => missed.Key)
        .Select(missed =>
            new Hold(Events.RowOf(missed.Key), Events.KindOf(missed.Key), missed.Value.Until, Constraint.Now));

    /// <summary>The overdue events, each with the soonest that it is now expected.</summary>
    public IEnumerable<(int Id, int Time)> Overdue(int now) =>
        _missed.Select(missed => (missed.Key, Math.Max(now, missed.Value.Until)));

    public void HeardFrom(TrainIndex train) => _lost.Remove(train);

    public void Clear()
    {
        _missed.Clear();
        _lost.Clear();
    }

    /// <summary>
    /// Reviews the trains that have not reported. Returns true if an event is now expected later than it was.
    /// </summary>
    /// <param name="cancelled">The legs that do not run.</param>
    public bool Review(PlanInForce expected, HashSet<CallIndex> cancelled, Barriers barriers, int now, bool feedSilent)
    {
        var plan = expected.Plan;
        var unadvised = settings.Shadow
            ? new UnadvisedTimes(day, expected, progress, cancelled, barriers, delays)
            : null;

        // A plan that is carried out becomes final by what is assumed of it, so only shadow mode acts on a likelihood.
        var evidence = settings.Shadow ? new SilenceEvidence(day, progress, now - (60 * settings.LostMinutes)) : null;
        var unplanned = delays.EventsAfter(expected.JournalEntry);
        var overdue = new HashSet<int>();
        bool changed = false;
        foreach (var link in plan.Links)
            InferArrival(plan, link);

        var frontier = new Stack<int>(NextEvents(cancelled));
        while (frontier.TryPop(out int id))
        {
            var row = Events.RowOf(id);
            var train = day.Rows[row].Train;
            int due = unadvised?.TimeOf(id) ?? plan.TimeOf(id);
            bool waitsForUnit = !plan.Arrives(row) && expected.LinkAt(row) is { } link
                && !progress.Happened(Events.Arrival(link.ArrivalRow))
                && !cancelled.Contains(link.ArrivalRow.Previous);
            if (due == Day.NoTime || cancelled.Contains(Events.LegOf(id)) || progress.Happened(id))
                continue;
            if (waitsForUnit || unplanned.Contains(id) || IsForecast(id, plan))
                continue;
            if (_missed.TryGetValue(id, out var missed) && due >= now
                && due <= Math.Max(now, missed.Until) + HeldOnPurpose)
            {
                overdue.Add(id);
            }

            if (due >= now)
                continue;

            // Time that a train waits for a disruption or a person is no lateness of its own.
            if (!(TrustsNewcomers && Newcomers.Contains(train)) && barriers.PreventAsPlanned(id, due, plan))
                continue;

            int since = missed.Since > 0 ? missed.Since : due;
            bool isUnheard = Newcomers.Contains(train) || feedSilent || evidence?.IsSeldomReported(id) == true;
            bool isGone = now - since >= 60 * settings.LostMinutes
                || (evidence is not null && (evidence.IsOnlyAssumed(train) || evidence.HasBeenFollowed(id, due)));
            if (isGone && !isUnheard)
                _lost.Add(train);
            if (isUnheard || _lost.Contains(train) || IsUnknownToFeeds(train))
            {
                // Otherwise a report has overtaken the plan, and the next one will have a better time.
                if (progress[id - 1] <= due)
                    Assume(id, due);
                continue;
            }

            bool presumed = now - since >= settings.OverdueSeconds;
            _missed[id] = (since, presumed ? now + Math.Min(now - since, LongestPresumption) : 0);
            overdue.Add(id);
            changed |= presumed;
        }

        foreach (int id in _missed.Keys.Where(id => !overdue.Contains(id)).ToList())
            _missed.Remove(id);
        Newcomers.Clear();
        return changed;

        void Assume(int id, int time)
        {
            var row = Events.RowOf(id);
            progress[id] = time;
            if (Events.KindOf(id) == EventKind.Departure || plan.Leaves(row))
            {
                frontier.Push(id + 1);
            }
            else if (expected.LinkAt(row) is { DepartureRow: var next })
            {
                frontier.Push(Events.Departure(next));
                if (_lost.Contains(day.Rows[row].Train))
                    _lost.Add(day.Rows[next].Train);
            }
        }
    }

    /// <summary>Takes over from another day, for the trains that both have alike.</summary>
    public void TakeOver(SilentTrains old)
    {
        var kept = new Snapshot { Memory = new() };
        old.WriteTo(kept);
        Restore(kept);
    }

    public void Restore(Snapshot snapshot)
    {
        var until = snapshot.Holds.Select(day.Read).OfType<Hold>()
            .ToLookup(hold => Events.Of(hold.Row, hold.Event), hold => hold.Until);
        foreach (var (row, kind, since, _) in snapshot.Memory.Missed.Select(day.Read).OfType<Hold>())
            _missed[Events.Of(row, kind)] = (since, until[Events.Of(row, kind)].FirstOrDefault());
        _lost.UnionWith(
            snapshot.Memory.Lost.Select(run => day.TryFind(run, out TrainIndex train) ? train : TrainIndex.None)
                .Where(train => train.Exists));
    }

    public void WriteTo(Snapshot snapshot)
    {
        snapshot.Holds.AddRange(Holds.Select(day.Record));
        snapshot.Memory.Missed.AddRange(
            _missed.Select(missed =>
                day.Record(new Hold(Events.RowOf(missed.Key), Events.KindOf(missed.Key), missed.Value.Since))));
        snapshot.Memory.Lost.AddRange(_lost.Select(train => day.Runs[train]));
    }

    private bool IsForecast(int id, Day plan) => forecasts.Cover(id) || day.Railway.Timetable.Formations.EventsWith(id)
        .Any(other => plan.RunTogether(Events.LegOf(id), Events.LegOf(other)) && forecasts.Cover(other));

    // No feed has the id of a new empty run, and one that only forecasts says nothing of the stations of a diversion.
    private bool IsUnknownToFeeds(TrainIndex train)
    {
        var timetable = day.Railway.Timetable;
        return timetable.Trains[train].IsNewPath
            && (timetable.Trains[train].IsEmptyRun || forecasts.Trains.Contains(timetable.Original(train)))
            && !timetable.CallsOf(train).Any(row => progress.IsReported(Events.Departure(row)));
    }

    // For each piece of each train, the result has the event after the last that has happened.
    private List<int> NextEvents(HashSet<CallIndex> cancelled)
    {
        List<int> next = [];
        var timetable = day.Railway.Timetable;
        for (var train = new TrainIndex(timetable.Trains.Count - 1); train >= 0; train--)
        {
            var first = timetable.FirstRow(train);
            for (var end = timetable.LastRow(train); end > first; end--)
            {
                var start = cancelled.Count == 0 ? first : end;
                while (start > first && !cancelled.Contains(start.Previous))
                    start--;
                if (start < end && FirstToCome(start, end) is { } id)
                    next.Add(id);
                end = start;
            }
        }

        return next;
    }

    private int? FirstToCome(CallIndex start, CallIndex end)
    {
        int id = Events.Arrival(end);
        if (progress.Happened(id))
            return null;
        while (id > Events.Departure(start) && !progress.Happened(id - 1))
            id--;
        return id;
    }

    // A unit that was seen to leave as its next train has arrived, if it could have got there since it was last seen.
    private void InferArrival(Day plan, UnitLink link)
    {
        int arrival = Events.Arrival(link.ArrivalRow);
        int departure = Events.Departure(link.DepartureRow);
        int last = arrival;
        if (!progress.IsReported(departure) || progress.Happened(arrival))
            return;
        while (!progress.Happened(last) && (last % 2 == 0 || plan.Arrives(Events.RowOf(last))))
            last--;
        int running = day.Rows.AtPlannedPace(arrival) - day.Rows.Planned(last);
        int soonest = running + (progress.Happened(last) ? progress[last] : plan.TimeOf(last));
        if (soonest <= progress[departure])
            progress[arrival] = Math.Max(0, soonest);
    }
}
