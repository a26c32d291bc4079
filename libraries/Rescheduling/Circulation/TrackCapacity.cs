using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// How many trains each section can take, and when. A section starts with the timetable's trains, and is counted only
/// once something there changes. A train that keeps its time counts only from when the one before it has cleared, since
/// that tightness is forgiven.
/// </summary>
internal sealed class TrackCapacity(Instance instance, Minutes minutes)
{
    private readonly PreparedRailway _railway = instance.Prepared;
    private readonly Load?[] _ways = new Load?[2 * instance.Prepared.Railway.Sections.Count];
    private readonly Dictionary<(int Way, int Tracks), Load> _narrowedWays = [];

    // For each row, this says until when the train before it counts on its planned track.
    private readonly int[] _takenUntil = new int[instance.Rows.Length];

    /// <summary>
    /// How many tracks a blockade leaves a leg that departs then; 0 if it leaves none, or there is no blockade.
    /// </summary>
    public int TracksLeft(CallIndex leg, int departure)
    {
        foreach (var restriction in instance.RestrictionsOn(leg))
        {
            if (restriction.OpenTracks != 0 && restriction.Covers(departure))
                return int.PopCount(restriction.OpenTracks);
        }

        return 0;
    }

    /// <inheritdoc cref="Load.Change"/>
    public double Change(CallIndex leg, int departure, int arrival, bool adds) =>
        arrival < instance.Now || _railway.IsTrailing(leg)
            ? 0
            : LoadOf(leg, departure, arrival, out var period).Change(period, adds);

    /// <summary>The weighted minutes of overload that a leg adds to those of all other trains.</summary>
    /// <param name="runs">Whether it is counted already.</param>
    public double Extra(CallIndex leg, int departure, int arrival, bool runs) => _railway.IsTrailing(leg)
        ? 0
        : LoadOf(leg, departure, arrival, out var period)
            .Extra(period, runs ? period : default, default, double.MaxValue);

    private Load LoadOf(CallIndex leg, int departure, int arrival, out MinuteRange period)
    {
        int left = TracksLeft(leg, departure);
        int tracks = left > 0 ? left : _railway.TrackCount(instance.Rows[leg].Section);
        int way = WayOf(leg, tracks);
        Load? load;
        if (left == 0)
            load = _ways[way] ??= CountTimetable(leg, tracks, narrowed: false);
        else if (!_narrowedWays.TryGetValue((way, tracks), out load))
            load = _narrowedWays[(way, tracks)] = CountTimetable(leg, tracks, narrowed: true);
        period = PeriodOf(leg, departure, arrival, tracks);
        return load;
    }

    // Both directions share a single track.
    private int WayOf(CallIndex leg, int tracks) => tracks == 1 ? _railway.WayOf(leg) & ~1 : _railway.WayOf(leg);

    private MinuteRange PeriodOf(CallIndex leg, int departure, int arrival, int tracks)
    {
        int from = departure == instance.Rows[leg].Departure ? Math.Max(departure, _takenUntil[leg]) : departure;
        return new MinuteRange(
            minutes.Of(from), minutes.Of(Clears(leg, departure, arrival, tracks)), Stands: tracks == 1);
    }

    private int Clears(CallIndex leg, int departure, int arrival, int tracks)
    {
        int behind = departure + instance.Headway(instance.Rows[leg].Section);
        return tracks == 1 ? Math.Max(behind, arrival + instance.Policy.OpposingGap) : behind;
    }

    private Load CountTimetable(CallIndex leg, int tracks, bool narrowed)
    {
        var calls = _railway.Timetabled;
        List<long> byDeparture = [];
        foreach (var station in (ReadOnlySpan<StationIndex>)
            [
                instance.Rows[leg].Station, instance.Rows[leg.Next].Station,
            ])
        {
            foreach (var row in _railway.RowsAt[station])
            {
                bool here = calls[row].Departs && !_railway.IsTrailing(row) && calls[row.Next].Arrival >= instance.Now
                    && WayOf(row, tracks) == WayOf(leg, tracks);
                if (here && TracksLeft(row, calls[row].Departure) == (narrowed ? tracks : 0))
                    byDeparture.Add(((long)calls[row].Departure << 32) | (uint)row.Value);
            }
        }

        byDeparture.Sort();
        var load = new Load(minutes.Count, (tracks + 1) / 2);
        Span<int> takenUntil = stackalloc int[Limits.TracksPerSection + 1];
        foreach (long key in byDeparture)
        {
            var row = new CallIndex((int)key);
            int departure = calls[row].Departure;
            int arrival = calls[row.Next].Arrival;
            int track = calls[row].Track;
            _takenUntil[row] = narrowed ? 0 : takenUntil[track];
            takenUntil[track] = Math.Max(takenUntil[track], Clears(row, departure, arrival, tracks));
            load.Change(PeriodOf(row, departure, arrival, tracks), adds: true);
        }

        return load;
    }
}
