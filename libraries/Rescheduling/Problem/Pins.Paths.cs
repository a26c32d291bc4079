using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

// This part of the type applies the pins on lines, paths, added stops and portions.
public sealed partial class Pins
{
    // Cancellations come first, since a train that one pin cancels is let off what another pattern asks of it.
    private void FixPatterns(Scenario scenario)
    {
        var patterns = scenario.Pins.Select(pin => pin.Decision).OfType<LinePattern>().ToList();
        if (patterns.Count == 0)
            return;
        var final = scenario.Committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(_railway.Railway)).ToHashSet();
        var asked = patterns.SelectMany(pattern => pattern.Members(_railway.Railway))
            .Where(member => !HasLeft(member) && !final.Overlaps([LegInto(member.From), member.From]))
            .SelectMany(member => member.Pins, (member, pin) => (member.From, Pin: pin))
            .ToLookup(one => one.Pin is { Decision: Cancellation, Forbidden: false });
        foreach (var (_, pin) in asked[true])
            Fix(pin.Decision, committed: false);
        foreach (var (from, pin) in asked[false])
        {
            bool isCancelled = _facts[LegInto(from)].MustCancel && (pin.Decision is Diversion || LegInto(from) != from);
            bool isLetOff = pin.Decision is Diversion ? _facts[from].MustCancel : _facts[from].ArrivalPast;
            if (!isCancelled && !isLetOff)
                Apply(pin);
        }

        CallIndex LegInto(CallIndex row) => _railway.Rows[row].IsFirst ? row : row.Previous;

        // Where a diverted train is back on its own way, the pattern holds again.
        bool HasLeft(PatternMember member) => _facts[member.From].DeparturePast
            || _railway.Timetable.DiversionsOf(_railway.Rows[member.From].Train).Where(HasSetOut).Any(path =>
                member.From < _railway.Timetable.ReplacedBy(path).To
                || member.Pins.Any(pin => pin.Decision is Diversion));
    }

    private Train OwnTrainOf(CallIndex row) => _railway.TrainOf(_railway.Timetable.Original(row));

    /// <summary>A call, and the ends of the diversions that would make its event in its place.</summary>
    private IEnumerable<CallIndex> WithStandIns(CallIndex row, EventKind? kind = null)
    {
        var timetable = _railway.Timetable;
        var paths = timetable.DiversionsOf(_railway.Rows[row].Train);
        var starts = kind == EventKind.Arrival ? [] : paths.Select(timetable.FirstRow);
        var ends = kind == EventKind.Departure ? [] : paths.Select(timetable.LastRow);
        return starts.Concat(ends).Where(end => timetable.Original(end) == row).Prepend(row);
    }

    private IEnumerable<CallIndex> CallsMeant(string train, string station, EventKind? kind) =>
        _railway.Railway.PinnedCalls(train, station, kind).SelectMany(row => WithStandIns(row, kind));

    /// <summary>
    /// The row that is to make a call's event. That is the end of a diversion if the train must take one from or to
    /// there, or takes one in the starting plan and still may. The train is then held to that way.
    /// </summary>
    private CallIndex HoldWay(CallIndex row, EventKind kind)
    {
        var timetable = _railway.Timetable;
        var paths = timetable.DiversionsOf(_railway.Rows[row].Train);
        var way = paths.Where(IsCertain).Concat(paths.Where(IsStillPlanned)).FirstOrDefault(TrainIndex.None);
        var making = timetable.RowMaking(way, row, kind);
        if (making != row)
            _facts.Edit(timetable.FirstRow(way)).MustRun = true;
        return making;

        bool IsCertain(TrainIndex path) => _facts[timetable.FirstRow(path)].MustRun;
        bool IsStillPlanned(TrainIndex path) => _reference[timetable.FirstRow(path)].Departs
            && !_facts[timetable.FirstRow(path)].MustCancel
            && timetable.ReplacedBy(path) is var (from, to)
            && !CallIndex.Range(from, to - from).Any(leg => _facts[leg].MustRun || _facts[leg].MustCancel);
    }

    // A diversion on which pins leave no platform or no track is no way to go.
    private void RuleOutIfImpassable(CallIndex row)
    {
        var call = _railway.Rows[row];
        if (!call.IsDiversion || HasSetOut(call.Train))
            return;
        var facts = _facts[row];
        var platforms = call.IsFirst ? facts.DeparturePlatforms
            : call.IsLast ? facts.ArrivalPlatforms
            : facts.ArrivalPlatforms & facts.DeparturePlatforms;
        bool hasTrack = call.IsLast || Enumerable.Range(1, _railway.TrackCount(call.Section)).Any(facts.AllowsTrack);
        if (platforms.IsEmpty || !hasTrack)
            _facts.Edit(_railway.Timetable.FirstRow(call.Train)).MustCancel = true;
    }

    private IEnumerable<CallIndex> Visits(string train, string station, EventKind kind) =>
        _railway.Timetable.Visits(train, station, kind).SelectMany(row => WithStandIns(row, kind));

    private bool HasSetOut(TrainIndex path) => _facts[_railway.Timetable.FirstRow(path)].DeparturePast;

    private void ForbidPaths(Func<Train, bool> isMeant)
    {
        foreach (var path in _railway.NewPaths.Where(path =>
            isMeant(_railway.Railway.Trains[path]) && !HasSetOut(path)))
        {
            _facts.Edit(_railway.Timetable.FirstRow(path)).MustCancel = true;
        }
    }

    // Of the paths that would do, it takes the one that is in use already, or else the nearest in time.
    private void RequireEmptyRun(EmptyMove move)
    {
        int notBefore = move.NotBefore.Seconds;
        var starts = _railway.NewPaths.Select(_railway.Timetable.FirstRow)
            .Where(row => move.Concerns(_railway.TrainOf(row)) && _railway.TrainOf(row).Stock == move.Stock)
            .Where(row => !_facts[row].DeparturePast || _facts[row].EarliestDeparture >= notBefore)
            .OrderByDescending(row => (_facts[row].DeparturePast, _reference[row].Departure >= notBefore))
            .ThenBy(row => Math.Abs(_railway.Rows[row].Departure - notBefore));
        foreach (var start in starts.Take(1).Where(row => !_facts[row].DeparturePast))
        {
            _facts.Edit(start).MustRun = true;
            _facts.Edit(start).EarliestDeparture = Math.Max(_facts[start].EarliestDeparture, notBefore);
        }
    }

    private void RequireStop(CallIndex row)
    {
        ref var call = ref _facts.Edit(row);
        if (call.ArrivalPast)
            return;
        call.MayAddStop = call.MustAddStop = true;
        call.DeparturePlatforms = call.DeparturePlatforms.Without(_railway.TooShortFor(row));
    }

    private IEnumerable<CallIndex> OpenLegsOf(RunningAlone portion) => portion.Legs(_railway.Railway)
        .Where(leg => !_railway.Timetable.Formations.Of(leg).Any(other => _facts[other].DeparturePast));
}
