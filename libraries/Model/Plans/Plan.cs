using System.ComponentModel;

namespace RailOps.Model;

/// <summary>How the day differs from the timetable. The empty plan changes nothing.</summary>
public sealed record Plan
{
    /// <summary>The trains that differ from the timetable, each with all its calls.</summary>
    public IReadOnlyList<PlannedTrain> Trains { get; init; } = [];

    /// <summary>Planned turnarounds need no entry.</summary>
    public IReadOnlyList<Turn> Turns { get; init; } = [];

    public IReadOnlyList<Shunt> Shunts { get; init; } = [];

    /// <summary>A diverted train's entry in <see cref="Trains"/> has the calls that it really makes.</summary>
    public IReadOnlyList<Diversion> Diversions { get; init; } = [];

    /// <summary>The empty runs that are not on a path of the railway.</summary>
    public IReadOnlyList<EmptyRun> EmptyRuns { get; init; } = [];

    /// <summary>The duties that differ from the planned ones. They count only where a scenario has crews.</summary>
    public IReadOnlyList<ChangedDuty> Duties { get; init; } = [];

    /// <summary>Explanations for people. They change neither what the plan does nor what it costs.</summary>
    public IReadOnlyList<Reason> Reasons { get; init; } = [];
}

/// <summary>What a plan may ask of a train.</summary>
public enum ActionKind
{
    Turn,
    Cancellation,
    Shunt,
    Platform,
    Track,

    /// <summary>The train goes ahead of one that the timetable has first.</summary>
    Order,
    SkippedStop,

    /// <summary>The train enters a disrupted place once that has been cleared.</summary>
    Resumption,

    /// <summary>The train waits at a station.</summary>
    Hold,

    /// <summary>The train waits between two stations.</summary>
    OpenLineHold,

    /// <summary>The train takes another way through a station's points than the usual one.</summary>
    Route,

    /// <summary>The train takes a unit to another station, without passengers.</summary>
    EmptyRun,

    /// <summary>The train arrives late. That is nothing to do, but it has a reason.</summary>
    Delay,

    /// <summary>In the control room: what was marked as done is not to happen after all.</summary>
    Undo,

    /// <summary>The train takes another line for a part of its way.</summary>
    Diversion,

    /// <summary>The train stops where it was to pass.</summary>
    AddedStop,

    /// <summary>A portion runs apart from the train that it was to be coupled to.</summary>
    Uncoupling,

    /// <summary>In the control room: a person is to work otherwise than planned.</summary>
    Duty,
}

/// <summary>Why the plan asks something of a train at a station.</summary>
public sealed record Reason(ActionKind Action, string Train, string Station, string Text);

public sealed record PlannedTrain(string Id, IReadOnlyList<PlannedCall> Calls)
{
    /// <summary>The trains that a feed has added, as a plan lists them when they run to time.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static IEnumerable<PlannedTrain> Extras(Railway railway) =>
        from train in railway.Trains
        where train.IsExtra
        let calls = train.Calls.Select(call => new PlannedCall(call.Station, call.Arrival, call.Departure))
        select new PlannedTrain(train.Id, [.. calls]);
}

/// <summary>A train without passengers that the plan adds. Its calls name their platforms.</summary>
public sealed record EmptyRun(string Id, IReadOnlyList<PlannedCall> Calls)
{
    public string? Stock { get; init; }
}

/// <summary>A call in a plan. A cancelled leg has neither its departure nor its arrival.</summary>
public sealed record PlannedCall(string Station, ServiceTime? Arrival, ServiceTime? Departure)
{
    /// <summary>The timetable's unless given.</summary>
    public string? Platform { get; init; }

    /// <summary>The track of the leg that leaves here. Null means the timetable's.</summary>
    public int? Track { get; init; }

    public bool Skip { get; init; }

    /// <summary>The train stops for passengers, though it was to pass.</summary>
    public bool AddsStop { get; init; }

    /// <summary>At a station in detail, the id of the train's way in. Null means the usual one.</summary>
    public string? RouteIn { get; init; }

    /// <summary>The same for its way out.</summary>
    public string? RouteOut { get; init; }
}
