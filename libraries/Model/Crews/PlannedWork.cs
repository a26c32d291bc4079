using System.Collections;

namespace RailOps.Model;

/// <summary>What a planned duty works, and the waits in it that are long enough for a break.</summary>
internal sealed class PlannedWork
{
    public PlannedWork(Duty duty, DutyStep[] steps, Railway railway, CrewRules rules)
    {
        var rows = railway.Timetable.Rows;
        Duty = duty;
        Sections = new BitArray(railway.Sections.Count);
        LastArrival = duty.Start.Seconds;
        foreach (var (part, leg) in steps)
        {
            int leaves = leg.IsNone ? part.Leaves.Seconds : rows[leg].Departure;
            var from = leg.IsNone ? railway.Network.Find(part.From, "from") : rows[leg].Station;
            if (leaves - LastArrival >= rules.BreakTime)
                Breaks.Add((from, LastArrival, leaves));
            LastArrival = leg.IsNone ? leaves + part.Seconds!.Value : rows[leg.Next].Arrival;
            if (part.Kind != DutyPartKind.Work)
                continue;
            Sections[rows[leg].Section] = true;
            Stocks.Add(railway.Trains[rows[leg].Train].Stock);
            foreach (var portion in railway.Timetable.Formations.Of(leg))
                Stocks.Add(railway.Trains[rows[portion].Train].Stock);
        }
    }

    public Duty Duty { get; }

    public BitArray Sections { get; }

    public HashSet<string?> Stocks { get; } = [];

    public List<(StationIndex Station, int Start, int End)> Breaks { get; } = [];

    public int LastArrival { get; }

    /// <summary>The longer side of its best break, if it ends at this time.</summary>
    public int ShortestStretch(int end) => Breaks
        .Select(pause => Math.Max(pause.Start - Duty.Start.Seconds, end - pause.End))
        .Append(end - Duty.Start.Seconds)
        .Min();
}
