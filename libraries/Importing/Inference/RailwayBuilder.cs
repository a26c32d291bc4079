using RailOps.Importing.Corrections;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>Puts what has been worked out for a day into the form of a railway.</summary>
internal sealed class RailwayBuilder(DayBuilder day)
{
    private readonly Groundwork _groundwork = day.Groundwork;

    /// <exception cref="ModelException">The overrides do not fit together.</exception>
    public Railway Build(TimetableDay timetable)
    {
        var emptyRuns = _groundwork.TrainOverrides?.EmptyRuns.Select(EmptyRunOf) ?? [];
        return new Railway(
            _groundwork.Timetable.Name, _groundwork.OnLines.ConvertAll(StationOf),
            _groundwork.Lines.Sections.ConvertAll(SectionOf), [.. day.Runs.Select(TrainOf), .. emptyRuns])
        {
            Date = timetable.Date,
            TimeZone = _groundwork.Timetable.TimeZone,
            OtherRoutes = timetable.OtherRoutes,
            OtherTrips = timetable.OtherTrips,
        };
    }

    private static string? NameOf(Run run) => run.Name == "" || run.Name == run.Id ? null : run.Name;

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

    private Station StationOf(int number)
    {
        var station = _groundwork.Places[number];
        var known = _groundwork.FactsOf(number);
        return station with
        {
            Platforms = day.Platforms[number].All,
            Routes = known.Routes.Best?.Value ?? [],
            Crossover = day.Facilities.Crossover(number).Value,
            CanTurn = day.Facilities.CanTurn(number).Value,
            TurnTime = known.TurnTime.Best?.Value,
            Yard = day.Facilities.Yard(number).Value is { Capacity: > 0 } yard ? yard : null,
            Area = known.Area.Best?.Value ?? station.Area,
            Codes = [.. station.Codes.Union(known.Codes.Best?.Value ?? [])],
        };
    }

    private Section SectionOf((int From, int To) line)
    {
        var known = _groundwork.FactsOf(line.From, line.To);
        var (tracks, headway) = day.Tracks[line.From, line.To];
        double? length = known.Kilometres.Best?.Value
            ?? Geography.Kilometres(_groundwork.Places[line.From], _groundwork.Places[line.To]);
        return new Section(_groundwork.IdOf(line.From), _groundwork.IdOf(line.To))
        {
            Tracks = tracks.Value,
            Headway = headway?.Value,
            Kilometres = length <= 10_000 ? Math.Round(length.Value, 2) : null,
            Stocks = day.Stocks.Of(line.From, line.To)?.Value,
            Layout = known.Layout.Best?.Value.Tracks ?? [],
        };
    }

    private Train TrainOf(Run run) => new(run.Id, run.Halts.ConvertAll(CallOf))
    {
        Name = NameOf(run),
        Trip = TemplateOf(run),
        Route = run.Trip.Route.Id,
        Direction = run.Trip.Direction,
        Duplicates = [.. run.Duplicates.Select(duplicate => DuplicateOf(run, duplicate))],
        Line = run.Line,
        Category = run.Category,
        Stock = run.Stock?.Value,
        Length = run.Length,
        Next = run.Next?.Id,
        IsUnlisted = run.IsUnlisted,
        Couplings = [.. Portions.CouplingsOf(run, _groundwork.IdOf)],
    };

    private Train EmptyRunOf(EmptyRunOverride stated)
    {
        var trip = new Trip(stated.Id, new Route("", "", "", ""), "", "", "", Direction: null);
        foreach (var call in stated.Calls)
        {
            int station = _groundwork.NumberOf(call.Station);
            var stop = new Stop(_groundwork.Places[station], "", "", "", type: 1) { Station = station };
            trip.Times.Add(
                new(stop, trip.Times.Count, call.Arrival!.Value.Seconds, call.Departure!.Value.Seconds, false, 0));
        }

        var halts = new Run(trip, start: null, _groundwork).Halts;
        foreach (var halt in halts)
        {
            halt.Stated = halt.Sequence is { } given ? stated.Calls[given] : null;
            halt.Platform = day.Platforms[halt.Station].Any(halt);
            day.Tracks.TakeStatedTrack(halt, _groundwork.Warnings);
        }

        return new(stated.Id, [.. halts.Select(halt => CallOf(halt) with { Sequence = null })])
        {
            IsEmptyRun = true,
            Stock = stated.Stock,
            Length = stated.Length,
        };
    }

    private TrainCall CallOf(Halt halt) => new(
        _groundwork.IdOf(halt.Station),
        halt.CameFrom == Halt.Nowhere ? null : new ServiceTime(halt.Arrival),
        halt.GoesTo == Halt.Nowhere ? null : new ServiceTime(halt.Departure))
    {
        Passes = halt.Passes,
        Platform = halt.Platform,
        Track = TrackOf(halt),
        MinRun = halt.Stated?.MinRun,
        Sequence = halt.Sequence,
        Stop = halt.Stop?.Id == _groundwork.IdOf(halt.Station) ? null : halt.Stop?.Id,
    };
}
