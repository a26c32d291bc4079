namespace RailOps.Ras;

public enum Direction
{
    East,
    West,
}

/// <summary>A value that holds from one time to another, both included.</summary>
public readonly record struct Band(int From, int Until, int Value)
{
    public bool Covers(int time) => time >= From && time <= Until;
}

/// <summary>A station, junction or timing point.</summary>
public sealed class TimingPoint(string code)
{
    public string Code => code;

    public required string Name { get; init; }

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    /// <summary>The tracks that are listed for a direction, and those that its courses use.</summary>
    public List<(Direction Direction, string Name)> Tracks { get; } = [];

    /// <summary>The directions whose courses may be cut short here.</summary>
    public HashSet<Direction> ShortTurns { get; } = [];

    /// <summary>A course that is cut short here holds no track.</summary>
    public bool HasSiding { get; set; }

    /// <summary>A planned duty starts or ends here, and a set holds no track between its courses.</summary>
    public bool IsDepot { get; set; }

    /// <summary>The sets that stand here in the morning, reserves among them.</summary>
    public int Stock { get; set; }

    public int Reserves { get; set; }

    /// <summary>The direction in which gaps between its arrivals cost, if any.</summary>
    public Direction? Measured { get; set; }

    /// <summary>What a stop is worth, by direction and time of day.</summary>
    public List<(Direction Direction, Band Band)> Values { get; } = [];

    /// <summary>The least dwell of a train that stops, by its arrival.</summary>
    public List<Band> LongDwells { get; } = [];
}

/// <summary>The way from one node to the next, in one direction.</summary>
public sealed class LineLink(TimingPoint from, TimingPoint to)
{
    /// <summary>The ways to stop or pass at its two ends.</summary>
    public const int Manners = 4;

    public TimingPoint From => from;

    public TimingPoint To => to;

    /// <summary>The direction of the courses that take the link, or null if courses of both directions do.</summary>
    public Direction? Direction { get; init; }

    public double? Metres { get; init; }

    /// <summary>The least running time by manner.</summary>
    public int[] Runs { get; } = [-1, -1, -1, -1];

    /// <summary>
    /// The least seconds from the leader's departure to the follower's arrival at the link's start, by their manners.
    /// </summary>
    public int[,] Headways { get; } = new int[Manners, Manners];

    /// <summary>The least running time in place of the usual one, by departure.</summary>
    public List<Band> SlowRuns { get; } = [];

    public static int Manner(bool stopsAtStart, bool stopsAtEnd) => (stopsAtStart ? 2 : 0) + (stopsAtEnd ? 1 : 0);
}
