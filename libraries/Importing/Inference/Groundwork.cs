using RailOps.Formats;
using RailOps.Importing.Corrections;
using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>What every day of an import is built on: the places, the lines between them, and the facts.</summary>
internal sealed class Groundwork : ILines
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly Dictionary<(int, int), (double Kilometres, int? Speed)> _measures = [];

    /// <param name="places">The timetable's stations, and then the junctions.</param>
    /// <param name="facts">With the ways. The rest is added before a day is built.</param>
    public Groundwork(SourceTimetable timetable, List<Station> places, Hops hops, Facts facts, Warnings warnings)
    {
        Timetable = timetable;
        Places = places;
        Hops = hops;
        Facts = facts;
        Warnings = warnings;
        Lines = new Lines(places, hops, facts);
        foreach (var (number, place) in places.Index())
            _numbers[place.Id] = number;
        OnLines = [.. Enumerable.Range(0, places.Count).Where(place => Lines.Neighbours(place).Count > 0)];
        HasSeveralFleets = timetable.Trips.DistinctBy(trip => (trip.Route.Agency, trip.Route.Mode)).Skip(1).Any();
    }

    public SourceTimetable Timetable { get; }

    public List<Station> Places { get; }

    /// <summary>The numbers of the places that are part of the railway.</summary>
    public List<int> OnLines { get; }

    public Hops Hops { get; }

    public Lines Lines { get; }

    public Facts Facts { get; }

    public Warnings Warnings { get; }

    public TrainOverrides? TrainOverrides { get; set; }

    /// <summary>Only an operator's own units of one mode can stand in for each other.</summary>
    public bool HasSeveralFleets { get; }

    /// <summary>The tracks that calls name at each station, on any date.</summary>
    public ILookup<int, string> NamedTracks => field ??= FindNamedTracks();

    IReadOnlyList<Station> ILines.Stations => field ??= [.. OnLines.Select(place => Places[place])];

    IReadOnlyList<(string From, string To)> ILines.Sections =>
        field ??= [.. Lines.Sections.Select(section => (IdOf(section.From), IdOf(section.To)))];

    /// <summary>Turns round each section that is described in detail from its other end.</summary>
    public void FaceLayouts()
    {
        foreach (var (index, (from, to)) in Lines.Sections.Index().ToList())
        {
            if (FactsOf(from, to).Layout.Best?.Value.From == IdOf(to))
                Lines.Sections[index] = (to, from);
        }
    }

    public string IdOf(int place) => Places[place].Id;

    public string NameOf(int place) => Places[place].Name;

    public int NumberOf(string id) => _numbers[id];

    public StationFacts FactsOf(int place) => Facts.Station(IdOf(place));

    public SectionFacts FactsOf(int one, int other) => Facts.Section(IdOf(one), IdOf(other));

    /// <summary>What share of a train's time each section of a way takes, in any unit.</summary>
    public double[] TimeShares(IEnumerable<(int From, int To)> way)
    {
        var measures = way.Select(Measure).ToList();
        bool haveSpeeds = measures.TrueForAll(measure => measure.Speed > 0);
        return [.. measures.Select(measure => measure.Kilometres / (haveSpeeds ? measure.Speed!.Value : 1))];
    }

    IReadOnlyList<string>? ILines.Way(string from, string to) =>
        _numbers.TryGetValue(from, out int start) && _numbers.TryGetValue(to, out int end)
            ? Lines.Way(start, end)?.ConvertAll(IdOf)
            : null;

    private (double Kilometres, int? Speed) Measure((int From, int To) section)
    {
        if (_measures.TryGetValue(section, out var measure))
            return measure;
        var known = FactsOf(section.From, section.To);
        double kilometres = known.Kilometres.Best?.Value ?? Lines.Length(section.From, section.To);
        return _measures[section] = (kilometres, known.Speed.Best?.Value);
    }

    private ILookup<int, string> FindNamedTracks()
    {
        HashSet<(int Station, string Track)> named = [];
        foreach (var trip in Timetable.Trips)
        {
            foreach (var time in trip.Times)
            {
                if (time.Track is { Length: > 0 })
                    named.Add((time.Stop.Station, time.Track));
            }
        }

        return named.OrderBy(one => one.Track.Length).ThenBy(one => one.Track, StringComparer.Ordinal)
            .ToLookup(one => one.Station, one => one.Track);
    }
}
