namespace RailOps.Learning;

/// <summary>Trains do on a section what the guessed railway forbids. Null leaves a guess as it is.</summary>
/// <param name="Why">A sentence that says what was seen.</param>
public sealed record SectionCorrection(string From, string To, int? LeastTracks, int? Headway, string Why);

/// <summary>More trains stand at a station than it was guessed to have room for.</summary>
public sealed record StationCorrection(string Station, int LeastPlatforms, string Why);

/// <summary>
/// The train that is timetabled to end at a station at one second does not bring the unit of the one that is to start
/// there at another.
/// </summary>
public sealed record RuledOutLink(string Station, int Arrival, int Departure);

/// <summary>Where the railway as it was guessed forbids what trains do every day.</summary>
/// <param name="PlatformGap">Replaces the default policy's, if trains follow each other closer than that.</param>
public sealed record Corrections(
    IReadOnlyList<SectionCorrection> Sections, IReadOnlyList<StationCorrection> Stations,
    IReadOnlyList<RuledOutLink> Links, int? PlatformGap);
