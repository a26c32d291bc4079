namespace RailOps.Contracts;

/// <summary>One zone to improve at one level. The worker that takes it answers with <see cref="ZoneSolved"/>.</summary>
public sealed record ZoneJob : BusMessage
{
    /// <summary>Stands for all the zones together.</summary>
    public const int WholeRailway = 0;

    /// <summary>The step whose plan the job works for.</summary>
    public required long Step { get; init; }

    /// <summary>The zone's number, counted from 1, or <see cref="WholeRailway"/>.</summary>
    public required int Zone { get; init; }

    public required ZoneLevel Level { get; init; }

    /// <summary>The fencing token of the leader that sent the job. A job from an earlier leader is dropped.</summary>
    public required long FencingToken { get; init; }

    /// <summary>The time on the wall clock at which the job is dropped, or ends with what it has.</summary>
    public required DateTimeOffset Deadline { get; init; }

    /// <summary>Whether the job also ends with what it has once its step's snapshot has been taken.</summary>
    public bool EndsWhenStepBegins { get; init; }

    /// <summary>A time on the railway's clock. The search is directed at what comes before it.</summary>
    public required DateTimeOffset Horizon { get; init; }

    /// <summary>How much to search, in the units of a work limit.</summary>
    public required long Work { get; init; }

    /// <summary>Tells the jobs of a step apart, and seeds the search.</summary>
    public required int Number { get; init; }

    /// <summary>The key under which the store has the step's brief, its zones and the plans of its jobs.</summary>
    public required string Folder { get; init; }

    /// <summary>The name, in the folder, of the plan to start from.</summary>
    public required string Start { get; init; }
}

public enum ZoneLevel
{
    /// <summary>Cancellations and turns.</summary>
    Macro,

    /// <summary>Orders, platforms and tracks.</summary>
    Meso,
}
