namespace RailOps.Model;

/// <summary>
/// A contingency plan that a railway has written in advance: what its lines do when a place is disrupted.
/// </summary>
public sealed record ContingencyPlan(string Name, PlanPlace Place, IReadOnlyList<ContingencyPattern> Patterns)
{
    /// <summary>Whether the plan is for this disruption.</summary>
    /// <exception cref="ModelException">The disruption or the plan's place is not on this railway.</exception>
    public bool Fits(Disruption disruption, Railway railway) => Place.Covers(disruption, railway);

    /// <summary>
    /// The plan's pins at the times of a disruption. A pattern that concerns no train in its period is left out, such
    /// as that of a line which does not run today.
    /// </summary>
    public List<Pin> PinsFor(Disruption disruption, Railway railway) =>
    [
        .. Patterns.Select(pattern => pattern.During(disruption)).Where(pattern => pattern.Members(railway).Any())
            .Select(pattern => new Pin(pattern)),
    ];
}

/// <summary>
/// A <see cref="LinePattern"/> whose period counts from a disruption. By default it is the whole of that.
/// </summary>
public sealed record ContingencyPattern(string Line, LineAction Action)
{
    public string? Station { get; init; }

    public string? To { get; init; }

    /// <summary>For a diversion: every station between its ends.</summary>
    public IReadOnlyList<string> Via { get; init; } = [];

    /// <summary>For a turn: the platform that the trains arrive at. Null leaves it open.</summary>
    public string? Platform { get; init; }

    public RelativeTime Start { get; init; } = RelativeTime.Start;

    public RelativeTime End { get; init; } = RelativeTime.End;

    public LinePattern During(Disruption disruption) => Between(Start.In(disruption), End.In(disruption));

    public LinePattern Between(ServiceTime start, ServiceTime end) =>
        new(Line, Action, start, end) { Station = Station, To = To, Via = Via, Platform = Platform };
}

/// <summary>So many minutes after the start of a disruption or after its end. They may be negative.</summary>
public readonly record struct RelativeTime(bool FromEnd, int Minutes)
{
    public static RelativeTime Start => new(FromEnd: false, 0);

    public static RelativeTime End => new(FromEnd: true, 0);

    public ServiceTime In(Disruption disruption)
    {
        var time = (FromEnd ? disruption.End : disruption.Start) + (60 * Minutes);
        return new ServiceTime(Math.Clamp(time.Seconds, 0, ServiceTime.MaxValue.Seconds));
    }

    /// <summary>Such as <c>start</c>, <c>start+20</c> or <c>end-10</c>.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{(FromEnd ? "end" : "start")}{Minutes:+0;-0;''}");
}
