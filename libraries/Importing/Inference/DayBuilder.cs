using RailOps.Importing.Gtfs;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>Puts one service day's runs, and all that is guessed from them, together as a railway.</summary>
internal sealed class DayBuilder
{
    /// <summary>Where this many units begin or end their day, there is room to put them.</summary>
    private const int YardFrom = 3;

    private readonly Stops _stops;
    private readonly Lines _lines;
    private readonly Overrides _overrides;
    private readonly List<Run> _runs;
    private readonly DayBuilder _busiest;
    private readonly Tracks _tracks;
    private readonly Dictionary<int, Platforms> _platforms;

    /// <param name="busiest">
    /// The day that the railway is guessed from, if this is another. A quiet day shows less of it.
    /// </param>
    public DayBuilder(
        Stops stops, Lines lines, Overrides overrides, List<Run> runs, List<TripLink> links, DayBuilder? busiest)
    {
        _stops = stops;
        _lines = lines;
        _overrides = overrides;
        _runs = runs;
        _busiest = busiest ?? this;
        Portions.Find(runs);
        Turnarounds = Inference.Turnarounds.Link(runs, links);
        _tracks = new Tracks(lines, runs, overrides, busiest?._tracks);
        var stays = runs.SelectMany(Stay.Of).ToLookup(stay => stay.First.Station);
        _platforms = Enumerable
            .Range(0, stops.Stations.Count)
            .Where(station => lines.Neighbours(station).Count > 0)
            .ToDictionary(
                station => station,
                station => new Platforms(
                    [.. stays[station]],
                    [.. stops.Within[station]],
                    least: IsOnSingleLine(station) ? 1 : 2,
                    keepsSides: lines.Neighbours(station).Count == 2
                        && lines.Neighbours(station).All(next => _tracks[station, next].Tracks > 1),
                    overrides.Stations.GetValueOrDefault(station),
                    busiest?._platforms[station]));
    }

    public (int FromFeed, int Guessed) Turnarounds { get; }

    public int PlatformsFromFeed => _platforms.Values.Sum(platforms => platforms.FromFeed);

    public List<Station> Stations()
    {
        var turning = TurningPlaces.Of(_lines, _busiest._runs, station =>
            _busiest._platforms[station].All.Count > (IsOnSingleLine(station) ? 1 : 2));
        turning.UnionWith(_runs.SelectMany(run => (int[])[run.Halts[0].Station, run.Halts[^1].Station]));
        var starts = _busiest._runs.Where(run => run.Previous is null).CountBy(run => run.Halts[0].Station)
            .ToDictionary();
        var ends = _busiest._runs.Where(run => run.Next is null).CountBy(run => run.Halts[^1].Station).ToDictionary();
        return [.. _platforms.Keys.Select(Of)];

        Station Of(int number)
        {
            var station = _stops.Stations[number];
            var known = _overrides.Stations.GetValueOrDefault(number) ?? new();
            bool plain = _lines.Neighbours(number).Count == 2 && !IsOnSingleLine(number);
            bool? crossover = known.Crossover ?? (plain ? _overrides.Crossovers?.Contains(number) : null);
            int units = Math.Min(
                Limits.YardCapacity, Math.Max(starts.GetValueOrDefault(number), ends.GetValueOrDefault(number)));
            bool canTurn = known.CanTurn ?? crossover ?? turning.Contains(number);
            return station with
            {
                Platforms = plain && !canTurn && crossover is null && known.PlatformCount is null
                    ? _platforms[number].OneWay(
                        [.. _lines.Neighbours(number)], neighbour => _stops.Stations[neighbour].Id)
                    : _platforms[number].All,
                Crossover = crossover ?? true,
                CanTurn = canTurn,
                Yard = (known.Yard ?? new Yard(units >= YardFrom ? units : 0)) is { Capacity: > 0 } yard ? yard : null,
                Area = known.Area,
                Codes = [.. station.Codes.Union(known.Codes)],
            };
        }
    }

    public List<Section> Sections() =>
        _lines.Sections.ConvertAll(line => new Section(_stops.Stations[line.From].Id, _stops.Stations[line.To].Id)
        {
            Tracks = _tracks[line.From, line.To].Tracks,
            Headway = _tracks[line.From, line.To].Headway,
            Kilometres = Geography.Kilometres(_stops.Stations[line.From], _stops.Stations[line.To]) is <= 10_000
                and var length
                ? Math.Round(length, 2)
                : null,
        });

    /// <param name="severalFleets">Otherwise any unit can work any train.</param>
    public List<Train> Trains(bool severalFleets) =>
        _runs.ConvertAll(run => new Train(run.Id, [.. run.Halts.Select(halt => CallOf(run, halt))])
        {
            Name = NameOf(run),
            Trip = TemplateOf(run),
            Route = run.Trip.Route.Id,
            Direction = run.Trip.Direction,
            Duplicates = [.. run.Duplicates.Select(duplicate => DuplicateOf(run, duplicate))],
            Line = run.Trip.Route.Line,
            Category = run.Trip.Route.Mode,
            Stock = severalFleets ? $"{run.Fleet.Agency} {run.Fleet.Mode}".Trim() : null,
            Next = run.Next?.Id,
            IsUnlisted = run.IsUnlisted,
            Couplings = [.. Portions.CouplingsOf(run, station => _stops.Stations[station].Id)],
        });

    private static string? NameOf(Run run) =>
        run.Trip.Name == "" || run.Trip.Name == run.Id || run.IsUnlisted ? null : run.Trip.Name;

    private static string? TemplateOf(Run run) => run.Id == run.Trip.Id || run.IsUnlisted ? null : run.Trip.Id;

    private static int? TrackOf(Halt halt) => halt.CoupledTo is { } train ? TrackOf(train.Halt) : halt.Track;

    private static DuplicateTrip DuplicateOf(Run train, Run duplicate)
    {
        int[] sequences = [.. duplicate.Halts.Select(halt => halt.Sequence ?? -1)];
        return new(duplicate.Id)
        {
            Name = NameOf(duplicate),
            Trip = TemplateOf(duplicate),
            Route = duplicate.Trip.Route.Id,
            Direction = duplicate.Trip.Direction,
            Sequences = sequences.SequenceEqual(train.Halts.Select(halt => halt.Sequence ?? -1)) ? null : sequences,
        };
    }

    private bool IsOnSingleLine(int station) =>
        _lines.Neighbours(station).Count == 2
            && _lines.Neighbours(station).All(next => _tracks[station, next].Tracks == 1);

    private TrainCall CallOf(Run run, Halt halt) => new(
        _stops.Stations[halt.Station].Id,
        halt == run.Halts[0] ? null : new ServiceTime(halt.Arrival),
        halt == run.Halts[^1] ? null : new ServiceTime(halt.Departure))
    {
        Passes = halt.Passes,
        Platform = halt.Platform,
        Track = TrackOf(halt),
        Sequence = halt.Sequence,
        Stop = halt.Stop?.Id == _stops.Stations[halt.Station].Id ? null : halt.Stop?.Id,
    };
}
