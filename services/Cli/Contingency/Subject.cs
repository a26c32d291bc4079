using RailOps.Model;

namespace RailOps.Cli.Contingency;

/// <summary>What one sheet of the binder is for.</summary>
/// <param name="Number">Keeps sheets apart whose stations have like names.</param>
internal sealed record Subject(string Number, PlanPlace Place)
{
    /// <summary>The section blocked and, unless it is a single line, with one track left.</summary>
    public static IEnumerable<Subject> Of(SectionIndex index, Railway railway)
    {
        var section = railway.Sections[index];
        yield return new($"{index + 1:000}", new PlanPlace(ClosureKind.Blocked, section.From, section.To));
        if (section.Tracks > 1)
            yield return new($"{index + 1:000}", new PlanPlace(ClosureKind.OneTrack, section.From, section.To));
    }

    public static Subject Of(StationIndex station, Railway railway) =>
        new($"s{station + 1:000}", new PlanPlace(ClosureKind.StationClosed, railway.Stations[station].Id));

    /// <summary>The name of its section or station.</summary>
    public string Title(Railway railway) => string.Join(" – ", StationNames(railway));

    /// <summary>
    /// The start of its files' names. Only letters and digits of a station's name reach the file system.
    /// </summary>
    public string Stem(Railway railway)
    {
        var slugs = StationNames(railway)
            .Select(name => string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(30)).ToLowerInvariant());
        string kind = Place.Kind switch
        {
            ClosureKind.OneTrack => "-one-track",
            ClosureKind.StationClosed => "-closed",
            _ => "",
        };
        return $"{Number}-{string.Join('-', slugs)}{kind}";
    }

    private IEnumerable<string> StationNames(Railway railway) =>
        new[] { Place.From, Place.To }.OfType<string>().Select(railway.NameOf);
}
