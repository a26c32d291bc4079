namespace RailOps.Importing.Osm;

/// <summary>What cuts across the line show along a route: its tracks, their power supply and their speed.</summary>
internal sealed class LineSurvey
{
    /// <summary>Metres between cuts, and before the first, where a station's own tracks begin.</summary>
    private const double Spacing = 100, Margin = 300;

    private const int FewestCuts = 9;

    /// <summary>
    /// A line has as many tracks as its narrowest part, unless that is under this share of it and under this many
    /// metres. So short a part is a single lead at a junction, a flyover or a flaw in the map.
    /// </summary>
    private const double NarrowShare = 0.2, NarrowMetres = 1500;

    /// <summary>A track that runs by itself, as in a tunnel of its own, is at most this many metres away.</summary>
    private const double FurthestTwin = 500;

    private readonly List<Cut> _cuts;

    public LineSurvey(TrackGraph graph, TrackRoute route)
    {
        double margin = Math.Min(Margin, route.Length / 4);
        double surveyed = route.Length - (2 * margin);
        int count = Math.Max(FewestCuts, (int)(surveyed / Spacing));
        _cuts =
        [
            .. Enumerable.Range(0, count)
                .Select(index => route.At(margin + (surveyed * (index + 0.5) / count)))
                .Select(spot => new Cut(spot, [.. CrossCut.OfLine(graph, spot).Select(track => track.Track.Tags)]))
                .Where(cut => cut.Tags.Count > 0),
        ];
        if (2 * _cuts.Count < count)
            return;
        int ignored = (int)Math.Min(NarrowShare * _cuts.Count, NarrowMetres * count / Math.Max(surveyed, 1));
        Tracks = _cuts.Select(cut => cut.Tracks).Order().ElementAt(ignored);
        HasTwinApart = Tracks == 1 && FindsTwin(graph, route);
        if (HasTwinApart)
            Tracks = 2;
    }

    /// <summary>Null if the route is mostly on sidings, or in a yard or a works.</summary>
    public int? Tracks { get; }

    /// <summary>Whether the second track takes a course of its own.</summary>
    public bool HasTwinApart { get; }

    public int Cuts => _cuts.Count;

    public int CutsWithFewer => _cuts.Count(cut => cut.Tracks < Tracks);

    public int CutsWithMore => _cuts.Count(cut => cut.Tracks > Tracks);

    /// <summary>
    /// A train can coast through a gap in the wires that only one cut shows. Null if the map is silent.
    /// </summary>
    public bool? IsElectrified
    {
        get
        {
            if (_cuts.Count(cut => cut.Tags.TrueForAll(tags => tags.IsElectrified == false)) > 1)
                return false;
            return 2 * _cuts.Count(cut => cut.Tags.Exists(tags => tags.IsElectrified == true)) > Cuts ? true : null;
        }
    }

    /// <summary>
    /// The average, in km/h, of a train at the limit of the fastest track. Null if the map is silent.
    /// </summary>
    public int? Speed
    {
        get
        {
            var limits = _cuts.Select(cut => cut.Tags.Max(tags => tags.Speed)).OfType<int>().ToList();
            return 2 * limits.Count > Cuts ? (int)Math.Round(1 / limits.Average(limit => 1.0 / limit)) : null;
        }
    }

    // A twin is a second route of about the same length that keeps off every track that seems to be alone.
    private bool FindsTwin(TrackGraph graph, TrackRoute route)
    {
        var alone = _cuts.FindAll(cut => cut.Tracks == 1).ConvertAll(cut => cut.Spot);
        var search = new TrackSearch(graph, SiteAt(route.At(0)), SiteAt(route.At(route.Length)))
        {
            Avoided = [.. alone.Select(spot => spot.Track)],
        };
        return search.Find(1.5 * route.Length) is { } twin
            && twin.Parts.Where(part => !IsLikeOwn(part.Track.Tags)).Sum(part => part.Length)
                < NarrowShare * twin.Length
            && alone.TrueForAll(spot => twin.DistanceTo(spot.Point) <= FurthestTwin);

        bool IsLikeOwn(TrackTags tags) =>
            tags is { Use: TrackUse.Running, IsForFreight: false } && tags.Kind == alone[0].Track.Tags.Kind;

        Site SiteAt(Spot end) => new(
            end.Point,
            CrossCut.OfStation(graph, end).Select(cut => cut.Spot).DistinctBy(spot => spot.Track)
                .ToDictionary(spot => spot.Track));
    }

    private sealed record Cut(Spot Spot, List<TrackTags> Tags)
    {
        // Where a map draws each track, some ways still carry the number of all of them. A number on a way therefore
        // counts only as far as no others are drawn beside it.
        public int Tracks { get; } = Tags is [var only]
            ? Math.Max(only.Tracks, only.TracksOfLine ?? 1)
            : Tags.Select(tags => tags.Tracks).Append(Tags.Count).Max();
    }
}
