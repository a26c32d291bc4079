using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>
/// Takes from another plan every part in which it is cheaper. Two plans for a large railway differ in many places that
/// have nothing to do with each other, and each search wins some of them and loses others.
/// </summary>
internal sealed class Crossover(Schedule schedule, Candidate own, Candidate donor) : IMove
{
    private readonly Dictionary<CallIndex, CallIndex> _leader = [];
    private RowChange[] _part = [];

    /// <summary>The schedule must hold its own candidate.</summary>
    public void Run(long work)
    {
        long until = schedule.Graph.Work + work;
        foreach (var row in schedule.Layout.TouchedRows())
            schedule.Layout.GuideBy(row, own.Draft[row]);
        foreach (var part in Parts())
        {
            if (schedule.Graph.Work > until)
                return;
            _part = [.. part.Select(row => new RowChange(row, donor.Draft[row]))];
            GuideBy(donor.Draft);
            if (schedule.Search.Try(this, schedule.Search.Cost - 1, Rule.FollowGuide))
                schedule.Search.Commit();
            else
                GuideBy(own.Draft);
        }
    }

    public bool Apply(Search search) => schedule.Layout.Change(_part);

    private void GuideBy(Draft draft)
    {
        foreach (var (row, _) in _part)
            schedule.Layout.GuideBy(row, draft[row]);
    }

    // Rows that differ belong together if they are neighbours on a train or a unit, or if one waits for the other in
    // either plan.
    private IEnumerable<IGrouping<CallIndex, CallIndex>> Parts()
    {
        var rows = schedule.Instance.Rows;
        var differing = own.Draft.RowsThatDiffer(donor.Draft);
        foreach (var row in differing)
            _leader[row] = row;
        foreach (var row in differing)
        {
            if (!rows[row].IsLast)
                Join(row, row.Next);
            Join(row, schedule.Instance.Prepared.Timetable.Formations.LeaderOf(row));
            ReadOnlySpan<CallIndex> partners =
                [own.Draft[row].Link.Row, donor.Draft[row].Link.Row, schedule.Layout.CallAt(row).Link.Row];
            foreach (var partner in partners)
            {
                if (partner.Exists)
                    _leader.TryAdd(partner, partner);
                Join(row, partner);
            }
        }

        foreach (var (first, second) in own.Waits.Concat(donor.Waits))
            Join(first, second);
        return [.. _leader.Keys.Order().ToArray().GroupBy(Leader)];
    }

    private void Join(CallIndex row, CallIndex other)
    {
        if (_leader.ContainsKey(row) && _leader.ContainsKey(other))
            _leader[Leader(row)] = Leader(other);
    }

    private CallIndex Leader(CallIndex row)
    {
        while (_leader[row] != row)
            row = _leader[row] = _leader[_leader[row]];
        return row;
    }
}
