using System.ComponentModel;

namespace RailOps.Model;

public sealed record Station(string Id)
{
    /// <summary>What people call it; the id unless given.</summary>
    public string Name { get; init; } = Id;

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    /// <summary>Whether a train may be cut short here and its unit sent back.</summary>
    public bool CanTurn { get; init; } = true;

    /// <summary>The least seconds for a turn here, in place of the policy's.</summary>
    public int? TurnTime { get; init; }

    /// <summary>A station without platforms has room for any number of trains.</summary>
    public IReadOnlyList<Platform> Platforms { get; init; } = [];

    /// <summary>
    /// The station's routes, if it is given in detail. The first that fits a platform and a track is the usual one.
    /// </summary>
    public IReadOnlyList<StationRoute> Routes { get; init; } = [];

    public Yard? Yard { get; init; }

    /// <summary>The control area that it belongs to.</summary>
    public string? Area { get; init; }

    /// <summary>
    /// Whether trains can change tracks here. Where they cannot, a line with one track left has no meeting place.
    /// </summary>
    public bool Crossover { get; init; } = true;

    /// <summary>Other ids by which feeds know it, such as those of its stops.</summary>
    public IReadOnlyList<string> Codes { get; init; } = [];

    /// <summary>
    /// Finds a platform by its id in any letter case, preferring one that is spelt exactly so, or else by one of its
    /// codes.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Platform? FindPlatform(string id) => Platforms.FirstOrDefault(platform => platform.Id == id)
        ?? Platforms.FirstOrDefault(platform => platform.Id.Equals(id.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? Platforms.FirstOrDefault(platform => platform.Codes.Contains(id.Trim(), StringComparer.OrdinalIgnoreCase));
}

public sealed record Platform(string Id)
{
    /// <summary>The neighbouring stations it can be reached from; null means all.</summary>
    public IReadOnlyList<string>? From { get; init; }

    /// <summary>The neighbouring stations it can be left for; null means all.</summary>
    public IReadOnlyList<string>? To { get; init; }

    /// <summary>The platform's <c>stop_id</c> in GTFS.</summary>
    public string? Stop { get; init; }

    /// <summary>Other names by which it is known: those of its sectors, and the ids of their stops.</summary>
    public IReadOnlyList<string> Codes { get; init; } = [];

    /// <summary>In metres. Null means that any train fits.</summary>
    public int? Length { get; init; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool ServesAll(IEnumerable<string> neighbours) =>
        neighbours.All(neighbour => From?.Contains(neighbour) != false && To?.Contains(neighbour) != false);
}

public sealed record Yard(int Capacity)
{
    /// <summary>
    /// Units standing there at the start, by stock type. Units without a type are under the empty string.
    /// </summary>
    public IReadOnlyDictionary<string, int> Spare { get; init; } = new Dictionary<string, int>();
}
