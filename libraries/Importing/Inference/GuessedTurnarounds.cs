using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>
/// Gives each departure that still lacks a unit the likeliest one that has come to its station. A wrong link passes on
/// delays that never come, so a train without a likely unit gets none.
/// </summary>
internal sealed class GuessedTurnarounds(Turnarounds turnarounds, LinkSigns signs, HashSet<int> termini)
{
    private const int Shortest = 180, Comfortable = 360, Longest = 3600;

    /// <summary>After a long run a unit stands for about this share of it, and for at least half as much.</summary>
    private const double Recovery = 0.08;

    private const int LongestRecovery = 1200;

    /// <summary>Tries the surest signs first.</summary>
    public void Link()
    {
        if (signs.KnowsTracks)
        {
            Guess(
                (bringing, leaving) => LinkSigns.ShareTrack(bringing, leaving) && signs.Retraces(bringing, leaving),
                "It leaves from the platform at which the unit has come, for the same line.", 0.1);
        }

        Guess(
            (bringing, leaving) => LinkSigns.ShareRoute(bringing, leaving) && signs.Retraces(bringing, leaving),
            "It is the last unit of its route to come in time.", 0.3);
        Guess(signs.Retraces, "It is the last unit to come in time from the same line.", 0.5);
        Guess(LinkSigns.MayInterwork, "It is the last unit of its type to come in time.", 0.7);
    }

    private static int Usual(Run bringing) =>
        Math.Clamp((int)(Recovery * (bringing.Ends - bringing.Leaves)), Comfortable, LongestRecovery);

    // Each departure takes the last unit that has had its time. The first would leave every spare unit standing at a
    // platform.
    private void Guess(Func<Run, Run, bool> isLikely, string why, double doubt)
    {
        var waiting = turnarounds.OpenEnds.OrderBy(run => run.Ends).GroupBy(run => run.Halts[^1].Station)
            .Where(alike => termini.Contains(alike.Key)).ToDictionary(alike => alike.Key, alike => alike.ToList());
        foreach (var leaving in turnarounds.OpenStarts.OrderBy(run => run.Leaves))
        {
            if (!waiting.TryGetValue(leaving.Halts[0].Station, out var units))
                continue;
            units.RemoveAll(unit => leaving.Leaves - unit.Ends > Longest);
            var ready = units.TakeWhile(unit => leaving.Leaves - unit.Ends >= Shortest)
                .Where(unit => leaving.Leaves - unit.Ends >= Usual(unit) / 2)
                .Where(unit => unit.Stock?.Value == leaving.Stock?.Value)
                .Where(unit => isLikely(unit, leaving) && !signs.RuleOut(unit, leaving)).ToList();
            var rested = ready.FindLast(unit => leaving.Leaves - unit.Ends >= Usual(unit));
            if ((rested ?? ready.FirstOrDefault()) is { } bringing)
            {
                turnarounds.Join(bringing, new(leaving, Basis.Guessed, why, doubt));
                units.Remove(bringing);
            }
        }
    }
}
