using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// When feeds expect events. Most never say that one has happened, so an event whose time has passed is assumed to
/// have: it never counts as reported, and the next forecast or report can take it back.
/// </summary>
/// <param name="mostLoss">
/// A forecast by which a train would lose more seconds than this is odd, and binds nothing.
/// </param>
internal sealed class Forecasts(OperatingDay day, TrainRecords progress, Alterations alterations, int mostLoss)
{
    private const int None = 0;

    /// <summary>A forecast that falls by this much calls for a new search, and not just for new times.</summary>
    private const int Relief = 180;

    private readonly int[] _times = new int[2 * day.Rows.Length];
    private readonly SortedSet<TrainIndex> _trains = [];
    private readonly SortedDictionary<TrainIndex, int> _firstOdd = [];
    private readonly Timetable _timetable = day.Railway.Timetable;

    public IEnumerable<TrainIndex> Trains => _trains;

    /// <summary>
    /// For each train that has an odd forecast, the first such event, as of the last <see cref="FindOdd"/>.
    /// </summary>
    public IEnumerable<int> Odd => _firstOdd.Values;

    /// <summary>The forecast for an event, or 0 if it has none.</summary>
    public int this[int id] => _times[id];

    /// <summary>Whether a forecast speaks for the event, so that its lateness is no silence.</summary>
    public bool Cover(int id)
    {
        var row = Events.RowOf(id);
        var train = day.Rows[row].Train;
        if (day.Rows[row].IsDiversion && alterations.Diversions.ContainsValue(train))
        {
            var (from, to) = _timetable.ReplacedBy(train);
            return Cover(day.Rows[row].IsFirst ? Events.Departure(from) : Events.Arrival(to));
        }

        return _trains.Contains(train) && _times.AsSpan(id..Math.Max(id, EndOfSound(train))).ContainsAnyExcept(None);
    }

    /// <summary>
    /// The events whose forecasts bind a plan. They are still to come, and are late or the start of a leg that ends
    /// late.
    /// </summary>
    public IEnumerable<int> Binding(int now) => _trains
        .SelectMany(train => Enumerable.Range(First(train), EndOfSound(train) - First(train)))
        .Where(id => !progress.Happened(id) && _times[id] > now
            && (IsLate(id)
                || (Events.KindOf(id) == EventKind.Departure && _times[id] == day.Rows.Planned(id) && IsLate(id + 1))));

    public (bool Changed, bool Eased) Enter(
        TrainIndex train, IEnumerable<(int Id, int Time)> given, bool whole, int now)
    {
        int first = First(train);
        var times = _times.AsSpan(first..(Last(train) + 1));
        int[] before = [.. times];
        times[..(whole ? times.Length : 0)].Clear();
        foreach (var (id, time) in given)
        {
            // What is newer outdates whatever it contradicts.
            for (int other = 0; other < times.Length; other++)
                times[other] = (other < id - first ? times[other] > time : times[other] < time) ? None : times[other];
            _times[id] = time;
        }

        if (times.SequenceEqual(before))
            return (false, false);

        // Until its first forecast, a train's past was a guess from the timetable.
        int[] expected = _trains.Add(train) ? Implied(train) : [.. times];
        if (Enumerable.Range(first, times.Length)
            .FirstOrDefault(id => expected[id - first] >= now && IsAssumed(id)) is > 0 and int undone)
        {
            progress.Reopen(undone);
        }

        foreach (int id in Enumerable.Range(first, now < int.MaxValue ? times.Length : 0)
            .Where(id => _times[id] != None && IsAssumed(id)))
        {
            progress[id] = _times[id];
        }

        return (true, before.Index().Any(was => !progress.Happened(first + was.Index)
            && was.Item - Math.Max(_times[first + was.Index], day.Rows.Planned(first + was.Index)) >= Relief));
    }

    /// <summary>
    /// Returns the legs of the trains that are to be taken out: all that follow the last sound forecast or event.
    /// </summary>
    public List<CallIndex> FindOdd()
    {
        _firstOdd.Clear();
        List<CallIndex> legs = [];
        foreach (var train in _trains)
        {
            int late = 0;
            int sound = First(train) - 1;
            for (int id = First(train); id <= Last(train); id++)
            {
                if (progress.Happened(id))
                {
                    late = Math.Max(0, progress[id] - day.Rows.Planned(id));
                    sound = id;
                    _firstOdd.Remove(train);
                }
                else if (_times[id] != None && !_firstOdd.ContainsKey(train))
                {
                    if (_times[id] - day.Rows.Planned(id) - late > mostLoss)
                        _firstOdd[train] = id;
                    else
                        sound = id;
                }
            }

            var from = Events.RowOf(sound + 1);
            if (_firstOdd.ContainsKey(train))
                legs.AddRange(CallIndex.Range(from, _timetable.LastRow(train) - from));
        }

        return legs;
    }

    public void AssumeThosePast(PlanInForce expected, HashSet<CallIndex> cancelled, Barriers barriers, int now)
    {
        foreach (var train in _trains.ToList())
        {
            DropOvertaken(train);
            int[] implied = Implied(train);
            var path = alterations.Diversions.GetValueOrDefault(train, TrainIndex.None);
            var pieces = Pieces(train, cancelled).ToList();
            if (path.Exists && expected.Plan.DiversionOf(train) == path)
            {
                int rejoins = Events.Arrival(_timetable.ReplacedBy(path).To);
                pieces.InsertRange(pieces.Count(piece => piece[0] < rejoins), Pieces(path, cancelled));
            }

            foreach (var piece in pieces)
                Assume(piece, TimeOf, expected, barriers, now);
            if (progress.IsReported(Last(train)) || progress[Last(train)] is >= 0 and int end && end < now - 3600)
                Forget(train);

            int TimeOf(int id) => id <= Last(train) ? implied[id - First(train)] : OnDiversion(id, TimeOf);
        }
    }

    private int First(TrainIndex train) => Events.Departure(_timetable.FirstRow(train));

    private int Last(TrainIndex train) => Events.Arrival(_timetable.LastRow(train));

    private int EndOfSound(TrainIndex train) => _firstOdd.GetValueOrDefault(train, Last(train) + 1);

    private bool IsLate(int id) => _times[id] > day.Rows.Planned(id);

    private bool IsAssumed(int id) => progress.Happened(id) && !progress.IsReported(id);

    // Each piece lists the events of one unbroken run of legs.
    private IEnumerable<List<int>> Pieces(TrainIndex train, HashSet<CallIndex> cancelled) =>
        Enumerable
            .Range(First(train), Last(train) - First(train) + 1)
            .Where(id => !cancelled.Contains(Events.LegOf(id)))
            .Index()
            .GroupBy(one => one.Item - one.Index, one => one.Item)
            .Select(piece => piece.ToList());

    private void Assume(List<int> piece, Func<int, int> implied, PlanInForce expected, Barriers barriers, int now)
    {
        foreach (int id in piece.Skip(piece.FindLastIndex(progress.Happened) + 1))
        {
            var row = Events.RowOf(id);
            int time = Math.Max(implied(id), progress[id - 1]);
            bool departs = Events.KindOf(id) == EventKind.Departure;
            bool lacksUnit = departs && expected.LinkAt(row) is { } turn
                && (!turn.Planned || expected.Plan.OtherHalf(row).Exists)
                && !progress.Happened(Events.Arrival(turn.ArrivalRow));
            if (implied(id) == None || time >= now || lacksUnit)
                return;

            // The feed does not know of the disruption, and its times must not count once that is over either.
            if (barriers.Prevent(id, time))
            {
                _times.AsSpan(id..(piece[^1] + 1)).Clear();
                return;
            }

            progress[id] = time;
        }
    }

    // A feed's times are for the two ends of its diversion, between which the train is taken to keep an even pace.
    private int OnDiversion(int id, Func<int, int> ownTime)
    {
        var row = Events.RowOf(id);
        var path = day.Rows[row].Train;
        var (from, to) = _timetable.ReplacedBy(path);
        int leaves = progress.Happened(First(path)) ? progress[First(path)] : ownTime(Events.Departure(from));
        int rejoins = ownTime(Events.Arrival(to));
        if (id == First(path) || rejoins == None)
            return id == First(path) ? leaves : None;
        double[] runs = [.. _timetable.CallsOf(path).SkipLast(1).Select(leg => (double)day.Rows[leg].PlannedRun)];
        return Geography.PassingTimes(leaves, rejoins, runs)[day.CallOf(row) - 1];
    }

    private void Forget(TrainIndex train)
    {
        _times.AsSpan(First(train)..(Last(train) + 1)).Clear();
        _trains.Remove(train);
    }

    private void DropOvertaken(TrainIndex train)
    {
        for (int id = First(train), reported = 0; id <= Last(train); id++)
        {
            if (progress.IsReported(id))
                reported = progress[id];
            if (_times[id] < reported)
                _times[id] = None;
        }
    }

    // An event without a forecast is taken to be as late as the next that has one, but never early unless it must be.
    // What an announced diversion costs it is not yet lost before that.
    private int[] Implied(TrainIndex train)
    {
        var path = alterations.Diversions.GetValueOrDefault(train, TrainIndex.None);
        int rejoins = path.Exists ? Events.Arrival(_timetable.ReplacedBy(path).To) : -1;
        int[] implied = _times[First(train)..(Last(train) + 1)];
        for (int id = Last(train), next = -1; id >= First(train); id--)
        {
            if (_times[id] != None)
                next = id;
            if (next < 0)
                continue;
            int late = _times[next] - day.Rows.Planned(next);
            if (id < rejoins && next >= rejoins)
                late -= _timetable.SlowerBy(path);
            implied[id - First(train)] = Math.Min(_times[next], day.Rows.Planned(id) + Math.Max(0, late));
        }

        return implied;
    }
}
