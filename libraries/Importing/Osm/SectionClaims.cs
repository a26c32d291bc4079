using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Osm;

/// <summary>Puts what the map shows of a section into facts, each with its reason and its doubt.</summary>
internal static class SectionClaims
{
    public static void Add(MappedSection section, SectionFacts facts)
    {
        double kilometres = Math.Round(section.Route.Length / 1000, 2);
        facts.Kilometres.Add(kilometres, Basis.Mapped, "It is measured along the track.");
        var survey = new LineSurvey(section.Network.Graph, section.Route);
        if (survey.Tracks is not { } tracks)
            return;
        var (why, doubt) = Reason(survey, tracks);
        facts.Tracks.Add(Math.Min(tracks, Limits.TracksPerSection), Basis.Mapped, why, doubt);
        if (survey.Speed is { } speed)
            facts.Speed.Add(speed, Basis.Mapped, $"The map's speed limits allow {speed} km/h on average.");
        if (survey.IsElectrified is { } electrified)
        {
            facts.Electrified.Add(
                electrified, Basis.Mapped,
                electrified ? "The map has it electrified." : "The map has a stretch of it that is not electrified.");
        }
    }

    private static (string Why, double Doubt) Reason(LineSurvey survey, int tracks)
    {
        if (survey.HasTwinApart)
            return ("The map has one track here, and a second on a course of its own nearby.", 0.4);
        int others = survey.CutsWithMore + survey.CutsWithFewer;
        string why = $"The map has {tracks} running {(tracks == 1 ? "track" : "tracks")} at {survey.Cuts - others} of"
            + $" {survey.Cuts} cuts across the line";
        if (survey.CutsWithMore > 0)
            why += $", more at {survey.CutsWithMore}";
        if (survey.CutsWithFewer > 0)
            why += $", fewer at {survey.CutsWithFewer}";

        // More than two may be those of another line, which these trains cannot use.
        double doubt = (0.7 * others / survey.Cuts) + (tracks > 4 ? 0.5 : tracks > 2 ? 0.2 : 0.02);
        string caution = tracks > 4 ? " Some may belong to another line." : "";
        return ($"{why}.{caution}", Math.Min(doubt, 1));
    }
}
