using RailOps.Importing.Evidence;
using RailOps.Importing.Inference;
using RailOps.Reporting;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.ImportReport;

/// <summary>Tells on the terminal how much of an import a map has settled.</summary>
internal static class MapSummary
{
    public static SummaryLine[] Of(ImportedDay day, string map)
    {
        var mapped = day.Findings.Where(finding => finding.Basis == Basis.Mapped).ToLookup(finding => finding.Topic);
        var railway = day.Railway;
        int junctions = mapped[Topic.Platforms]
            .Count(finding => railway.FindStation(finding.Stations[0])?.Platforms.Count == 0);
        return
        [
            new($"From the map {map}", Tone.Heading),
            new($"  The tracks of {mapped[Topic.Tracks].Count():#,0} of {Count(railway.Sections.Count, "section")},"
                + $" and {Count(junctions, "junction")} on the open line"),
            new($"  Whether there is a crossover at {Count(mapped[Topic.Crossover].Count(), "station")}, the platforms"
                + $" of {mapped[Topic.Platforms].Count() - junctions:#,0},"
                + $" and {Count(mapped[Topic.Yard].Count(), "yard")}"),
        ];
    }
}
