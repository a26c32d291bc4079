using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Reviewing.Past;

/// <summary>Setbacks that belong together: those at a disruption, or those that share a place and a time.</summary>
public sealed class Incident(SeenDay day, TimeWindow period, DisruptedPlace? declared)
{
    /// <summary>A station is part of the incident's name if it has this share of the worst one's lost time.</summary>
    private const double NotableShare = 0.4;

    /// <summary>The scenario's disruption, or null if the incident was found in the times.</summary>
    public DisruptedPlace? Declared => declared;

    /// <summary>The setbacks that say where and when it was.</summary>
    public List<Setback> Core { get; } = [];

    /// <summary>The lesser setbacks around those, and the late starts that they explain.</summary>
    public List<Setback> KnockOn { get; } = [];

    public IEnumerable<Setback> Setbacks => Core.Concat(KnockOn);

    /// <summary>The time that trains lost to it in the reviewed period.</summary>
    public int Seconds => Setbacks.Sum(setback => setback.SecondsIn(period));

    public int Trains => Setbacks.Where(setback => setback.SecondsIn(period) > 0).DistinctBy(one => one.Train).Count();

    public TimeWindow When => declared is null
        ? new TimeWindow(Core.Min(setback => setback.Due), Core.Max(setback => setback.When.End))
        : new TimeWindow(declared.Start, declared.End);

    /// <summary>The stations of the timetabled train that passes most of it, in order.</summary>
    public IReadOnlyList<StationIndex> Way => field ??= FindWay();

    /// <summary>The first and the last place in <see cref="Way"/> at which much time was lost.</summary>
    public (int First, int Last) Heart
    {
        get
        {
            double least = NotableShare * Way.Max(station => Weights.GetValueOrDefault(station));
            var places = Way.Index().Where(one => Weights.GetValueOrDefault(one.Item) >= least).ToList();
            return (places[0].Index, places[^1].Index);
        }
    }

    /// <summary>
    /// The trains that were to leave its worst station while it lasted, and were seen neither there nor on both sides
    /// of it. They were probably cancelled.
    /// </summary>
    public IReadOnlyList<TrainIndex> Missing => field ??= FindMissing();

    public string Name => declared?.Name ?? (Core[0].IsLateStart ? NameOfLateStarts() : NameOfPlace());

    // A setback is spread evenly over the stations where it may have been.
    private Dictionary<StationIndex, double> Weights => field ??= declared is not null
        ? declared.Stations.Distinct().ToDictionary(station => station, _ => 1.0)
        : Core.SelectMany(setback => setback.Stations, (setback, station) => (setback, station))
            .AggregateBy(one => one.station, 0.0, (sum, one) => sum + ShareOf(one.setback)).ToDictionary();

    private static double ShareOf(Setback setback) => (double)setback.Seconds / setback.Stations.Count;

    private List<StationIndex> FindWay()
    {
        var trains = declared?.Passages.Select(passage => day.Rows[passage.From].Train)
            ?? Core.Select(setback => setback.Train);
        var ways = trains.Distinct().Select(train =>
            day.Railway.Timetable.CallsOf(train).Select(row => day.Rows[row].Station).Distinct().ToList());
        return ways.MaxBy(way => way.Sum(station => Weights.GetValueOrDefault(station))) ?? declared!.Stations;
    }

    private List<TrainIndex> FindMissing()
    {
        var (first, last) = Heart;
        var worst = declared is null ? Weights.MaxBy(weight => weight.Value).Key : Way[(first + last) / 2];
        var during = new TimeWindow(Math.Max(When.Start, period.Start), Math.Min(When.End, period.End));
        return
        [
            .. from row in day.Railway.Timetable.RowsAt(worst)
               let call = day.Rows[row]
               where !call.IsOptional && call.Departure >= during.Start && call.Departure <= during.End && !CameTo(row)
               orderby call.Departure
               select call.Train,
        ];
    }

    // A record often lacks a train's start, so a sighting at its next call will do.
    private bool CameTo(CallIndex row) => day.EventsOf(day.Rows[row].Train) is [int first, ..] seen
        && Events.RowOf(first) <= (day.Rows[row].IsFirst ? row.Next : row) && Events.RowOf(seen[^1]) >= row;

    private string NameOfPlace()
    {
        var (first, last) = Heart;
        return first == last ? $"At {NameAt(first)}" : $"{NameAt(first)} – {NameAt(last)}";

        string NameAt(int place) => day.Railway.Stations[Way[place]].Name;
    }

    private string NameOfLateStarts() => Core[0].From == Core[0].To
        ? $"Late from {day.NameAt(Core[0].From)}"
        : $"Already late at {day.NameAt(Core[0].To)}";
}
