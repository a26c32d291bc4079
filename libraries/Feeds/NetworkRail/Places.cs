using RailOps.Model;

namespace RailOps.Feeds.NetworkRail;

/// <summary>
/// Finds the stations that a location's code stands for: directly, or by what CORPUS calls that STANOX.
/// </summary>
internal sealed class Places
{
    /// <summary>Begins a railway station's id in the national list of stops, and is followed by its TIPLOC.</summary>
    private const string NaptanPrefix = "9100";

    private readonly ILookup<string, (string Tiploc, string Crs, string Name)> _corpus;
    private readonly Dictionary<string, StationIndex[]> _known = [];
    private TrainLookup? _trainLookup;

    public Places(string? corpus) =>
        _corpus = (
            corpus is null
                ? []
                : JsonItems.Rows(corpus, "TIPLOCDATA", row =>
                    (Stanox: row.Text("STANOX"), Names: (row.Text("TIPLOC"), row.Text("3ALPHA"), row.Text("NLCDESC")))))
            .Where(row => row.Stanox != "")
            .ToLookup(row => row.Stanox.TrimStart('0'), row => row.Names);

    /// <summary>Several locations may share a STANOX.</summary>
    public StationIndex[] Stations(string code, TrainLookup trainLookup)
    {
        if (_trainLookup != trainLookup || _known.Count > 100_000)
            _known.Clear();
        _trainLookup = trainLookup;
        if (_known.TryGetValue(code, out StationIndex[]? stations))
            return stations;
        var rows = _corpus[code.TrimStart('0')];
        StationIndex[] byCode = Found(
            rows.SelectMany(row => (string[])[row.Tiploc, NaptanPrefix + row.Tiploc, row.Crs]).Prepend(code)
                .SelectMany(trainLookup.StationsWith));
        return _known[code] = byCode.Length > 0
            ? byCode
            : Found(rows.Select(row => row.Name).Append(code).Select(trainLookup.StationCalled));

        static StationIndex[] Found(IEnumerable<StationIndex> stations) =>
            [.. stations.Where(station => station.Exists).Distinct()];
    }
}
