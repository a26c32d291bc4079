namespace RailOps.Feeds.NetworkRail;

/// <summary>
/// Finds the stations that a location's code stands for: directly, or by what CORPUS calls that STANOX.
/// </summary>
internal sealed class Places
{
    /// <summary>Begins a railway station's id in the national list of stops, and is followed by its TIPLOC.</summary>
    private const string NaptanPrefix = "9100";

    private readonly ILookup<string, (string Tiploc, string Crs, string Name)> _corpus;
    private readonly Dictionary<string, int[]> _known = [];
    private TrainIndex? _trainIndex;

    public Places(string? corpus) =>
        _corpus = (
            corpus is null
                ? []
                : JsonItems.Rows(corpus, "TIPLOCDATA", row =>
                    (Stanox: row.Text("STANOX"), Names: (row.Text("TIPLOC"), row.Text("3ALPHA"), row.Text("NLCDESC")))))
            .Where(row => row.Stanox != "")
            .ToLookup(row => row.Stanox.TrimStart('0'), row => row.Names);

    /// <summary>Several locations may share a STANOX.</summary>
    public int[] Stations(string code, TrainIndex trainIndex)
    {
        if (_trainIndex != trainIndex || _known.Count > 100_000)
            _known.Clear();
        _trainIndex = trainIndex;
        if (_known.TryGetValue(code, out int[]? stations))
            return stations;
        var rows = _corpus[code.TrimStart('0')];
        int[] byCode = Found(
            rows.SelectMany(row => (string[])[row.Tiploc, NaptanPrefix + row.Tiploc, row.Crs]).Prepend(code)
                .Select(trainIndex.Station));
        return _known[code] = byCode.Length > 0
            ? byCode
            : Found(rows.Select(row => row.Name).Append(code).Select(trainIndex.StationCalled));

        static int[] Found(IEnumerable<int> stations) => [.. stations.Where(station => station >= 0).Distinct()];
    }
}
