namespace RailOps.Importing.Inference;

/// <summary>
/// Lines may cross at a station on two levels, with platforms of their own and no track between them.
/// </summary>
internal static class CrossingLines
{
    /// <summary>
    /// If the neighbours fall into groups that no train and no platform joins, each platform reaches only its own.
    /// </summary>
    /// <param name="stays">Each at its platform.</param>
    public static void KeepApart(List<Berth> berths, List<Stay> stays, Func<int, string> idOf)
    {
        var uses = stays.SelectMany(stay => stay.Halts)
            .SelectMany(halt => (int[])[halt.CameFrom, halt.GoesTo], (halt, neighbour) => (halt.Platform, neighbour))
            .Where(use => use.neighbour != Halt.Nowhere).Distinct().ToLookup(use => use.Platform, use => use.neighbour);
        List<HashSet<int>> groups = [];
        foreach (var neighbours in uses)
        {
            var joined = groups.Where(group => group.Overlaps(neighbours)).SelectMany(group => group).ToHashSet();
            joined.UnionWith(neighbours);
            groups.RemoveAll(joined.Overlaps);
            groups.Add(joined);
        }

        foreach (var berth in berths.Where(berth => groups.Count > 1 && berth.Platform is { From: null, To: null }))
        {
            if (groups.Find(group => group.Overlaps(uses[berth.Platform.Id])) is not { } own)
                continue;
            string[] reached = [.. own.Order().Select(idOf)];
            berth.Platform = berth.Platform with { From = reached, To = reached };
        }
    }
}
