using System.ComponentModel;

namespace RailOps.Model;

/// <summary>The routes and track sections of the stations and lines that are given in detail.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Signalling
{
    private readonly IReadOnlyList<Station> _stations;
    private readonly IReadOnlyList<Section> _sections;
    private readonly Dictionary<(
        StationIndex Station, string? Platform, string Neighbour, EventKind Kind, int Track), StationRoute[]> _routes =
            [];

    /// <exception cref="ModelException">A route or a track does not fit its station or line.</exception>
    public Signalling(Network network, IReadOnlyList<Station> stations, IReadOnlyList<Section> sections)
    {
        _stations = stations;
        _sections = sections;
        IsEmpty = stations.All(station => station.Routes.Count == 0)
            && sections.All(section => section.Layout.Count == 0);
        foreach (var (index, section) in sections.Index().Where(one => one.Item.Layout.Count > 0))
            Validate(section, $"sections[{index}].layout");
        foreach (var (index, station) in stations.Index().Where(one => one.Item.Routes.Count > 0))
        {
            Validate(network, index, $"stations[{index}].routes");
            foreach (var way in station.Routes.GroupBy(route =>
                (route.Platform, Neighbour: route.From ?? route.To!, Kind: KindOf(route))))
            {
                int tracks = sections[network.SectionBetween(
                    new StationIndex(index), network.Find(way.Key.Neighbour, ""))].Tracks;
                for (int track = 1; track <= tracks; track++)
                {
                    StationRoute[] own = [.. way.Where(route => (route.Track ?? track) == track)];
                    _routes[(new StationIndex(index), way.Key.Platform, way.Key.Neighbour, way.Key.Kind, track)] =
                        own is []
                            ? [.. way]
                            : own;
                }
            }
        }
    }

    public bool IsEmpty { get; }

    /// <summary>
    /// Returns the station with each platform open only to the neighbours that it has routes for, of those that any
    /// platform has.
    /// </summary>
    public static Station Narrowed(Station station, IEnumerable<string> neighbours)
    {
        return station.Routes.Count == 0 ? station : station with
        {
            Platforms = [.. station.Platforms.Select(platform => platform with
            {
                From = Open(platform, platform.From, route => route.From),
                To = Open(platform, platform.To, route => route.To),
            })],
        };

        IReadOnlyList<string>? Open(Platform platform, IReadOnlyList<string>? given, Func<StationRoute, string?> end)
        {
            string?[] shut =
            [
                .. station.Routes.Select(end)
                    .Except(station.Routes.Where(route => route.Platform == platform.Id).Select(end)),
            ];
            return shut.Any(neighbour => neighbour is not null)
                ? [.. (given ?? neighbours).Where(one => !shut.Contains(one))]
                : given;
        }
    }

    /// <summary>Whether any of the leg that leaves a row may be in detail.</summary>
    public bool Covers(TimetableRow[] rows, CallIndex leg) =>
        !IsEmpty && !rows[leg].IsLast && (_sections[rows[leg].Section].Layout.Count > 0
            || _stations[rows[leg].Station].Routes.Count > 0 || _stations[rows[leg.Next].Station].Routes.Count > 0);

    /// <summary>
    /// The ways in or out at a call, the usual one first. A track without routes of its own has those of the others.
    /// </summary>
    public StationRoute[] RoutesAt(TimetableRow[] rows, CallIndex row, EventKind kind, string? platform, int track) =>
        _routes.GetValueOrDefault(
            (rows[row].Station, platform, rows[kind == EventKind.Arrival ? row.Previous : row.Next].Call.Station, kind,
                track), []);

    /// <summary>
    /// The track sections of a leg, in the order in which its train comes to them. There are none if that track is not
    /// in detail.
    /// </summary>
    public TrackSection[] LineOf(in TimetableRow leg, int track)
    {
        var sections = _sections[leg.Section].Layout.FirstOrDefault(one => one.Track == track)?.Sections ?? [];
        return [.. leg.Forward ? sections : sections.Reverse()];
    }

    /// <exception cref="ModelException">A leg is planned to take less than its track sections do.</exception>
    public void RequireTimeFor(Timetable timetable)
    {
        var rows = timetable.Rows;
        foreach (var leg in CallIndex.Range(0, IsEmpty ? 0 : rows.Length).Where(leg => Covers(rows, leg)))
        {
            var train = timetable.Trains[rows[leg].Train];
            var track = rows[leg].Track;
            var usual = RoutesAt(rows, leg, EventKind.Departure, rows[leg].Call.Platform, track).Take(1)
                .Concat(RoutesAt(rows, leg.Next, EventKind.Arrival, rows[leg.Next].Call.Platform, track).Take(1));
            int needed = usual.SelectMany(route => route.Sections).Concat(LineOf(rows[leg], track))
                .Sum(one => one.SecondsFor(train));
            int planned = rows[leg].PlannedRun;
            if (planned >= needed || train.IsExtra || train.IsNewPath)
                continue;
            throw new ModelException(
                $"trains[{rows[leg].Train}].calls[{leg.Next - timetable.FirstRow(rows[leg].Train)}].arr",
                $"train {train.Id} has {planned} s to reach {_stations[rows[leg.Next].Station].Name},"
                    + $" but its track sections take {needed} s"
            );
        }
    }

    private static EventKind KindOf(StationRoute route) => route.From is null ? EventKind.Departure : EventKind.Arrival;

    private static void Validate(Section section, string place)
    {
        foreach (var (index, track) in section.Layout.Index())
        {
            ModelException.ThrowIfOutside(track.Track, 1, section.Tracks, $"{place}[{index}].track");
            if (section.Layout.Take(index).Any(other => other.Track == track.Track))
                throw new ModelException($"{place}[{index}].track", $"track {track.Track} is given twice");
            Validate(track.Sections, $"{place}[{index}].sections");
        }
    }

    private static void Validate(IReadOnlyList<TrackSection> sections, string place)
    {
        if (sections.Count is 0 or > Limits.SectionsPerRoute)
            throw new ModelException(place, $"give from 1 to {Limits.SectionsPerRoute} track sections");
        HashSet<string> seen = [];
        foreach (var (index, section) in sections.Index())
        {
            if (!seen.Add(section.Id))
                throw new ModelException($"{place}[{index}].id", $"it runs through '{section.Id}' twice");
            ModelException.ThrowIfOutside(
                section.Seconds, 0, Limits.SecondsPerTrackSection, $"{place}[{index}].seconds");
            foreach (int seconds in section.SecondsByCategory.Values)
            {
                ModelException.ThrowIfOutside(
                    seconds, 0, Limits.SecondsPerTrackSection, $"{place}[{index}].secondsByCategory");
            }
        }
    }

    private void Validate(Network network, int at, string place)
    {
        var station = _stations[at];
        if (station.Routes.Count > Limits.RoutesPerStation)
            throw new ModelException(place, $"a station may have at most {Limits.RoutesPerStation} routes");
        HashSet<string> seen = [];
        foreach (var (index, route) in station.Routes.Index())
        {
            string here = $"{place}[{index}]";
            string end = $"{here}.{(route.From is null ? "to" : "from")}";
            if (!seen.Add(route.Id))
                throw new ModelException($"{here}.id", $"{station.Name} already has a route '{route.Id}'");
            if (!station.Platforms.Any(platform => platform.Id == route.Platform))
                throw new ModelException($"{here}.platform", $"{station.Name} has no platform '{route.Platform}'");
            if ((route.From is null) == (route.To is null))
            {
                throw new ModelException(
                    here, "a route comes 'from' a neighbour or goes 'to' one; give one of the two");
            }

            var neighbour = network.Find(route.From ?? route.To!, end);
            var line = network.SectionBetween(new StationIndex(at), neighbour);
            if (line.IsNone)
                throw new ModelException(end, $"no section joins {station.Name} and {_stations[neighbour].Name}");
            ModelException.ThrowIfOutside(route.Track ?? 1, 1, _sections[line].Tracks, $"{here}.track");
            Validate(route.Sections, $"{here}.sections");
        }
    }
}
