using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// The trains that are set aside so that the rest of the railway has a plan. Such a train ends at a call, and nothing
/// that it has done or is committed to after that call counts. Setting aside every train that has a past leaves a day
/// that can always be planned, so <see cref="Widen"/> leads to a plan whatever the reports say.
/// </summary>
public sealed class StrandedTrains(Situation situation, IList<StrandedTrain> stranded)
{
    /// <summary>The last round that sets aside one train, which is enough for a deadlock of two.</summary>
    private const int SingleRounds = 5;

    /// <summary>The last that sets aside all the stuck trains, and the last that adds those near them.</summary>
    private const int StuckRounds = 9, NearRounds = 12;

    private readonly OperatingDay _day = situation.Day;
    private readonly Timetable _timetable = situation.Day.Railway.Timetable;
    private int _rounds;

    /// <summary>What a person is told of a train that is set aside.</summary>
    public static string Explain(StrandedTrain one, OperatingDay day) =>
        $"No plan can move {day.Railway.NameOfTrain(day.IdOf(one.Train)!)},"
            + $" which is left out from {day.Railway.NameOf(one.Station)} on."
        + " A report may be missing or wrong, or the railway may have more tracks there than is known.";

    /// <summary>Sets more aside after a failure. False if there is nothing left to set aside.</summary>
    /// <param name="stuck">The trains at which the search or the checker has failed.</param>
    public bool Widen(IReadOnlyList<TrainIndex> stuck)
    {
        _rounds++;
        if (_rounds <= StuckRounds && (EndWhereStanding(stuck) || EndAtNextCall(stuck) || TakeOutWhole(stuck)))
            return true;
        var stations = stuck.SelectMany(train => _timetable.Trains[train].Calls).Select(call => call.Station)
            .ToHashSet();
        var tied = TiedTrains();
        var near = tied.Where(train => stations.Contains(_day.Rows[PositionOf(train)].Call.Station));
        return (_rounds <= NearRounds && TakeOutWhole(near)) || TakeOutWhole(tied);
    }

    /// <summary>The scenario without what these trains would do, or have done, beyond their ends.</summary>
    public Scenario RemoveFrom(Scenario scenario)
    {
        if (stranded.Count == 0)
            return scenario;
        var ends = stranded.Select(one => _day.RowOf(one.Train, one.Call)).ToDictionary(row => _day.Rows[row].Train);
        RecordedCall[] past = [.. situation.Past];
        var blank = Record.Blank(_day.Railway);
        foreach (var (train, end) in ends)
        {
            past[end] = past[end].Arrival == TimetableRow.NoTime
                ? blank[end]
                : past[end] with { Departure = TimetableRow.NoTime };
            blank.AsSpan(end.Next, _timetable.LastRow(train) - end).CopyTo(past.AsSpan(end.Next));
        }

        return scenario with
        {
            Observed = new RecordedPast(_day.Railway, past),
            Committed = [.. new StrandedUnits(_day, past, ends).Commitments(scenario.Committed)],
            Pins =
            [
                .. scenario.Pins.Where(pin => !pin.Trains.Any(id => ends.ContainsKey(_timetable.Find(id, "train")))),
            ],
        };
    }

    /// <summary>Ends a train at a call. Returns false if it already ends there or sooner.</summary>
    internal bool EndAt(CallIndex row)
    {
        var run = _day.Runs[_day.Rows[row].Train];
        var known = stranded.FirstOrDefault(one => one.Train.Equals(run));
        if (known?.Call <= _day.CallOf(row))
            return false;
        if (known is not null)
            stranded.Remove(known);
        stranded.Add(new StrandedTrain { Train = run, Station = _day.Rows[row].Call.Station, Call = _day.CallOf(row) });
        return true;
    }

    // A train that has done nothing yet is at its first call.
    private CallIndex PositionOf(TrainIndex train) =>
        situation.PositionOf(train) is { Exists: true } row ? row : _timetable.FirstRow(train);

    private bool HasArrived(CallIndex row) => situation.Past[row].Arrival != TimetableRow.NoTime;

    private bool Stands(CallIndex row) => HasArrived(row) && !situation.HasLeft(row);

    private bool EndWhereStanding(IEnumerable<TrainIndex> trains) => EndAt(trains.Select(PositionOf).Where(Stands));

    private bool EndAtNextCall(IEnumerable<TrainIndex> trains) =>
        EndAt(trains.Select(PositionOf).Where(situation.HasLeft).Select(row => row.Next));

    private bool TakeOutWhole(IEnumerable<TrainIndex> trains) => EndAt(trains.Select(_timetable.FirstRow));

    // The result is false if each of these trains already ends there or sooner.
    private bool EndAt(IEnumerable<CallIndex> rows)
    {
        bool changed = false;
        foreach (var row in rows)
        {
            if (!EndAt(row))
                continue;
            changed = true;
            if (_rounds <= SingleRounds)
                break;
        }

        return changed;
    }

    // Only these trains can leave a plan no way out. Any other train can wait, or be cancelled.
    private List<TrainIndex> TiedTrains()
    {
        var committed = situation.Scenario.Committed.Where(decision => decision is not Cancellation)
            .SelectMany(decision => new Pin(decision).Trains).ToHashSet();
        var all = TrainIndex.Range(0, _timetable.Trains.Count);
        return [.. all.Where(train => committed.Contains(_timetable.Trains[train].Id) || IsOut(train))];

        bool IsOut(TrainIndex train) =>
            PositionOf(train) is var row && (situation.HasLeft(row) || (HasArrived(row) && !IsDone(row)));

        bool IsDone(CallIndex row) => _day.Rows[row].IsLast && _timetable.Next(_day.Rows[row].Train) is var next
            && (next.IsNone || situation.HasLeft(_timetable.FirstRow(next)));
    }
}
