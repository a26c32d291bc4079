using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Tells a train that stands from one that the feed has merely missed, by what the feed has said of other trains today.
/// Real feeds leave out passing points, last arrivals and whole lines, and lose trains on the way.
/// </summary>
/// <param name="longAgo">An event that was due before this will not be reported any more.</param>
internal sealed class SilenceEvidence(OperatingDay day, TrainRecords progress, int longAgo)
{
    /// <summary>Where a smaller share of the events is reported, most silences are gaps in the feed.</summary>
    private const double LeastShare = 0.8;

    /// <summary>A share begins with the weight of so many events at what is expected of it.</summary>
    private const int PriorWeight = 2;

    private readonly Timetable _timetable = day.Railway.Timetable;

    private enum Movement
    {
        Start,
        Arrival,
        Departure,
        Passing,
        End,
    }

    private Dictionary<(StationIndex Station, Movement Movement), Tally> Tallies => field ??= CountReports();

    /// <summary>Whether the feed has not usually reported such events at that station.</summary>
    public bool IsSeldomReported(int id)
    {
        var movement = MovementOf(id);
        double everywhere = Tallies.GetValueOrDefault((StationIndex.None, movement)).Share(expected: 1);
        return Tallies.GetValueOrDefault((day.Rows[Events.RowOf(id)].Station, movement)).Share(everywhere) < LeastShare;
    }

    /// <summary>Whether the train is taken to be under way, though it has never been seen.</summary>
    public bool IsOnlyAssumed(TrainIndex train) => progress.Happened(Events.Departure(_timetable.FirstRow(train)))
        && !_timetable.EventsOf(train).Any(progress.IsReported);

    /// <summary>
    /// Whether a later train has been seen through the track of the event's leg, so that this one is not in its way.
    /// That proves nothing of a train that has yet to start.
    /// </summary>
    /// <param name="due">When the event was due.</param>
    public bool HasBeenFollowed(int id, int due)
    {
        var leg = Events.LegOf(id);
        if (Events.IsDeparture(id) && day.Rows[leg].IsFirst)
            return false;
        int entered = Events.IsDeparture(id) ? due : progress[id - 1];
        return _timetable.RowsAt(day.Rows[leg].Station).Any(other =>
            day.Rows[other].Section == day.Rows[leg].Section && !day.Rows[other].IsLast
            && progress.Calls[other].Track == progress.Calls[leg].Track && progress[Events.Departure(other)] > entered
            && progress.IsReported(Events.Departure(other)) && progress.IsReported(Events.Arrival(other.Next)));
    }

    private Movement MovementOf(int id) => day.Rows[Events.RowOf(id)] switch
    {
        { IsFirst: true } => Movement.Start,
        { IsLast: true } => Movement.End,
        { Call.Passes: true } => Movement.Passing,
        _ => Events.IsDeparture(id) ? Movement.Departure : Movement.Arrival,
    };

    // A train without any report may not have run, and nobody was listening before the first report of the day.
    private Dictionary<(StationIndex, Movement), Tally> CountReports()
    {
        Dictionary<(StationIndex, Movement), Tally> tallies = [];
        var reported = Enumerable.Range(0, 2 * day.Rows.Length).Where(progress.IsReported).ToList();
        int firstHeard = reported.Select(id => progress[id]).DefaultIfEmpty().Min();
        foreach (var ofTrain in reported.GroupBy(id => day.Rows[Events.RowOf(id)].Train))
        {
            int latest = ofTrain.Last();
            int delay = progress[latest] - day.Rows.Planned(latest);
            foreach (int id in _timetable.EventsOf(ofTrain.Key))
            {
                int time = progress.Happened(id) ? progress[id] : day.Rows.Planned(id) + delay;
                if (time < firstHeard || !(id < latest || progress.Happened(id) || time < longAgo))
                    continue;
                Count(day.Rows[Events.RowOf(id)].Station, id);
                Count(StationIndex.None, id);
            }
        }

        return tallies;

        void Count(StationIndex station, int id)
        {
            var key = (station, MovementOf(id));
            var (happened, heard) = tallies.GetValueOrDefault(key);
            tallies[key] = new Tally(happened + 1, heard + (progress.IsReported(id) ? 1 : 0));
        }
    }

    private readonly record struct Tally(int Happened, int Reported)
    {
        public double Share(double expected) => (Reported + (PriorWeight * expected)) / (Happened + PriorWeight);
    }
}
