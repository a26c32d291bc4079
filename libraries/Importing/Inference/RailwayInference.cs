using RailOps.Formats;
using RailOps.Importing.Corrections;
using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// Works out the railway that a timetable runs on, from the timetable and from whatever else is known. Every day has
/// the infrastructure that the busiest shows.
/// </summary>
public sealed class RailwayInference
{
    private readonly Groundwork _groundwork;
    private readonly DayBuilder _busiest;
    private readonly Lazy<DayBuilder> _busiestWithoutOverrides;

    /// <param name="overrides">The name of their file, if there is one.</param>
    /// <exception cref="InputException">The overrides cannot be read, or do not fit the timetable.</exception>
    public RailwayInference(
        SourceTimetable timetable, TimetableDay busiest, string? overrides, IReadOnlyList<IFactSource> sources,
        Warnings warnings)
    {
        Overrides = overrides is null ? null : new Overrides(overrides, timetable, warnings);
        var sourced = new Facts();
        var facts = new Facts(below: sourced);
        var hops = new Hops(timetable.Trips);
        Overrides?.AddPlaces(facts);
        var stations = StationsOf(timetable, hops, facts, warnings);
        if (timetable.MayHaveStrayCalls && new Hairpins(stations, hops).DropCalls(timetable.Trips, TellOfStrayCall))
            hops = new Hops(timetable.Trips);
        var pairs = hops.ByIds(stations);
        foreach (var source in sources)
            source.AddWays(stations, pairs, sourced);
        var places = WithJunctions(stations, facts);
        Overrides?.AddWays(places, facts);

        _groundwork = new Groundwork(timetable, places, hops, facts, warnings);
        foreach (var source in sources)
            source.Describe(_groundwork, sourced);
        foreach (string warning in sources.SelectMany(source => source.Warnings))
            warnings.Add(warning);
        _groundwork.TrainOverrides = Overrides?.Describe(places, _groundwork, facts);
        _groundwork.FaceLayouts();
        new Detours(_groundwork).Check();
        _busiest = new DayBuilder(_groundwork, busiest, busiest: null);
        _busiestWithoutOverrides = new(() =>
        {
            var untold = new Warnings();
            var plain = WithJunctions(StationsOf(timetable, hops, sourced, untold), sourced);
            return new DayBuilder(new Groundwork(timetable, plain, hops, sourced, untold), busiest, busiest: null);
        });

        void TellOfStrayCall(Trip trip, StopTime call) => warnings.Add(
            timetable.Path, 0, "a stop time is left out, as the train could not get there and back in time",
            $"{trip.Id} at {stations[call.Stop.Station].Name}");
    }

    public Overrides? Overrides { get; }

    /// <summary>How many networks there are that no line joins.</summary>
    public int Networks => _groundwork.Lines.Parts;

    /// <exception cref="InputException">The trips and the overrides do not make a sound railway.</exception>
    public ImportedDay On(TimetableDay day)
    {
        var built = _busiest.For(day);
        try
        {
            var railway = new RailwayBuilder(built).Build(day);
            return new ImportedDay(railway, built, Overrides is null ? null : WithoutOverrides);
        }
        catch (ModelException error)
        {
            string path = _groundwork.Timetable.Path;
            throw new InputException(Overrides is null ? path : $"{path} with {Overrides.FileName}", error.Cause);
        }

        DayBuilder WithoutOverrides() => _busiestWithoutOverrides.Value.For(day);
    }

    private static List<Station> StationsOf(SourceTimetable timetable, Hops hops, Facts facts, Warnings warnings)
    {
        var stations = timetable.Stations.Select(Corrected).ToList();
        Positions.DropImpossible(stations, hops.Seconds, station => Tell("a position is left out", station));
        if (timetable.MayHaveStrayCalls)
            new Hairpins(stations, hops).MoveStations(station => Tell("a station is moved onto its line", station));
        return stations;

        void Tell(string change, Station station) =>
            warnings.Add(timetable.Path, 0, $"{change}, as no train could get there in time", station.Name);

        Station Corrected(Station station)
        {
            var known = facts.Station(station.Id);
            var position = known.Position.Best?.Value;
            return station with
            {
                Name = known.Name.Best?.Value ?? station.Name,
                Latitude = position?.Latitude ?? station.Latitude,
                Longitude = position?.Longitude ?? station.Longitude,
            };
        }
    }

    private static List<Station> WithJunctions(List<Station> stations, Facts facts) =>
        [.. stations.UnionBy(facts.Junctions, place => place.Id)];
}
