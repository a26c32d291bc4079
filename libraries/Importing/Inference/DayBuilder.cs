using RailOps.Formats;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>Works out one service day step by step: its runs, their units, their tracks and their platforms.</summary>
internal sealed class DayBuilder
{
    private readonly TimetableDay _day;

    /// <param name="busiest">
    /// The day that the railway is guessed from, if this is another. A quiet day shows less of it.
    /// </param>
    public DayBuilder(Groundwork groundwork, TimetableDay day, DayBuilder? busiest)
    {
        Groundwork = groundwork;
        _day = day;
        Runs = groundwork.Timetable.MayRepeatTrains ? Duplicates.Merge(AllRuns()) : AllRuns();
        Portions.JoinAsListed(Runs);
        var stated = groundwork.TrainOverrides is { } overrides
            ? new StatedTrains(groundwork, overrides, day.Date.DayOfWeek, Runs)
            : null;
        stated?.Describe();
        stated?.Couple();
        if (groundwork.Timetable.MayRepeatTrains)
            Portions.Find(Runs, groundwork.Places.Count);
        Tracks = new Tracks(groundwork, Runs, busiest?.Tracks);

        var turnarounds = new Turnarounds(Runs);
        stated?.Link(turnarounds);
        turnarounds.Read(day.Links);
        Stocks = new Stocks(groundwork, Runs, busiest?.Stocks);
        var termini = Termini.Of(Runs);
        new GuessedTurnarounds(turnarounds, new LinkSigns(groundwork, day, Runs, Tracks), termini).Link();

        var stays = Runs.SelectMany(Stay.Of).ToLookup(stay => stay.First.Station);
        Platforms = groundwork.OnLines.ToDictionary(
            station => station,
            station => new Platforms(groundwork, station, [.. stays[station]], Tracks, busiest?.Platforms[station]));
        Facilities = new Facilities(groundwork, Runs, termini, Tracks, Platforms, busiest?.Facilities);
    }

    public Groundwork Groundwork { get; }

    public List<Run> Runs { get; }

    public Tracks Tracks { get; }

    public Stocks Stocks { get; }

    public Dictionary<int, Platforms> Platforms { get; }

    public Facilities Facilities { get; }

    /// <summary>Another day on the railway that this one shows. It is this one if both have the same trains.</summary>
    public DayBuilder For(TimetableDay day)
    {
        bool hasSameUnits = day.Date.DayOfWeek == _day.Date.DayOfWeek
            || Groundwork.TrainOverrides is null or { Diagrams: [] };
        bool isSame = hasSameUnits && day.Links.SequenceEqual(_day.Links, ReferenceEqualityComparer.Instance)
            && day.Trips.SequenceEqual(_day.Trips, ReferenceEqualityComparer.Instance);
        return isSame ? this : new DayBuilder(Groundwork, day, this);
    }

    private List<Run> AllRuns()
    {
        var runs = new List<Run>();
        int calls = 0;
        foreach (var trip in _day.Trips)
        {
            foreach (int? start in trip.Starts().Distinct())
            {
                runs.Add(new Run(trip, start, Groundwork));
                if ((calls += runs[^1].Halts.Count) > Limits.Calls)
                {
                    throw new InputException(
                        Groundwork.Timetable.Path,
                        $"a day has over {Limits.Calls:#,0} calls; choose fewer with --agency or --route-type");
                }
            }
        }

        return runs;
    }
}
