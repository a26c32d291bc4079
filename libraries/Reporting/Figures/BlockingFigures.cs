using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reporting.Figures;

/// <summary>
/// Blocking times at a station and on its lines, with the track sections in the order that makes each train a stairway.
/// </summary>
public sealed class BlockingFigures(Day day)
{
    private const int MostStations = 3, Lead = 5 * 60, Span = 30 * 60;

    private readonly BlockingTimes _times = new(day);

    private List<BlockingTime> All => field ??= _times.All();

    /// <summary>Whether the station, or a line that leaves it, is in detail.</summary>
    public static bool Covers(Railway railway, StationIndex station) => railway.Stations[station].Routes.Count > 0
        || railway.Network.Neighbours(station).Any(next => railway.Sections[next.Section].Layout.Count > 0);

    /// <summary>Where the plan changes most, for the half hour in which it does.</summary>
    public List<PlatformChart> Draw() =>
    [
        .. (from time in All
            where KindOf(time) != StayKind.OnTime && _times.TimeOf(time.From) >= day.Conditions.Now
            group _times.TimeOf(time.From) by day.Rows[Events.RowOf(time.From.Event)].Station into changes
            orderby changes.Count() descending
            let start = changes.Order()
                .MaxBy(first => changes.Count(other => other >= first && other < first + Span - (2 * Lead))) - Lead
            select Draw(changes.Key, new(Math.Max(0, start), Math.Max(0, start) + Span))).Take(MostStations),
    ];

    public PlatformChart Draw(StationIndex station, TimeWindow window)
    {
        var places = PlacesAt(station);
        var rowOf = places.Index().ToDictionary(place => place.Item, place => place.Index);
        PlatformStay[] bars =
        [
            .. from time in All
               where rowOf.ContainsKey(time.Place)
                   && window.Overlaps(_times.TimeOf(time.From), _times.TimeOf(time.Until))
               select Bar(time, rowOf[time.Place]),
        ];
        var names = places.ConvertAll(place => place.IsPlatform ? $"Platform {place.Id}"
            : place.Station.Exists ? place.Id
            : $"{day.Railway.NameOf(FarEnd(day.Railway.Sections[place.Line]))} {place.Id}");
        return new(day.Railway.Stations[station].Name, window, names, bars)
        {
            Now = day.Conditions.Now,
            Clock = day.TimeLabel,
            IsDense = true,
        };

        string FarEnd(Section line) => line.From == day.Railway.Stations[station].Id ? line.To : line.From;
    }

    // Neighbours that share points with the first are above the platforms, and the others below.
    private List<TrackPlace> PlacesAt(StationIndex station)
    {
        var here = day.Railway.Stations[station];
        var neighbours = day.Railway.Network.Neighbours(station);
        var above = neighbours.Where(next =>
            next == neighbours[0] || Throat([next]).Intersect(Throat([neighbours[0]])).Any()).ToList();
        var platforms = here.Platforms.Where(_ => here.Routes.Count > 0)
            .Select(one => new TrackPlace(station, -1, one.Id, IsPlatform: true));
        return [.. Outwards(above).Reverse().Concat(platforms).Union(Outwards([.. neighbours.Except(above)]))];

        IEnumerable<TrackPlace> Outwards(List<(StationIndex Station, SectionIndex Section)> side) => Throat(side).Union(
            from next in side
            let line = day.Railway.Sections[next.Section]
            from track in line.Layout
            from section in line.From == here.Id ? track.Sections : track.Sections.Reverse()
            select new TrackPlace(StationIndex.None, next.Section, section.Id));

        IEnumerable<TrackPlace> Throat(List<(StationIndex Station, SectionIndex Section)> side) => here.Routes
            .Where(route => side.Exists(next => day.Railway.Stations[next.Station].Id == (route.From ?? route.To)))
            .SelectMany(
                route => (route.From is null ? route.Sections : route.Sections.Reverse()).Index(), (route, one) =>
                    (one.Item.Id, Depth: (one.Index + 0.5) / route.Sections.Count))
            .GroupBy(one => one.Id, one => one.Depth)
            .OrderBy(depths => depths.Average())
            .Select(depths => new TrackPlace(station, -1, depths.Key));
    }

    private StayKind KindOf(BlockingTime time) =>
        time.Stay is { Timetabled: false } stay
            ? stay.ArrivalRow.IsNone || stay.DepartureRow.IsNone
                ? StayKind.Shunting
                : StayKind.Turning
        : day.ChangesPlatform(Events.RowOf(time.From.Event)) || day.NamedRoutes.ContainsKey(time.From.Event)
            ? StayKind.OtherPlatform
        : day.Late(time.From.Event) >= 60 ? StayKind.Late
        : StayKind.OnTime;

    private PlatformStay Bar(BlockingTime time, int row)
    {
        var from = _times.TimeOf(time.From);
        var until = _times.TimeOf(time.Until);
        var call = Events.RowOf(time.From.Event);
        string train = day.NumberAt(call);
        string span = until >= UnitStay.Forever ? "for the day" : $"until {day.Clock.At(until)}";
        string tooltip =
            $"{train} has {BlockingRules.Describe(day.Railway, time.Place)} from {day.Clock.At(from)} {span}";
        return new(row, from, until, KindOf(time), train, tooltip) { Train = day.IdAt(call) };
    }
}
