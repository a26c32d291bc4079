using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>What the calls and legs of new paths cost, in the terms that the search has for any other train.</summary>
internal sealed class PathPrices
{
    private readonly Dictionary<CallIndex, Costs> _ofCall = [];
    private readonly Dictionary<CallIndex, double> _ofStart = [];

    /// <param name="ofTimetabled">The prices of a call that is not on a diversion.</param>
    public PathPrices(PreparedRailway railway, Func<CallIndex, Costs> ofTimetabled)
    {
        var timetable = railway.Timetable;
        foreach (var path in railway.NewPaths)
        {
            var first = timetable.FirstRow(path);
            if (railway.Rows[first].IsEmptyRun)
            {
                _ofStart[first] = ofTimetabled(first).EmptyRun ?? 0;
                continue;
            }

            var (from, to) = timetable.ReplacedBy(path);
            var own = ofTimetabled(from) with { CancelledLeg = 0 };
            var onTheWay = own with
            {
                ArrivalDelay = 0,
                DepartureDelay = 0,
                LongDelay = 0,
                PlatformChange = 0,
                WastedLeg = 0,
            };
            foreach (var row in timetable.CallsOf(path))
                _ofCall[row] = onTheWay;
            _ofCall[first] = own;
            _ofCall[timetable.LastRow(path)] =
                ofTimetabled(to) with { LongDelay = ofTimetabled(to).LongDelay * (to - from) };

            // The search takes the legs that are replaced for cancelled, so the path makes up for their price.
            var replaced = CallIndex.Range(from, to - from);
            var missed = replaced.Skip(1).Where(row => !railway.Rows[row].Call.Passes);
            _ofStart[first] = (own.Diversion ?? 0) + missed.Sum(row => ofTimetabled(row).MissedStop)
                - replaced.Sum(leg => ofTimetabled(leg).CancelledLeg);
        }

        FirstDiverted = _ofCall.Keys.DefaultIfEmpty(new CallIndex(int.MaxValue)).Min();
    }

    /// <summary>No row before this one is on a diversion.</summary>
    public CallIndex FirstDiverted { get; }

    /// <summary>The prices of a call on a diversion; null for any other.</summary>
    public Costs? OfCall(CallIndex row) => _ofCall.GetValueOrDefault(row);

    /// <summary>What the path that starts at the row costs by being used at all. It may be negative.</summary>
    public double OfStart(CallIndex row) => _ofStart.GetValueOrDefault(row);
}
