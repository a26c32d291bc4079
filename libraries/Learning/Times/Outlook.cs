using RailOps.Model;

namespace RailOps.Learning;

/// <summary>Follows a train on from an event whose time is known, and gives the factors of each later one.</summary>
internal sealed class Outlook
{
    private const int SmallDelay = 240, LargeDelay = 600, BriefSilence = 120, ShortestDwell = 60;

    /// <summary>After this much running, a train has made up most of what it is going to.</summary>
    private const double Settling = 1800;

    private readonly TimetableRow[] _rows;
    private readonly UsualDelays _usual;
    private readonly RecentLosses _recent;
    private readonly int _start;
    private readonly int _now;
    private readonly int _overdue;
    private int _reached;
    private double _lostToday;
    private int _spareDwell;

    public Outlook(TimetableRow[] rows, UsualDelays usual, RecentLosses recent, int start, int time, int now)
    {
        _rows = rows;
        _usual = usual;
        _recent = recent;
        _start = start;
        _reached = start;
        _now = now;
        Delay = time - rows.Planned(start);
        int next = usual.NextReportAfter(start);
        _overdue = Math.Max(0, now - (rows.Planned(next) + Delay + usual[next] - usual[start]));
    }

    /// <summary>The train's delay at the known event.</summary>
    public int Delay { get; }

    private int Unusual => Math.Max(0, Delay - _usual[_start]);

    /// <summary>Ask for the train's events in their order.</summary>
    public DelayFactors FactorsOf(int id)
    {
        while (_reached < id)
        {
            _reached++;
            _lostToday += _recent.Before(_reached);
            if (Events.IsDeparture(_reached))
                _spareDwell += Math.Max(0, _rows.Planned(_reached) - _rows.Planned(_reached - 1) - ShortestDwell);
        }

        int usualChange = _usual[id] - _usual[_start];
        double settled = 1 - Math.Exp(-(_rows.Planned(id) - _rows.Planned(_start)) / Settling);
        return new(
            Usual: usualChange,
            UsualIfLate: usualChange * Math.Min(1, Unusual / (double)LargeDelay),
            Late: settled * Math.Min(Unusual, SmallDelay),
            Early: Math.Min(0, Delay + usualChange),
            Overdue: Math.Min(_overdue, BriefSilence),
            LongOverdue: Math.Max(0, _overdue - BriefSilence),
            Today: _lostToday,
            SpareDwell: Math.Min(_spareDwell, Unusual));
    }

    public SpreadFactors SpreadOf(int id)
    {
        double minutesAhead = Math.Max(1, (_rows.Planned(id) + Delay - _now) / 60.0);
        return new(Math.Sqrt(minutesAhead), Math.Min(Unusual, LargeDelay), _overdue);
    }
}
