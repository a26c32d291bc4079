using RailOps.Charts;
using RailOps.Model;

namespace RailOps.Reporting.Figures;

/// <summary>Turns a corridor of the day into a time-distance diagram.</summary>
public sealed class CorridorFigure
{
    private const int Outside = -1;

    private readonly Briefing _briefing;
    private readonly Day _day;
    private readonly Corridor _corridor;

    // For each station, this holds its place in the corridor.
    private readonly int[] _place;

    private CorridorFigure(Briefing briefing, Corridor corridor)
    {
        _briefing = briefing;
        _day = briefing.Day;
        _corridor = corridor;
        _place = new int[_day.Railway.Stations.Count];
        Array.Fill(_place, Outside);
        for (int p = 0; p < corridor.Stations.Count; p++)
            _place[corridor.Stations[p]] = p;
    }

    public static TimeDistanceDiagram Of(Briefing briefing, Corridor corridor) =>
        new CorridorFigure(briefing, corridor).Draw();

    private TimeDistanceDiagram Draw()
    {
        var links = _day.UnplannedTurns().ToLookup(link => PlaceOf(link.ArrivalRow) != Outside);
        List<TurnArc> turns = [.. links[true].Select(Arc)];
        List<DisruptedArea> areas = [.. _briefing.Places.SelectMany(Areas)];
        var (paths, quickest) = Paths();
        var network = _day.Railway.Network;
        var stations = _corridor.Stations;
        var sections = stations.Skip(1)
            .Select((station, p) => network.Sections[network.SectionBetween(stations[p], station)]).ToList();
        bool measured = sections.TrueForAll(section => section.Kilometres > 0);

        List<CorridorStation> rows = [];
        for (int p = 0; p < stations.Count; p++)
        {
            double distance = p == 0
                ? 0
                : rows[^1].Distance + (measured ? sections[p - 1].Kilometres!.Value : quickest[p - 1]);
            bool prominent = turns.Exists(turn => turn.Station == p)
                || areas.Exists(area => area.FromStation == p || area.ToStation == p);
            rows.Add(new(network.Stations[stations[p]].Name, distance, prominent));
        }

        return new($"{rows[0].Name} – {rows[^1].Name}", _corridor.Window, rows)
        {
            Now = _day.Conditions.Now,
            Clock = _day.TimeLabel,
            Paths = paths,
            Turns = turns,
            TurnsElsewhere = [.. links[false].Select(Elsewhere).OfType<TurnElsewhere>()],
            Disruptions = areas,
        };
    }

    private int PlaceOf(CallIndex row) => _place[_day.Rows[row].Station];

    private bool IsOn(CallIndex leg) =>
        PlaceOf(leg) != Outside && !_day.Rows[leg].IsLast && PlaceOf(leg.Next) != Outside
            && Math.Abs(PlaceOf(leg) - PlaceOf(leg.Next)) == 1;

    /// <summary>
    /// Gives the trains' paths, and the shortest timetabled time over each section, which stands in for a missing
    /// length.
    /// </summary>
    private (List<TrainPath> Paths, int[] Quickest) Paths()
    {
        List<TrainPath> paths = [];
        var rows = _day.Rows;
        int[] quickest = new int[_corridor.Stations.Count];
        for (CallIndex from = CallIndex.First, to = CallIndex.First; from < rows.Length;
            from = to = CallIndex.Max(to, from.Next))
        {
            for (; IsOn(to) && _day.Leaves(to) == _day.Leaves(from); to++)
            {
                ref int least = ref quickest[Math.Min(PlaceOf(to), PlaceOf(to.Next))];
                least = Math.Min(least == 0 ? int.MaxValue : least, _day.Conditions.PlannedRun(to));
            }

            if (to > from && _corridor.Window.Overlaps(
                rows[from].Departure, Math.Max(rows[to].Arrival, _day.Arrival[to])))
            {
                AddPaths(from, to, paths);
            }
        }

        return (paths, quickest);
    }

    private void AddPaths(CallIndex from, CallIndex to, List<TrainPath> paths)
    {
        List<PathPoint> timetabled = [];
        List<PathPoint> running = [];
        int late = 0;
        for (var leg = from; leg < to; leg++)
        {
            timetabled.Add(new(PlaceOf(leg), _day.Rows[leg].Departure));
            timetabled.Add(new(PlaceOf(leg.Next), _day.Rows[leg.Next].Arrival));
            running.Add(new(PlaceOf(leg), _day.Departure[leg], _day.LateOut(leg)));
            running.Add(new(PlaceOf(leg.Next), _day.Arrival[leg.Next], _day.LateIn(leg.Next)));
            late = Math.Max(late, Math.Max(_day.LateOut(leg), _day.LateIn(leg.Next)));
        }

        string train = _day.Describe(_day.Rows[from].Train);
        if (!_day.Leaves(from) && !_day.IsCancelled(from))
            return;
        if (_day.IsCancelled(from))
        {
            paths.Add(
                Path(
                    PathKind.Cancelled,
                    $"{train}\nCancelled from {_day.NameAt(from)} to {_day.NameAt(to)}",
                    timetabled));
            return;
        }

        if (late > 0)
            paths.Add(Path(PathKind.Timetabled, $"{train}\nAs timetabled", timetabled));
        paths.Add(
            Path(
                PathKind.Running,
                $"{train}\n{(late > 0 ? $"Up to {Words.Duration(late)} late here" : "On time")}",
                running));

        TrainPath Path(PathKind kind, string tooltip, List<PathPoint> points) =>
            new(kind, _day.NumberAt(from), tooltip, points) { Train = _day.IdAt(from) };
    }

    // The arc bends away from where the unit came, or else towards where its train was to go on.
    private TurnArc Arc(UnitLink link)
    {
        int here = PlaceOf(link.ArrivalRow);
        bool downward = IsOn(link.ArrivalRow.Previous) ? PlaceOf(link.ArrivalRow.Previous) < here
            : IsOn(link.DepartureRow) ? PlaceOf(link.DepartureRow.Next) < here
            : IsOn(link.ArrivalRow) && PlaceOf(link.ArrivalRow.Next) > here;
        var step = _briefing.Actions.Turn(link);
        return new(here, step.Time, _day.Departure[link.DepartureRow], downward, $"{step.Number} {step.What}");
    }

    /// <summary>
    /// Marked where one of its trains joins or leaves the corridor, the nearest to the turn. Null if neither uses it.
    /// </summary>
    private TurnElsewhere? Elsewhere(UnitLink link)
    {
        var timetable = _day.Railway.Timetable;
        var junctions =
            from end in (CallIndex[])[link.ArrivalRow, link.DepartureRow]
            let train = _day.Rows[end].Train
            from row in CallIndex.Range(timetable.FirstRow(train), timetable.Trains[train].Calls.Count)
            where IsOn(row) || (!_day.Rows[row].IsFirst && IsOn(row.Previous))
            orderby Math.Abs(row - end)
            select IsOn(row) ? Events.Departure(row) : Events.Arrival(row);
        var step = _briefing.Actions.Turn(link);
        return junctions.Select(id => new TurnElsewhere(
            PlaceOf(Events.RowOf(id)),
            _day.TimeOf(id) == Day.NoTime ? _day.Rows.Planned(id) : _day.TimeOf(id),
            step.Place,
            $"{step.Number} at {step.Place} {step.What}")).FirstOrDefault();
    }

    private IEnumerable<DisruptedArea> Areas(DisruptedPlace place)
    {
        if (!_corridor.Window.Overlaps(place.Start, place.End))
            yield break;
        var stations = _corridor.Stations;
        var network = _day.Railway.Network;
        bool isStation = place.IsStation;
        for (int from = 0, to = 0; from < stations.Count; from = ++to)
        {
            while (!isStation && to + 1 < stations.Count
                && place.Sections.Contains(network.SectionBetween(stations[to], stations[to + 1])))
            {
                to++;
            }

            if (isStation ? stations[from] == place.Stations[0] : to > from)
                yield return new(from, to, place.Start, place.End, place.Closed, place.Describe(_day.Clock));
        }
    }
}
