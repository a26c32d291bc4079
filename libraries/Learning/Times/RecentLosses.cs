using RailOps.Model;

namespace RailOps.Learning;

/// <summary>
/// What trains have lately lost in each run and dwell, beyond the usual. It shows a speed restriction or a crowd that
/// nobody has declared.
/// </summary>
internal sealed class RecentLosses
{
    private const int Window = 90 * 60;

    /// <summary>A train that loses more than this has had a mishap of its own.</summary>
    private const int Largest = 90;

    private readonly TimetableRow[] _rows;
    private readonly Dictionary<(SectionIndex, bool, bool), (int Sum, int Count)> _losses = [];

    /// <param name="reported">The time of each event that has been reported, and otherwise a negative number.</param>
    public RecentLosses(TimetableRow[] rows, UsualDelays usual, Func<int, int> reported, int now)
    {
        _rows = rows;
        for (int id = 1; id < 2 * rows.Length; id++)
        {
            int time = reported(id);
            if (time < Math.Max(0, now - Window) || time > now || reported(id - 1) < 0 || rows[id / 2].IsOptional)
                continue;
            int lost = time - reported(id - 1) - (rows.Planned(id) - rows.Planned(id - 1));
            int unusual = Math.Clamp(lost - (usual[id] - usual[id - 1]), -Largest, Largest);
            var (sum, count) = _losses.GetValueOrDefault(KeyOf(id));
            _losses[KeyOf(id)] = (sum + unusual, count + 1);
        }
    }

    /// <summary>The mean loss on the way to an event. One train without a loss is counted in, to temper it.</summary>
    public double Before(int id) =>
        _losses.TryGetValue(KeyOf(id), out var losses) ? losses.Sum / (losses.Count + 1.0) : 0;

    private (SectionIndex, bool, bool) KeyOf(int id) =>
        (_rows[Events.LegOf(id)].Section, _rows[Events.LegOf(id)].Forward, Events.IsDeparture(id));
}
