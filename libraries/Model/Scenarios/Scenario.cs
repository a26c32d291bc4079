using System.ComponentModel;

namespace RailOps.Model;

/// <summary>What went wrong, and what is known at <paramref name="Now"/>.</summary>
public sealed record Scenario(ServiceTime Now)
{
    public string? Name { get; init; }

    public IReadOnlyList<Disruption> Disruptions { get; init; } = [];

    public IReadOnlyList<Delay> Delays { get; init; } = [];

    public Policy Policy { get; init; } = new();

    /// <summary>
    /// What really happened. When null, everything due before <see cref="Now"/> happened as planned unless a delay
    /// names it. When given, even empty, only these events are past, with those before them on the same train.
    /// </summary>
    public IReadOnlyList<Observation>? Observed { get; init; }

    /// <summary>
    /// What a feed expects. An event that is still to come happens no sooner, and none is made past by this.
    /// </summary>
    public IReadOnlyList<Forecast> Forecasts { get; init; } = [];

    /// <summary>
    /// What trains have lost beyond the plans that were in force. It changes only what a long delay costs.
    /// </summary>
    public IReadOnlyList<TimeLoss> TimeLost { get; init; } = [];

    /// <summary>
    /// Cancellations, turns, shunts and skipped stops that are final, and untracked units. Every plan must keep them.
    /// </summary>
    public IReadOnlyList<Decision> Committed { get; init; } = [];

    /// <summary>What a person has fixed or forbidden. Every plan must keep to them.</summary>
    public IReadOnlyList<Pin> Pins { get; init; } = [];

    /// <summary>The planned duties. With them, a plan must give each leg its crew.</summary>
    public Roster? Crews { get; init; }

    /// <summary>The people who are missing or late.</summary>
    public IReadOnlyList<CrewAbsence> CrewAbsences { get; init; } = [];

    public IReadOnlyList<CrewPin> CrewPins { get; init; } = [];

    /// <summary>The changed duties that people have been working to. What has begun of them is past.</summary>
    public IReadOnlyList<ChangedDuty> DutiesInForce { get; init; } = [];

    /// <summary>On a running railway, the legs for which a person has been asked to find a crew.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<CrewGap> CrewGaps { get; init; } = [];

    /// <summary>The scenario as far as it concerns the trains.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Scenario WithoutCrews() =>
        this with { Crews = null, CrewAbsences = [], CrewPins = [], DutiesInForce = [], CrewGaps = [] };
}

public enum DelayKind
{
    /// <summary>The train leaves at least that late.</summary>
    LateDeparture,

    /// <summary>The leg from the station takes that much longer than planned.</summary>
    LongerRun,

    /// <summary>The train stands that much longer than planned. At its first call this is a late departure.</summary>
    LongerDwell,
}

/// <summary>A delay to a train at its first call at a station.</summary>
public sealed record Delay(DelayKind Kind, string Train, string Station, int Seconds);

/// <summary>
/// So much of a train's lateness is its own, from the leg that leaves the station on. It lapses with that leg.
/// </summary>
public sealed record TimeLoss(string Train, string Station, int Seconds)
{
    /// <summary>Which of the train's departures from this station is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public CallIndex Row(Railway railway, string place = "timeLost") =>
        railway.RowOfVisit(Train, Station, EventKind.Departure, Visit, place);
}

/// <summary>An arrival or departure that is not expected before a time.</summary>
public sealed record Forecast(string Train, string Station, EventKind Kind, ServiceTime Time)
{
    /// <summary>Which of the train's arrivals at, or departures from, this station is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public CallIndex Row(Railway railway, string place = "forecast") =>
        railway.RowOfVisit(Train, Station, Kind, Visit, place);
}

/// <summary>An arrival or departure that has happened.</summary>
public sealed record Observation(string Train, string Station, EventKind Kind, ServiceTime Time)
{
    /// <summary>Which of the train's arrivals at, or departures from, this station is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;

    /// <summary>The planned one unless given.</summary>
    public string? Platform { get; init; }

    /// <summary>The track that a departure took; the planned one unless given.</summary>
    public int? Track { get; init; }
}
