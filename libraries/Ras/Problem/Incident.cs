namespace RailOps.Ras;

/// <summary>Which of the two readings of the problem a figure uses.</summary>
public enum Rules
{
    /// <summary>The reference rules, with what their evaluator leaves out.</summary>
    Strict,

    /// <summary>The rules of the evaluator of Wang and others.</summary>
    Reference,
}

/// <summary>What a workbook holds: a line, its day, what has happened by now, and what is wrong.</summary>
public sealed record Incident
{
    public required Dictionary<string, TimingPoint> Nodes { get; init; }

    public required Dictionary<(TimingPoint From, TimingPoint To), LineLink> Links { get; init; }

    public required List<Course> Courses { get; init; }

    /// <summary>The courses of each set that is not in reserve. A set works several planned duties if it can.</summary>
    public required List<List<Course>> Sets { get; init; }

    /// <summary>The longest gap between two arrivals at a measured node that costs nothing.</summary>
    public required List<Band> Frequency { get; init; }

    /// <summary>The latest realised time.</summary>
    public required int Now { get; init; }

    public int Fleet => Nodes.Values.Sum(node => node.Stock);
}
