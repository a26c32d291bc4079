using System.Text;
using System.Text.RegularExpressions;
using Fastenshtein;

namespace RailOps.ControlRoom.Views;

/// <summary>How well a name answers a search, the best first.</summary>
internal enum SearchMatch
{
    Whole,
    Beginning,
    Words,
    Part,
    None,
}

/// <summary>
/// What somebody has typed into the search box. Letter case, accents, spaces and punctuation do not count.
/// </summary>
internal sealed partial class SearchQuery
{
    private const int LongestText = 200;

    private readonly string[] _words;
    private readonly string _letters;

    public SearchQuery(string typed)
        : this(WordsOf(typed[..Math.Min(typed.Length, LongestText)]))
    {
    }

    private SearchQuery(string[] words)
    {
        _words = words;
        _letters = string.Concat(words);
    }

    /// <summary>
    /// Drops the words that only say what is looked for, as in "train 109", unless nothing else has been typed.
    /// </summary>
    public SearchQuery Without(params string[] nouns) =>
        _words.Except(nouns).Any() ? new([.. _words.Where(word => !nouns.Contains(word))]) : this;

    public SearchMatch Match(string name)
    {
        string[] words = WordsOf(name);
        string letters = string.Concat(words);
        if (_letters == "")
            return SearchMatch.None;
        if (letters.StartsWith(_letters, StringComparison.Ordinal))
            return letters.Length == _letters.Length ? SearchMatch.Whole : SearchMatch.Beginning;
        if (_words.All(typed => words.Any(word => word.StartsWith(typed, StringComparison.Ordinal))))
            return SearchMatch.Words;
        return letters.Contains(_letters, StringComparison.Ordinal) ? SearchMatch.Part : SearchMatch.None;
    }

    /// <summary>
    /// The fewest slips by which this differs from the name, or from a stretch of it that begins with one of its words.
    /// </summary>
    /// <returns>Null if there are more than one in about four letters.</returns>
    public int? SlipsFrom(string name)
    {
        string[] words = WordsOf(name);
        int allowed = _letters.Length < 4 ? 0 : (_letters.Length + 1) / 4;
        var slips = from first in Enumerable.Range(0, words.Length)
                    let rest = string.Concat(words[first..])
                    from length in Enumerable.Range(_letters.Length - allowed, (2 * allowed) + 1)
                    select Levenshtein.Distance(_letters, rest[..Math.Min(length, rest.Length)]);
        int fewest = slips.DefaultIfEmpty(int.MaxValue).Min();
        return _letters != "" && fewest <= allowed ? fewest : null;
    }

    private static string[] WordsOf(string text)
    {
        // What is no letter goes first, since normalising refuses some such characters. Apostrophes and accents do not
        // part a word.
        string spaced = Separators().Replace(Apostrophes().Replace(text, ""), " ");
        string bare = Accents().Replace(spaced.Normalize(NormalizationForm.FormKD), "");
        return bare.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    [GeneratedRegex("['’‘`]")]
    private static partial Regex Apostrophes();

    [GeneratedRegex(@"[^\p{L}\p{N}\p{M}]")]
    private static partial Regex Separators();

    [GeneratedRegex(@"\p{Mn}")]
    private static partial Regex Accents();
}
