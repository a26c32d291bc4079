using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// Where the cut planner may cut a train that has a diversion. The flow of units cannot tell that a diversion and the
/// legs that it replaces exclude each other, and would run both. It cannot if a piece may end only before the trouble
/// and start only after it, since every piece is then part of the train at one end of the diversion.
/// </summary>
internal sealed class DivertibleStretches
{
    private readonly HashSet<CallIndex> _beforeTrouble = [];
    private readonly HashSet<CallIndex> _afterTrouble = [];

    public DivertibleStretches(Instance instance)
    {
        var timetable = instance.Prepared.Timetable;
        foreach (var path in instance.Prepared.NewPaths)
        {
            var start = timetable.FirstRow(path);
            if (instance.Rows[start].IsEmptyRun || instance.Facts[start].MustCancel)
                continue;
            var (from, to) = timetable.ReplacedBy(path);
            var trouble = CallIndex.Range(from, to - from).FirstOrDefault(
                leg => instance.RestrictionsOn(leg).Any(one => one.Kind != RestrictionKind.Speed), from);
            for (var row = from.Next; row < to; row++)
                (row <= trouble ? _beforeTrouble : _afterTrouble).Add(row);
        }
    }

    public bool MayStartAt(CallIndex row) => _beforeTrouble.Count == 0 || !_beforeTrouble.Contains(row);

    public bool MayEndAt(CallIndex row) => _afterTrouble.Count == 0 || !_afterTrouble.Contains(row);
}
