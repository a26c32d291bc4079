using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>The stations at which crews are based: the large ones, spread over the railway.</summary>
internal sealed class CrewBases
{
    /// <summary>A station that is fewer seconds by road from a base is the less likely to become one too.</summary>
    private const double Spacing = 1800;

    private readonly StationIndex[] _nearest;

    public CrewBases(Railway railway, List<TrainIndex> trains)
    {
        var rules = new CrewRules();
        Taxis = new TaxiTimes(railway, rules);
        double[] sizes = SizesOf(railway, trains);
        var served = StationIndex.Range(0, sizes.Length).Where(station => sizes[station] > 0).ToList();
        int wanted = (int)Math.Round(Math.Min(served.Count / 3.0, 1.5 * Math.Sqrt(served.Count)));
        List<StationIndex> bases = [];
        while (bases.Count < wanted)
            bases.Add(served.Except(bases).MaxBy(station => sizes[station] * Remoteness(station)));
        _nearest = [.. StationIndex.Range(0, sizes.Length).Select(NearestBase)];

        double Remoteness(StationIndex station) => bases
            .Select(other => (Taxis.Between(other, station) - rules.TaxiWait) / Spacing).Append(1).Min();

        StationIndex NearestBase(StationIndex station) =>
            bases.DefaultIfEmpty(station).MinBy(other => Taxis.Between(other, station));
    }

    public TaxiTimes Taxis { get; }

    public bool Has(StationIndex station) => _nearest[station] == station;

    public StationIndex NearestTo(StationIndex station) => _nearest[station];

    // Crews are needed most where units spend the night, and then where trains start and end.
    private static double[] SizesOf(Railway railway, List<TrainIndex> trains)
    {
        var timetable = railway.Timetable;
        double[] sizes = new double[railway.Stations.Count];
        foreach (var train in trains)
        {
            foreach (var call in timetable.CallsOf(train).Where(call => !timetable.Rows[call].Call.Passes))
                sizes[timetable.Rows[call].Station]++;
            sizes[timetable.Rows[timetable.FirstRow(train)].Station] += timetable.Previous(train).IsNone ? 20 : 2;
            sizes[timetable.Rows[timetable.LastRow(train)].Station] += timetable.Next(train).IsNone ? 20 : 2;
        }

        return sizes;
    }
}
