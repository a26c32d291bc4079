using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reviewing.Past;

namespace RailOps.Reviewing.Page;

/// <summary>Draws the trains around an incident as they were seen to run.</summary>
internal sealed class IncidentDiagram
{
    private const int Reach = 5, MostStations = 28;
    private const int Margin = 1800, Longest = 6 * 3600;

    private readonly SeenDay _day;
    private readonly Dictionary<StationIndex, int> _places;

    private IncidentDiagram(SeenDay day, IEnumerable<StationIndex> stations)
    {
        _day = day;
        _places = stations.Index().ToDictionary(one => one.Item, one => one.Index);
    }

    public static TimeDistanceDiagram Of(SeenDay day, Incident incident)
    {
        var (first, last) = incident.Heart;
        int from = Math.Max(0, first - Reach);
        var stations = incident.Way.Take(from..(last + Reach + 1)).Take(MostStations).ToList();
        var rows = stations.Select((station, place) => new CorridorStation(
            day.Railway.Stations[station].Name, place, Prominent: from + place == first || from + place == last));
        int start = Math.Max(0, incident.When.Start - Margin);
        var window = new TimeWindow(start, Math.Min(incident.When.End + Margin, start + Longest));
        var diagram = new IncidentDiagram(day, stations);
        return new TimeDistanceDiagram(incident.Name, window, [.. rows])
        {
            Clock = day.LabelOf,
            Paths = [.. day.Trains.SelectMany(diagram.PathsOf)],
            Disruptions = incident.Declared is not { } place ? [] :
            [
                new DisruptedArea(
                    first - from, Math.Min(last - from, stations.Count - 1), place.Start, place.End, place.Closed,
                    place.Describe(day.Clock)),
            ],
        };
    }

    // A train that was not seen here has only its timetabled line.
    private IEnumerable<TrainPath> PathsOf(TrainIndex train)
    {
        string name = _day.Railway.NameOfTrain(train);
        string described = _day.Describe(train);
        foreach (var events in Passages(train))
        {
            var seen = events.Where(_day.WasSeen)
                .Select(id => new PathPoint(PlaceOf(id), _day.TimeOf(id), _day.DelayOf(id))).ToList();
            if (seen.Count > 1)
            {
                string late = $"Up to {ReviewWords.Minutes(Math.Max(0, seen.Max(point => point.Delay)))} min late here";
                yield return new TrainPath(PathKind.Running, name, $"{described}\n{late}", seen);
            }
            else
            {
                PathPoint[] planned = [.. events.Select(id => new PathPoint(PlaceOf(id), _day.Rows.Planned(id)))];
                yield return new TrainPath(PathKind.Timetabled, name, $"{described}\nNot seen here", planned);
            }
        }
    }

    /// <summary>The events of each unbroken run of the train's calls at the drawn stations.</summary>
    private IEnumerable<List<int>> Passages(TrainIndex train) =>
        from call in _day.Railway.Timetable.CallsOf(train).Where(row => _places.ContainsKey(_day.Rows[row].Station))
            .Index()
        group call.Item by call.Item - call.Index into run
        where run.Count() > 1
        select run.SelectMany(row => (int[])[Events.Arrival(row), Events.Departure(row)])
            .Where(id => _day.Rows.Planned(id) != Day.NoTime).ToList();

    private int PlaceOf(int id) => _places[_day.Rows[Events.RowOf(id)].Station];
}
