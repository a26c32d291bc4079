using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;

namespace RailOps.ControlRoom.Views;

internal enum Severity
{
    Warning,
    Alarm,
}

internal sealed record Alarm(Severity Severity, string Text);

internal enum InsideState
{
    /// <summary>The train waits for somebody to say whether it is trapped or runs on.</summary>
    Held,
    RunningOn,
    Trapped,
}

internal sealed record InsideView(string Train, string Place, InsideState State);

/// <param name="Stations">Along the stretch; just one for a station or a platform.</param>
/// <param name="Closed">No train can pass.</param>
/// <param name="Overruns">How often its expected end has passed.</param>
internal sealed record DisruptionView(
    string Id, string Text, string[] Stations, bool Closed, DateTimeOffset Start, DateTimeOffset? ExpectedEnd,
    int Overruns, string By,
    DateTimeOffset? Cleared, InsideView[] Inside)
{
    public ForecastView? Forecast { get; init; }

    /// <summary>The expected end is a controller's, and not the forecast's.</summary>
    public bool Estimated { get; init; }

    /// <summary>Who changed it last, if anyone has. <see cref="By"/> is who declared it.</summary>
    public string? ChangedBy { get; init; }

    public string Cause { get; init; } = "";

    public DateTimeOffset? CrewArrived { get; init; }

    /// <summary>
    /// It begins after the last train of the present service day, so the plan in force does not have it.
    /// </summary>
    public bool AfterToday { get; init; }

    /// <summary>The first service days after the present one whose trains will meet it.</summary>
    public DateOnly[] LaterDates { get; init; } = [];

    /// <summary>The names of the contingency plans that are stored for it. A what-if prices them.</summary>
    public string[] StoredPlans { get; init; } = [];
}

/// <param name="Deciles">
/// By the first it has ended with a chance of one in ten, and by the ninth with nine in ten.
/// </param>
internal sealed record ForecastView(DateTimeOffset[] Deciles, string Basis);

/// <param name="Adopted">It came with an adopted plan.</param>
internal sealed record PinView(string Id, string Text, string By, DateTimeOffset Given, bool Adopted);

/// <param name="Until">When a person who is late will be there. It is null if they are missing.</param>
internal sealed record AbsenceView(string Duty, DateTimeOffset? Until, string By, DateTimeOffset Given);

internal sealed record MarkView(string Action, MarkState State, string By);

/// <param name="Now">On the railway's clock; null while the tracker does not answer.</param>
/// <param name="Rate">Railway seconds in each second, where that is known.</param>
/// <param name="Causes">Those that the forecast knows, commonest first.</param>
/// <param name="Pending">The turns, shunts and lone cancellations that wait for approval.</param>
internal sealed record StatusView(
    DateTimeOffset? Now, double Rate, DemoView? Demo, bool ApprovalMode, Alarm[] Alarms, DisruptionView[] Disruptions,
    PinView[] Pins,
    MarkView[] Marks, string[] Pending, FeedView[] Feeds, string[] Causes)
{
    /// <summary>
    /// The version of the plan in force, so that a caller without the WebSocket knows when to ask for it. It is null if
    /// there is none.
    /// </summary>
    public long? PlanVersion { get; init; }

    /// <summary>Nobody carries the plans out: they are advice, and trains are not taken to follow them.</summary>
    public bool Shadow { get; init; }

    /// <summary>The number of the log's last record. It goes up whenever the log has grown.</summary>
    public long LastLogRecord { get; init; }

    /// <summary>The plans that have been published for works, by date.</summary>
    public PublishedView[] Published { get; init; } = [];

    /// <summary>The people who are reported missing or late. Only controllers get these.</summary>
    public AbsenceView[] Absences { get; init; } = [];
}
