using System.ComponentModel;
using Fastenshtein;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// Finds the id that a person means: an exact id, or else the one id or name that matches in any letter case.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Names
{
    private const int MostChoices = 20;

    private readonly string _noun;
    private readonly HashSet<string> _ids = [];
    private readonly IEnumerable<(string Spelling, string Id)> _spellings;
    private ILookup<string, string>? _idsBySpelling;

    /// <param name="noun">What these are the names of, for messages.</param>
    /// <param name="aliases">
    /// Other spellings, each with its id. They are only gone through once a text is no exact id.
    /// </param>
    public Names(string noun, IEnumerable<string> ids, IEnumerable<(string Spelling, string Id)>? aliases = null)
    {
        _noun = noun;
        List<string> distinct = [.. ids.Where(_ids.Add)];
        _spellings = distinct.Select(id => (id, id)).Concat(aliases ?? []);
    }

    /// <summary>Says which one an id is, in a list of choices.</summary>
    private Func<string, string> Describe { get; init; } = Quote;

    public static Names Of(IReadOnlyList<Station> stations) =>
        new("station", stations.Select(station => station.Id), stations.Select(station => (station.Name, station.Id)));

    /// <summary>
    /// A train answers to its id, its number, the name by which it is shown, and the ids and numbers of its duplicates.
    /// </summary>
    public static Names Of(IReadOnlyList<Train> trains)
    {
        var aliases = trains.SelectMany(TrainNames.SpellingsOf, (train, spelling) => (spelling, train.Id));
        var shown = new Lazy<Dictionary<string, string>>(() =>
            trains.Select(train => train.Id).Zip(TrainNames.Of(trains)).ToDictionary());
        return new("train", trains.Select(train => train.Id), aliases)
        {
            Describe = id => shown.Value[id] == id ? Quote(id) : $"{Quote(shown.Value[id])} with the id {Quote(id)}",
        };
    }

    /// <summary>A duty answers to its id, and to its person.</summary>
    public static Names Of(IReadOnlyList<Duty> duties) => new(
        "duty",
        duties.Select(duty => duty.Id),
        duties.Where(duty => duty.Person is not null).Select(duty => (duty.Person!, duty.Id)));

    public static Names OfLines(Railway railway) =>
        new("line", railway.Trains.Select(train => train.Line).OfType<string>());

    /// <summary>The id that the text names, or null if it names none or more than one.</summary>
    public string? Find(string text) =>
        _ids.TryGetValue(text, out string? id) ? id : Matches(text) is [var only] ? only : null;

    /// <summary>Every id that the text may name.</summary>
    public List<string> FindAll(string text) => _ids.Contains(text) ? [text] : Matches(text);

    public bool IsAmbiguous(string text) => !_ids.Contains(text) && Matches(text).Count > 1;

    /// <summary>Why <see cref="Find"/> finds nothing.</summary>
    public string Explain(string text)
    {
        if (Matches(text) is { Count: > 1 } matches)
        {
            string others = matches.Count > MostChoices ? $" or {matches.Count - MostChoices} more" : "";
            string choices = string.Join(" or ", matches.Take(MostChoices).Select(Describe));
            return $"{Quote(text)} could be {_noun} {choices}{others}; give the exact id";
        }

        return $"there is no {_noun} {Quote(text)}{Hint(text, _spellings.Select(entry => entry.Spelling))}";
    }

    /// <summary>The end of a message that names the candidate fewest edits away, if there are any.</summary>
    public static string Hint(string text, IEnumerable<string> candidates)
    {
        string typed = Shorten(text.Trim()).ToUpperInvariant();
        var edits = new Levenshtein(typed);
        if (candidates.MinBy(Distance) is not { } nearest)
            return "";
        return 2 * Distance(nearest).Counted <= typed.Length
            ? $"; did you mean {Quote(nearest)}?"
            : $"; the nearest is {Quote(nearest)}.";

        // A part of a name, as Ashwick is of Ashwick North, counts as one slip.
        (int Counted, int Edits) Distance(string candidate)
        {
            string known = Shorten(candidate).ToUpperInvariant();
            int distance = edits.DistanceFrom(known);
            return (typed.Length > 3 && known.Contains(typed, StringComparison.Ordinal) ? 1 : distance, distance);
        }
    }

    /// <summary>A user's text, made short enough for a message.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text, int length = 60) => text.Length > length ? text[..length] + "…" : text;

    // Word processors and web pages put in curly apostrophes and hard spaces, which nobody can see are different.
    private static string Plain(string text) => string.Join(
        ' ', text.Replace('’', '\'').Replace('‘', '\'').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private List<string> Matches(string text)
    {
        // Text from a Mac's file names or a PDF can have a letter and its accent as two characters, which only this
        // comparer joins.
        var alike = StringComparer.InvariantCultureIgnoreCase;
        _idsBySpelling ??= _spellings.ToLookup(entry => Plain(entry.Spelling), entry => entry.Id, alike);
        return [.. _idsBySpelling[Plain(text)].Distinct()];
    }
}
