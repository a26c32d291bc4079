using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>What was wrong with the input but did not stop it. Of each kind only the first is told in full.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Warnings
{
    private readonly OrderedDictionary<string, (string First, int Count)> _kinds = [];
    private int _told;

    /// <summary>Whether they give examples from the files. Those for a log do not, if a file may name people.</summary>
    public bool QuotesFiles { get; init; } = true;

    public IEnumerable<string> All =>
        _kinds.Values.Select(kind =>
            kind.Count == 1 ? kind.First : $"{kind.First}, and {kind.Count - 1:#,0} more like it");

    /// <summary>Those of the kinds that have come up since this was last called. Each date may bring more.</summary>
    public List<string> TakeNew()
    {
        List<string> untold = [.. All.Skip(_told)];
        _told = _kinds.Count;
        return untold;
    }

    public void Add(Table table, string kind, string? example = null) => Add(table.Name, table.Line, kind, example);

    /// <param name="line">0 for none.</param>
    public void Add(string file, int line, string kind, string? example = null)
    {
        if (_kinds.TryGetValue(kind, out var known))
        {
            _kinds[kind] = (known.First, known.Count + 1);
            return;
        }

        string place = line > 0 ? $"{file}:{line}" : file;
        string quoted = example is not null && QuotesFiles ? $": {Names.Quote(example)}" : "";
        _kinds[kind] = ($"{place}: {kind}{quoted}", 1);
    }

    public void Add(InputException problem) => Add(problem.Message);

    /// <summary>Adds one that is a kind of its own, and already names its file.</summary>
    public void Add(string whole) => _kinds[whole] = (whole, 1);
}
