using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// The trains that an event graph must lay out again in going from one instance to the next. It may hold more than
/// have changed, but never fewer: whatever <see cref="Layout"/> reads of an instance must be compared here.
/// </summary>
internal sealed class ChangedTrains
{
    private readonly Instance _before;
    private readonly Instance _after;
    private readonly bool[] _isChanged;
    private readonly bool[] _meetsDisruption;

    /// <remarks>The two instances must have the same network and policy.</remarks>
    public ChangedTrains(Instance before, Instance after)
    {
        _before = before;
        _after = after;
        var timetable = after.Prepared.Timetable;
        SharedTrains = timetable.TrainsSharedWith(before.Prepared.Timetable);
        FirstEditedRow = timetable.LastRow(new TrainIndex(SharedTrains - 1)).Next;
        _isChanged = new bool[SharedTrains];
        _meetsDisruption = new bool[Math.Max(before.IsOver.Length, after.IsOver.Length)];
        MarkDisrupted(before);
        MarkDisrupted(after);
        var present = Present();
        for (var train = TrainIndex.First; train < _isChanged.Length; train++)
            _isChanged[train] = HasChanged(train, present);
        foreach (var order in before.Pins.Orders.Concat(after.Pins.Orders))
            AddRows([order.First, order.Second]);
    }

    /// <summary>How many trains both timetables have alike. The rows of the others are all laid out again.</summary>
    public int SharedTrains { get; }

    public CallIndex FirstEditedRow { get; }

    public void AddRows(IEnumerable<CallIndex> rows)
    {
        foreach (var row in rows.Where(row => row < FirstEditedRow))
            _isChanged[_after.Rows[row].Train] = true;
    }

    /// <summary>
    /// The rows of the shared trains that have changed, in order, with the rows that they take a unit from or give one
    /// to.
    /// </summary>
    public List<CallIndex> SharedRows()
    {
        var timetable = _after.Prepared.Timetable;
        AddPartners(timetable);
        List<CallIndex> rows = [];
        for (var train = TrainIndex.First; train < _isChanged.Length; train++)
        {
            var first = timetable.FirstRow(train);
            var last = timetable.LastRow(train);
            if (_isChanged[train])
            {
                rows.AddRange(CallIndex.Range(first, last - first + 1));
                continue;
            }

            if (timetable.Previous(train) is { Exists: true } previous && _isChanged[previous])
                rows.Add(first);
            if (timetable.Next(train) is { Exists: true } next && _isChanged[next])
                rows.Add(last);
        }

        return rows;
    }

    // A train is laid out together with its portions and its diversions, since each depends on how the others run.
    private void AddPartners(Timetable timetable)
    {
        if (timetable.Formations.IsEmpty && !timetable.HasDiversions)
            return;
        var unvisited = new Stack<TrainIndex>(TrainIndex.Range(0, timetable.Trains.Count)
            .Where(train => train >= SharedTrains || _isChanged[train]));
        while (unvisited.TryPop(out TrainIndex train))
        {
            var partners = timetable.Formations.PartnersOf(train).Concat(timetable.DiversionsOf(train))
                .Append(timetable.Original(train));
            foreach (var partner in partners.Where(partner => partner < SharedTrains && !_isChanged[partner]))
            {
                _isChanged[partner] = true;
                unvisited.Push(partner);
            }
        }
    }

    // The clock matters only between these times: notice binds what is soon to come, and what is long gone holds
    // nothing.
    private (int From, int Until) Present()
    {
        int from = Math.Min(_before.Now, _after.Now) - ObservedConstraints.LongestReach(_after);
        int until = Math.Max(NoticeEnds(_before), NoticeEnds(_after)) + _after.Policy.ShuntTime;
        return (from - 1, until + 1);

        static int NoticeEnds(Instance instance) =>
            Math.Max(instance.Now, Math.Max(instance.Notice.PlatformFrom, instance.Notice.OrderFrom));
    }

    private bool HasChanged(TrainIndex train, (int From, int Until) present)
    {
        var first = _after.Prepared.Timetable.FirstRow(train);
        var last = _after.Prepared.Timetable.LastRow(train);
        if (_before.IsOver[train] != _after.IsOver[train] || _before.IsSettled[train] != _after.IsSettled[train]
            || !_before.Facts.Agrees(_after.Facts, first, last)
            || IsLastTrain(_before, train) != IsLastTrain(_after, train)
            || !_before.StartingPlan.Agrees(_after.StartingPlan, train)
            || !_before.OwnDelays.Of(train).SequenceEqual(_after.OwnDelays.Of(train)))
        {
            return true;
        }

        if (_after.IsOver[train])
            return false;

        // The price of straying from an announced change depends on the clock, and on the other announcements.
        if (_after.IsSettled[train] || _after.StartingPlan.Changes(train) || _after.OwnDelays.Of(train) is not [])
            return true;

        if (_meetsDisruption[train])
            return true;
        for (var row = first; row <= last; row++)
        {
            ref readonly var facts = ref _after.Facts[row];
            bool isPresent = (row > first && IsWithin(facts.EarliestArrival, present))
                || (row < last && IsWithin(facts.EarliestDeparture, present));
            if (isPresent)
                return true;
        }

        return false;
    }

    private static bool IsLastTrain(Instance instance, TrainIndex train) =>
        instance.Prepared.Timetable.EndOfDay.IsLastTrain(train);

    private static bool IsWithin(int time, (int From, int Until) period) => time >= period.From && time <= period.Until;

    private void MarkDisrupted(Instance instance)
    {
        foreach (var station in instance.DisruptedStations())
        {
            foreach (var row in instance.Prepared.RowsAt[station])
            {
                ref readonly var call = ref instance.Rows[row];
                if (instance.ClosedPlatformsAt(row) is not []
                    || (!call.IsLast && instance.RestrictionsOn(row) is not []))
                {
                    _meetsDisruption[call.Train] = true;
                }
            }
        }
    }
}
