namespace RailOps.Importing.Inference;

/// <summary>
/// Where trains often follow each other closely, they have parallel tracks or the times are rough. Equal times then
/// tell nothing. Few sections are ever asked about, so each is only looked at then.
/// </summary>
internal sealed class CrowdedWays
{
    /// <summary>A way is crowded if trains leave within so many minutes of each other, so many times a day.</summary>
    private const int Close = 2, Often = 3;

    private readonly List<(int GoesTo, int Minute)>?[] _departures;
    private readonly Dictionary<(int From, int To), bool> _known = [];

    public CrowdedWays(List<Run> runs, int places)
    {
        _departures = new List<(int, int)>[places];
        foreach (var run in runs)
        {
            foreach (var halt in run.Halts)
                (_departures[halt.Station] ??= []).Add((halt.GoesTo, halt.Departure / 60));
        }
    }

    public bool HasLegFrom(Halt halt)
    {
        if (_known.TryGetValue((halt.Station, halt.GoesTo), out bool isCrowded))
            return isCrowded;
        var minutes = _departures[halt.Station]!.Where(departure => departure.GoesTo == halt.GoesTo)
            .Select(departure => departure.Minute).Distinct().Order().ToList();
        int close = minutes.Zip(minutes.Skip(1)).Count(pair => pair.Second - pair.First <= Close);
        return _known[(halt.Station, halt.GoesTo)] = close >= Often;
    }
}
