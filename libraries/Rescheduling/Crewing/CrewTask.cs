using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>A run of a train between two places where people can change, to be worked or to be ridden on.</summary>
/// <param name="Legs">Of portions that run together, these are the leading one's.</param>
internal sealed record CrewTask(
    DutyPartKind Kind, CallIndex[] Legs, StationIndex From, StationIndex To, int Leaves, int Arrives)
{
    /// <summary>A task that is to be worked has its place in the list of those. A delayed one keeps that.</summary>
    public int Number { get; init; }

    /// <summary>The legs on which its units leave next.</summary>
    public required CallIndex[] Onward { get; init; }

    /// <summary>The seconds by which it leaves later than the plan has it, in order to wait for a crew.</summary>
    public int Delay { get; init; }

    public bool IsWork => Kind == DutyPartKind.Work;

    /// <summary>Among tasks in order of leaving, the place of the first that leaves no sooner than a time.</summary>
    public static int FirstLeavingAt(CrewTask[] tasks, int time)
    {
        int from = 0;
        for (int until = tasks.Length; from < until;)
        {
            int middle = (from + until) / 2;
            if (tasks[middle].Leaves < time)
                from = middle + 1;
            else
                until = middle;
        }

        return from;
    }

    public CrewTask Delayed(int seconds) =>
        this with { Delay = seconds, Leaves = Leaves + seconds, Arrives = Arrives + seconds };
}
