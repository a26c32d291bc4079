using RailOps.Model;
using RailOps.Passengers;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// A day that no railway could run, as a yardstick for passengers. Every train is on time on both sides of each
/// blockade, and each that was blocked also sets out across it at the moment of reopening, as if there were no end of
/// units, platforms and tracks.
/// </summary>
internal static class IdealDay
{
    /// <summary>The seconds that passengers spend travelling.</summary>
    public static double Travelling(Railway railway, Scenario scenario, Demand demand)
    {
        var rows = railway.Timetable.Rows;
        int?[] reopens = new int?[rows.Length];
        foreach (var line in scenario.Disruptions.OfType<Blockade>().Where(line => line.IsTotal(railway.Network)))
        {
            var sections = line.Sections(railway.Network).ToHashSet();
            bool entered = false;
            foreach (var (leg, row) in rows.Index())
            {
                // A train that is inside as the blockade begins runs on.
                bool inside = !row.IsLast && sections.Contains(row.Section);
                entered = inside && (entered || row.Departure < line.Start.Seconds);
                if (inside && !entered && row.Departure < line.End.Seconds)
                    reopens[leg] = line.End.Seconds;
            }
        }

        var extras = CallIndex.Range(0, rows.Length).Where(leg => reopens[leg] is not null).SelectMany(Crossing);
        return new Assignment(railway, scenario, demand) { Extras = extras }
            .Without(leg => reopens[leg] is not null, default).Travelling;

        IEnumerable<BusCall> Crossing(CallIndex first)
        {
            int late = reopens[first]!.Value - rows[first].Departure;
            yield return new(rows[first].Station, Service.NoTime, rows[first].Departure + late);
            for (var row = first.Next; !rows[row.Previous].IsLast; row++)
            {
                int leaves = rows[row].IsLast ? Service.NoTime : rows[row].Departure + late;
                if (!rows[row].Call.Passes)
                    yield return new(rows[row].Station, rows[row].Arrival + late, leaves);
            }
        }
    }
}
