using Fastenshtein;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Finds the id that a person means: an exact id, or else the one id or name that matches in any letter case.</summary>
internal sealed class Names
{
    private readonly string _noun;
    private readonly HashSet<string> _ids = [];
    private readonly List<(string Spelling, string Id)> _spellings = [];
    private ILookup<string, string>? _idsBySpelling;

    /// <param name="noun">What these are the names of, for messages.</param>
    public Names(string noun, IEnumerable<string> ids)
    {
        _noun = noun;
        foreach (string id in ids)
        {
            if (_ids.Add(id))
                _spellings.Add((id, id));
        }
    }

    public static Names Of(IReadOnlyList<Station> stations)
    {
        var names = new Names("station", stations.Select(station => station.Id));
        foreach (var station in stations)
            names._spellings.Add((station.Name, station.Id));
        return names;
    }

    public static Names Of(IReadOnlyList<Train> trains) => new("train", trains.Select(train => train.Id));

    /// <summary>Null if there is none, or more than one.</summary>
    public string? Find(string text) => _ids.Contains(text) ? text : Matches(text) is [var only] ? only : null;

    /// <summary>Why <see cref="Find"/> finds nothing.</summary>
    public string Explain(string text)
    {
        if (Matches(text) is { Count: > 1 } matches)
            return $"{Quote(text)} could be {_noun} {string.Join(" or ", matches.Take(10).Select(Quote))}; give the exact id";
        string hint = Nearest(text, _spellings.Select(entry => entry.Spelling)) is { } nearest ? $"; did you mean {Quote(nearest)}?" : "";
        return $"there is no {_noun} {Quote(text)}{hint}";
    }

    /// <summary>The candidate fewest edits away. One that holds the whole text, as Ashwick North holds Ashwick, is close.</summary>
    public static string? Nearest(string text, IEnumerable<string> candidates)
    {
        string typed = Shorten(text.Trim()).ToUpperInvariant();
        var edits = new Levenshtein(typed);
        return candidates.MinBy(candidate =>
        {
            string known = Shorten(candidate).ToUpperInvariant();
            int distance = edits.DistanceFrom(known);
            return (typed.Length > 3 && known.Contains(typed, StringComparison.Ordinal) ? 1 : distance, distance);
        });
    }

    /// <summary>A user's text, made short enough for a message.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text, int length = 60) => text.Length > length ? text[..length] + "…" : text;

    // Word processors and web pages put in curly apostrophes and hard spaces, which nobody can see are different.
    private static string Plain(string text) =>
        string.Join(' ', text.Replace('’', '\'').Replace('‘', '\'').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private List<string> Matches(string text)
    {
        _idsBySpelling ??= _spellings.ToLookup(entry => Plain(entry.Spelling), entry => entry.Id, StringComparer.OrdinalIgnoreCase);
        return [.. _idsBySpelling[Plain(text)].Distinct()];
    }
}
