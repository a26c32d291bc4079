using RailOps.Model;

namespace RailOps.Rescheduling.Offering;

/// <summary>A train that will meet a closure, from the call before it to the call after.</summary>
/// <param name="Position">Its first call that it has yet to leave.</param>
/// <param name="Late">The seconds by which it is known to be late.</param>
/// <param name="Reopens">When the last of the closures that it meets is to end.</param>
internal sealed record HinderedTrain(CallIndex Position, CallIndex From, CallIndex To, int Late, int Reopens);

/// <summary>
/// The lines and stations of a scenario that are closed, in whole or in part, and the trains that meet them.
/// </summary>
internal sealed class Closures
{
    /// <summary>
    /// A train that is due so many seconds before a closure begins may yet be late enough to meet it.
    /// </summary>
    private const int Margin = 300;

    private readonly Railway _railway;
    private readonly Scenario _scenario;

    // Each section has the closures of the way to its 'to' station, and then those of the way back.
    private readonly List<Disruption>?[] _ofWay;

    public Closures(Railway railway, Scenario scenario)
    {
        _railway = railway;
        _scenario = scenario;
        _ofWay = new List<Disruption>?[2 * railway.Sections.Count];
        foreach (var closure in scenario.Disruptions.Select(one => one.Closure(railway)))
        {
            if (closure.End <= closure.Start || closure.End <= scenario.Now)
                continue;
            if (closure is Blockade blockade)
            {
                foreach (int way in blockade.Sections(railway.Network)
                    .SelectMany(section => (int[])[2 * section, (2 * section) + 1]))
                {
                    (_ofWay[way] ??= []).Add(closure);
                }
            }
            else if (closure is StationClosure closed && railway.Network.Find(closed.Station, "station") is var station)
            {
                foreach (var (neighbour, _) in railway.Network.Neighbours(station))
                    (_ofWay[WayOf(neighbour, station)] ??= []).Add(closure);
            }
        }
    }

    /// <summary>Whether nothing is closed from a station to its neighbour, at any time still to come.</summary>
    public bool IsOpen(StationIndex from, StationIndex to) => _ofWay[WayOf(from, to)] is null;

    public List<HinderedTrain> HinderedTrains()
    {
        if (Array.TrueForAll(_ofWay, closures => closures is null))
            return [];
        var timetable = _railway.Timetable;
        var past = Record.Of(_scenario, _railway);
        var delays = _scenario.Delays.ToLookup(delay => delay.Train, delay => delay.Seconds);
        SortedSet<TrainIndex> trains = [];
        foreach (ref readonly var row in timetable.Rows.AsSpan())
        {
            if (!row.IsLast && !row.IsOptional && _ofWay[(2 * row.Section) + (row.Forward ? 0 : 1)] is not null)
                trains.Add(row.Train);
        }

        return
        [
            .. trains.Select(train => Hindered(train, past, delays[timetable.Trains[train].Id]))
                .OfType<HinderedTrain>(),
        ];
    }

    private int WayOf(StationIndex from, StationIndex to)
    {
        var section = _railway.Network.SectionBetween(from, to);
        return (2 * section) + (_railway.Sections[section].From == _railway.Stations[from].Id ? 0 : 1);
    }

    private HinderedTrain? Hindered(TrainIndex train, RecordedCall[]? past, IEnumerable<int> delays)
    {
        var rows = _railway.Timetable.Rows;
        int now = _scenario.Now.Seconds;
        int late = delays.DefaultIfEmpty().Max();
        var last = _railway.Timetable.LastRow(train);
        var position = last;
        while (!rows[position].IsFirst && !HasLeft(position.Previous))
            position--;
        late = Math.Max(late, now - rows[position].Departure);
        HinderedTrain? hindered = null;
        for (var leg = position; leg < last; leg++)
        {
            int leaves = rows[leg].Departure + late;
            foreach (var closure in _ofWay[(2 * rows[leg].Section) + (rows[leg].Forward ? 0 : 1)] ?? [])
            {
                if (leaves + Margin < closure.Start.Seconds || leaves >= closure.End.Seconds)
                    continue;
                var beyond = closure is StationClosure && leg.Next < last ? leg + 2 : leg.Next;
                int reopens = Math.Max(hindered?.Reopens ?? 0, closure.End.Seconds);
                hindered = new HinderedTrain(position, hindered?.From ?? leg, beyond, late, reopens);
            }
        }

        return hindered;

        bool HasLeft(CallIndex row) =>
            past is null ? rows[row].Departure + late < now : past[row].Departure != TimetableRow.NoTime;
    }
}
