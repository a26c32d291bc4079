using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// Where and until when trains may be given other units: at the stations of the trains in trouble and of those that
/// meet them, until a while after the last of those. It keeps the work in proportion to the trouble rather than to the
/// railway.
/// </summary>
internal sealed class Region(Instance instance)
{
    /// <summary>The seconds that units may take to find their way back to the timetable's duties.</summary>
    private const int Recovery = 2 * 3600;

    /// <summary>The seconds around a cut within which other trains at its station may exchange units with it.</summary>
    private const int LendingReach = 1200;

    private readonly int[] _until = new int[instance.Prepared.Railway.Stations.Count];
    private readonly List<CallIndex>[] _endsOfDuty =
        [.. Enumerable.Range(0, instance.Prepared.Stocks.Count).Select(_ => new List<CallIndex>())];

    public bool Has(StationIndex station) => _until[station] > 0;

    public bool Contains(CallIndex row) => instance.Prepared.PlannedTime(row) < _until[instance.Rows[row].Station];

    /// <summary>
    /// The rows in it at which duties of the stock have yet to start or end, and the ends of the duties in trouble.
    /// </summary>
    public List<CallIndex> EndsOfDuty(int stock) => _endsOfDuty[stock];

    /// <summary>Widens it to a train's stations, until a while after that train.</summary>
    public void Include(TrainIndex train)
    {
        var timetable = instance.Prepared.Timetable;
        int until = Math.Max(instance.Now, instance.Rows[timetable.LastRow(train)].Arrival) + Recovery;
        for (var row = timetable.FirstRow(train); row <= timetable.LastRow(train); row++)
            _until[instance.Rows[row].Station] = Math.Max(_until[instance.Rows[row].Station], until);
    }

    /// <summary>Makes it the region of the trains that have yet to run otherwise than timetabled.</summary>
    public void Surround(RoughPlan plan)
    {
        var railway = instance.Prepared;
        var timetable = railway.Timetable;
        Array.Clear(_until);
        HashSet<TrainIndex> trains = [];
        foreach (var row in plan.Changed.Members)
        {
            var train = instance.Rows[row].Train;
            if (!instance.Facts[row].DeparturePast && trains.Add(train))
                Include(train);
        }

        IncludeLenders(plan);
        Array.ForEach(_endsOfDuty, rows => rows.Clear());
        foreach (var troubled in trains.ToArray())
        {
            for (var train = timetable.Next(troubled); train.Exists && trains.Add(train);)
                train = timetable.Next(train);
        }

        for (var train = TrainIndex.First; train < timetable.Trains.Count; train++)
        {
            foreach (var row in (ReadOnlySpan<CallIndex>)[timetable.FirstRow(train), timetable.LastRow(train)])
            {
                bool near = Contains(row) || trains.Contains(train);
                if (railway.UsualLink(row) == Link.Terminus && near && !instance.Facts[row].DeparturePast
                    && !instance.IsGone(row))
                {
                    _endsOfDuty[railway.Stocks.OfRow(row)].Add(row);
                }
            }
        }
    }

    // A train that passes where another is cut may lend it a unit or take one away, and be cut itself where that costs
    // least.
    private void IncludeLenders(RoughPlan plan)
    {
        var railway = instance.Prepared;
        HashSet<TrainIndex> lenders = [];
        foreach (var row in plan.Changed.Members)
        {
            if (plan.Calls[row].Arrives == plan.Calls[row].Departs || instance.Facts[row].DeparturePast)
                continue;
            foreach (var other in railway.RowsNear(instance.Rows[row].Station, railway.PlannedTime(row), LendingReach))
            {
                if (railway.Stocks.OfRow(other) == railway.Stocks.OfRow(row) && !instance.Rows[other].IsNewPath
                    && lenders.Add(instance.Rows[other].Train))
                {
                    Include(instance.Rows[other].Train);
                }
            }
        }
    }
}
