using System.ComponentModel;

namespace RailOps.Model;

/// <summary>One person's day of work as planned. A duty without parts is a stand-by.</summary>
/// <param name="From">The station at which the person signs on.</param>
/// <param name="To">The station at which the duty ends, however it is changed.</param>
public sealed record Duty(
    string Id, string From, ServiceTime Start, string To, ServiceTime End, IReadOnlyList<DutyPart> Parts)
{
    /// <summary>The role that every leg needs.</summary>
    public const string Driver = "driver";

    /// <summary>Only duties of one role can take over each other's work.</summary>
    public string Role { get; init; } = Driver;

    /// <summary>The station whose duties say what this person knows, unless the rules do.</summary>
    public string Base { get; init; } = From;

    /// <summary>Who works it, if that is known.</summary>
    public string? Person { get; init; }
}

public enum DutyPartKind
{
    /// <summary>The person works the train in the duty's role.</summary>
    Work,

    /// <summary>The person is a passenger.</summary>
    Ride,

    /// <summary>The person goes by road or on foot.</summary>
    Taxi,
}

/// <summary>A journey in a duty, between two stations.</summary>
public sealed record DutyPart(DutyPartKind Kind, string From, string To)
{
    /// <summary>Null for a taxi. The part ends at the train's next arrival at <see cref="To"/>.</summary>
    public string? Train { get; init; }

    /// <summary>Which of the train's departures from <see cref="From"/> is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;

    /// <summary>A taxi leaves at this time, or as soon after it as the part before has ended.</summary>
    public ServiceTime Leaves { get; init; }

    /// <summary>How long a taxi of a planned duty takes. For any other the rules say.</summary>
    public int? Seconds { get; init; }

    /// <summary>The legs of a part that is on a train.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TrainStretch Legs => new(Train ?? "", From, To) { Visit = Visit };
}

/// <summary>A train's legs from a station to its next arrival at another, along the way that it really goes.</summary>
public sealed record TrainStretch(string Train, string From, string To)
{
    /// <summary>Which of the train's departures from <see cref="From"/> is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;
}

/// <summary>A duty that differs from the planned one, with all its parts, the past ones too.</summary>
public sealed record ChangedDuty(string Duty, IReadOnlyList<DutyPart> Parts)
{
    /// <summary>
    /// On a running railway a change is firm once it is due within so many seconds. Until then it is provisional, since
    /// the delay that calls for it may yet be made up.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int FirmWithin = 3600;

    /// <summary>An explanation for people. It changes neither what the plan does nor what it costs.</summary>
    public string Reason { get; init; } = "";
}

/// <summary>The person of a duty takes on nothing more until a time or, without one, for the rest of the day.</summary>
public sealed record CrewAbsence(string Duty, ServiceTime? Until = null);

/// <summary>A duty must work these legs as far as they run or, if that is forbidden, none of them.</summary>
public sealed record CrewPin(string Duty, TrainStretch Legs, bool Forbidden = false);

/// <summary>Legs that run without anyone in a role.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CrewGap(string Role, TrainStretch Legs);
