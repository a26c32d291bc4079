namespace RailOps.Model;

/// <summary>An arrival or departure.</summary>
/// <param name="Call">The place of the call in its train, from 0.</param>
public readonly record struct TrainEvent(string Train, int Call, string Station, EventKind Kind);

/// <summary>The constraint that sets an event's time.</summary>
/// <param name="After">The event that it waits for, if it waits for one.</param>
public sealed record Binding(TrainEvent Event, Constraint Constraint, TrainEvent? After);

public enum Constraint
{
    /// <summary>The event is overdue, and nothing can happen before now.</summary>
    Now,

    /// <summary>A delay in the scenario.</summary>
    Delay,

    /// <summary>The train waits for a disruption to end.</summary>
    Disruption,

    Running,
    Dwelling,

    /// <summary>The train waits for its unit to turn round.</summary>
    Turning,

    /// <summary>The train waits for a unit from the yard, or for room there.</summary>
    Yard,

    /// <summary>The train follows another on the same track.</summary>
    Headway,

    /// <summary>The train waits for an opposing train to clear the track.</summary>
    Opposing,

    /// <summary>The train waits for another unit to clear the platform.</summary>
    Platform,

    /// <summary>
    /// The train is held at the platform so as not to stand on the open line before its next arrival.
    /// </summary>
    Held,

    /// <summary>A fixed or forbidden order, or a train that may not be touched.</summary>
    Pinned,

    /// <summary>The train waits for a connection that is pinned.</summary>
    Connection,

    /// <summary>On a running railway, the train waits until a changed decision has had its notice.</summary>
    Notice,

    /// <summary>On a running railway, the train waits until a person has approved its turn.</summary>
    Approval,

    /// <summary>
    /// On a running railway, the train is inside a blockade, and nobody has said whether it can run on.
    /// </summary>
    Inside,

    /// <summary>A feed does not expect it sooner.</summary>
    Forecast,

    /// <summary>The train waits for another to release a track section.</summary>
    Blocking,

    /// <summary>The train is held so that the gap behind it is shorter.</summary>
    Regulation,

    /// <summary>The train waits for a portion that it is to be coupled to.</summary>
    Portion,

    /// <summary>The train waits for its crew. For a leg that does not run, no crew could be found.</summary>
    Crew,
}
