namespace RailOps.Importing.Inference;

/// <summary>Where a day's trips end and start often enough to show that trains turn there.</summary>
internal static class Termini
{
    /// <summary>At a station where this share of the trains ends or starts, even a single one is no accident.</summary>
    private const double Usual = 0.1;

    /// <summary>
    /// A lone trip that ends along a line may just lack its last stops in the timetable, or run on empty. So trains
    /// must come from one side and leave again for it, twice at least, unless it is usual there to end or start.
    /// </summary>
    public static HashSet<int> Of(List<Run> runs)
    {
        var halts = runs.SelectMany(run => run.Halts).CountBy(halt => halt.Station).ToDictionary();
        var ends = runs.CountBy(run => (run.Halts[^1].Station, Side: run.Halts[^1].CameFrom)).ToDictionary();
        var starts = runs.CountBy(run => (run.Halts[0].Station, Side: run.Halts[0].GoesTo)).ToDictionary();
        var usual = ends.Concat(starts).AggregateBy(side => side.Key.Station, 0, (sum, side) => sum + side.Value)
            .Where(station => station.Value >= Usual * halts[station.Key]);
        var turning = ends.Where(side => Math.Min(side.Value, starts.GetValueOrDefault(side.Key)) >= 2);
        return [.. usual.Select(station => station.Key), .. turning.Select(side => side.Key.Station)];
    }
}
