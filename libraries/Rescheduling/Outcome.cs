using RailOps.Model;

namespace RailOps.Rescheduling;

/// <summary>The answer to a <see cref="Request"/>: a plan that the checker has accepted, or why there is none.</summary>
public sealed record Outcome
{
    internal Outcome()
    {
    }

    public Plan? Plan { get; internal init; }

    public Verdict? Verdict { get; internal init; }

    /// <summary>Set exactly when there is no plan.</summary>
    public Failure? Failure { get; internal init; }

    /// <summary>No valid plan for the scenario costs less.</summary>
    public double? LowerBound { get; internal init; }

    /// <summary>The cost of the <see cref="Method.Dispatcher"/> baseline, if it was worked out.</summary>
    public double? DispatcherCost { get; internal init; }

    /// <summary>The cost of the <see cref="Method.Wait"/> baseline, if it was worked out.</summary>
    public double? WaitCost { get; internal init; }

    /// <summary>The first valid plan, then each better one.</summary>
    public IReadOnlyList<Progress> History { get; internal init; } = [];

    /// <summary>Why each late event cannot be sooner. An event that is not listed is past or on time.</summary>
    public IReadOnlyList<Binding> Bindings { get; internal init; } = [];

    /// <summary>Why the checker refused plans along the way. Each is a fault in a method.</summary>
    internal IReadOnlyList<string> Rejections { get; init; } = [];
}

/// <summary>Why there is no plan.</summary>
/// <param name="Proved">No valid plan exists, as opposed to none being found in time.</param>
/// <param name="Trains">The ids of the trains at fault.</param>
public sealed record Failure(bool Proved, IReadOnlyList<string> Trains, string Message);

/// <summary>An arrival or departure.</summary>
/// <param name="Call">The place of the call in its train, from 0.</param>
public readonly record struct TrainEvent(string Train, int Call, string Station, EventKind Kind);

/// <summary>The constraint that sets an event's time.</summary>
/// <param name="After">The event that it waits for, if it waits for one.</param>
public sealed record Binding(TrainEvent Event, Constraint Constraint, TrainEvent? After);

public enum Constraint
{
    /// <summary>It is overdue, and nothing can happen before now.</summary>
    Now,

    /// <summary>A delay in the scenario.</summary>
    Delay,

    /// <summary>It waits for a blockade, closure or speed restriction to end.</summary>
    Disruption,

    Running,
    Dwelling,

    /// <summary>It waits for its unit to turn round.</summary>
    Turning,

    /// <summary>It waits for a unit from the yard, or for room there.</summary>
    Yard,

    /// <summary>It follows another train on the same track.</summary>
    Headway,

    /// <summary>It waits for an opposing train to clear the track.</summary>
    Opposing,

    /// <summary>It waits for another unit to clear the platform.</summary>
    Platform,

    /// <summary>It is held at the platform so as not to stand on the open line before its next arrival.</summary>
    Held,

    /// <summary>A fixed or forbidden order, or a train that may not be touched.</summary>
    Pinned,
}
