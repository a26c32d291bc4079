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
            for (; IsOn(to) && KindOf(to) == KindOf(from); to++)
            {
                ref int least = ref quickest[Math.Min(PlaceOf(to), PlaceOf(to.Next))];
                least = Math.Min(least == 0 ? int.MaxValue : least, _day.Conditions.PlannedRun(to));
            }

            if (to > from && KindOf(from) is { } kind && IsInWindow(from, to))
                paths.AddRange(PathsOf(kind, from, to));
        }

        return (paths, quickest);
    }

    // The kind is null for a leg of a path that the plan does not use.
    private PathKind? KindOf(CallIndex leg) => (_day.Leaves(leg), _day.Rows[leg]) switch
    {
        (true, { IsEmptyRun: true }) => PathKind.EmptyRun,
        (true, { IsDiversion: true }) => PathKind.Diverted,
        (true, _) => PathKind.Running,
        (false, { IsOptional: true }) => null,
        _ => _day.IsReplaced(leg) ? PathKind.GoneRound : PathKind.Cancelled,
    };

    private bool IsInWindow(CallIndex from, CallIndex to) => _day.Rows[from].IsOptional
        ? _corridor.Window.Overlaps(_day.Departure[from], _day.Arrival[to])
        : _corridor.Window.Overlaps(_day.Rows[from].Departure, Math.Max(_day.Rows[to].Arrival, _day.Arrival[to]));

    private IEnumerable<TrainPath> PathsOf(PathKind kind, CallIndex from, CallIndex to)
    {
        var legs = CallIndex.Range(from, to - from).ToList();
        int late = legs.Max(leg => Math.Max(_day.LateOut(leg), _day.LateIn(leg.Next)));
        if (kind == PathKind.Running && late > 0)
            yield return Path(PathKind.Timetabled, "As timetabled", legs.SelectMany(Timetabled));
        string state = kind switch
        {
            PathKind.Cancelled => $"Cancelled from {_day.NameAt(from)} to {_day.NameAt(to)}",
            PathKind.GoneRound or PathKind.Diverted => DiversionOf(from),
            PathKind.EmptyRun => "Without passengers",
            _ => late > 0 ? $"Up to {Words.Duration(late)} late here" : "On time",
        };
        var partners = legs.SelectMany(_day.CoupledTo).Select(_day.NumberAt).Distinct().ToList();
        string coupled = partners is [] ? "" : $"\nCoupled to {Words.List(partners)}";
        yield return Path(kind, state + coupled, _day.Leaves(from) ? Running(legs) : legs.SelectMany(Timetabled));

        TrainPath Path(PathKind drawn, string remark, IEnumerable<PathPoint> points) =>
            new(drawn, _day.NumberAt(from), $"{_day.Describe(_day.Rows[from].Train)}\n{remark}", [.. points])
            {
                Train = _day.IdAt(from),
            };
    }

    private string DiversionOf(CallIndex row)
    {
        var path = _day.DiversionOf(_day.OwnTrain(row));
        var (from, to) = _day.Railway.Timetable.ReplacedBy(path);
        return $"Diverted from {_day.NameAt(from)} to {_day.NameAt(to)}{_day.ByWayOf(from)}";
    }

    private PathPoint[] Timetabled(CallIndex leg) =>
        [new(PlaceOf(leg), _day.Rows[leg].Departure), new(PlaceOf(leg.Next), _day.Rows[leg.Next].Arrival)];

    private IEnumerable<PathPoint> Running(List<CallIndex> legs)
    {
        // Where a train goes on to its diversion or comes back from it, the line begins with the stand between the two.
        if (_day.OtherHalf(legs[0]) is { Exists: true } arrival)
            yield return new(PlaceOf(arrival), _day.Arrival[arrival], _day.LateIn(arrival));
        foreach (var leg in legs)
        {
            yield return new(PlaceOf(leg), _day.Departure[leg], _day.LateOut(leg));
            yield return new(PlaceOf(leg.Next), _day.Arrival[leg.Next], _day.LateIn(leg.Next))
            {
                IsCoupled = _day.CoupledTo(leg).Any(),
                IsAddedStop = _day.AddedStops.Contains(_day.OwnRow(leg.Next)),
            };
        }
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
