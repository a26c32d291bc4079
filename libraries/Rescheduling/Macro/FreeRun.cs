using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Macro;

/// <summary>The legs from one row up to another that a train cannot run when it gets there.</summary>
/// <param name="Reopens">When it could go on if it waited.</param>
internal readonly record struct Obstruction(CallIndex From, CallIndex To, int Reopens);

/// <summary>How trains would run if each had the railway to itself and its unit were on time.</summary>
internal sealed class FreeRun
{
    private readonly Instance _instance;

    public FreeRun(Instance instance, Draft plan)
    {
        _instance = instance;
        Arrival = new int[instance.Rows.Length];
        Departure = new int[instance.Rows.Length];
        for (var row = CallIndex.First; row < instance.Rows.Length; row++)
        {
            ref readonly var facts = ref instance.Facts[row];
            bool arrives = plan[row].Arrives;
            Arrival[row] = arrives
                ? Math.Max(facts.EarliestArrival, Departure[row.Previous]
                    + instance.RunAt(row.Previous, Departure[row.Previous]))
                : facts.EarliestArrival;
            Departure[row] = Math.Max(facts.EarliestDeparture, arrives ? Arrival[row] + facts.MinDwell : 0);
            if (plan[row].Departs && ClosedUntil(row, Departure[row], starts: !arrives) is int reopens
                && reopens > Departure[row])
            {
                Note(row, reopens);
            }
        }
    }

    /// <summary>Ignoring closures, so that it holds for a train that is cut before one.</summary>
    public int[] Arrival { get; }

    public int[] Departure { get; }

    public List<Obstruction> Obstructions { get; } = [];

    /// <summary>Whether a unit that arrives at the row could be sent back the way it came.</summary>
    public static bool CanReverse(Instance instance, CallIndex row) => instance.Prepared.StationOf(row).CanTurn;

    private void Note(CallIndex row, int reopens)
    {
        int last = Obstructions.Count - 1;
        if (last >= 0 && Obstructions[last].To == row)
            Obstructions[last] = Obstructions[last] with { To = EndOfClosure(row) };
        else if (last < 0 || Obstructions[last].To < row)
            Obstructions.Add(new Obstruction(row, EndOfClosure(row), reopens));
    }

    // A train that cannot enter a stretch misses all of it, and one that cannot reach a station cannot start there
    // either.
    private CallIndex EndOfClosure(CallIndex row)
    {
        var end = row + (WaitForPlatform(row, Departure[row]) > 0 && !_instance.Rows[row.Next].IsLast ? 2 : 1);
        foreach (var restriction in _instance.RestrictionsOn(row))
        {
            if (!restriction.Covers(Departure[row]))
                continue;
            if (restriction.Kind == RestrictionKind.ClosedAhead && !_instance.Rows[row.Next].IsLast)
                end = CallIndex.Max(end, row + 2);
            while (restriction is { Kind: RestrictionKind.Blockade, OpenTracks: 0 }
                && restriction.Stretch.Contains(_instance.Rows[end].Section))
            {
                end++;
            }
        }

        return end;
    }

    private int ClosedUntil(CallIndex row, int time, bool starts)
    {
        int until = time + WaitForPlatform(row, time);
        foreach (var restriction in _instance.RestrictionsOn(row))
        {
            bool closes = restriction.Covers(time) && restriction.Kind switch
            {
                RestrictionKind.Blockade => restriction.OpenTracks == 0 && (starts || !WasInside(row, restriction)),
                RestrictionKind.ClosedHere => starts,
                _ => restriction.Kind == RestrictionKind.ClosedAhead,
            };
            if (closes)
                until = Math.Max(until, restriction.End);
        }

        return until;
    }

    // This is how long a train that leaves then would wait for the first of its platforms ahead to reopen.
    private int WaitForPlatform(CallIndex row, int departure)
    {
        if (_instance.ClosedPlatformsAt(row.Next).Length == 0 || _instance.Facts[row].DeparturePast)
            return 0;
        ref readonly var ahead = ref _instance.Facts[row.Next];
        int arrival = departure + _instance.Facts[row].MinRun;
        int open = int.MaxValue;
        var usable = _instance.Rows[row.Next].IsLast
            ? ahead.ArrivalPlatforms
            : ahead.ArrivalPlatforms & ahead.DeparturePlatforms;
        foreach (int platform in usable)
            open = Math.Min(open, _instance.PlatformOpenFrom(row.Next, platform, arrival));
        return open == int.MaxValue ? 0 : open - arrival;
    }

    private bool WasInside(CallIndex row, Restriction blockade)
    {
        var entry = row;
        while (!_instance.Rows[entry].IsFirst && blockade.Stretch.Contains(_instance.Rows[entry.Previous].Section))
            entry--;
        return entry < row && (_instance.Facts[entry].DeparturePast || Departure[entry] < blockade.Start);
    }
}
