using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>Gives each departure that still lacks a unit the likeliest one that has come to its station.</summary>
internal sealed class GuessedTurnarounds(Groundwork groundwork, Turnarounds turnarounds)
{
    private const int Shortest = 180, Comfortable = 360, Longest = 3600;

    public void Link()
    {
        Guess(run => run.Trip.Route.Id, backOnly: false, "It is the last unit of its route to come in time.", 0.3);
        Guess(_ => "", backOnly: true, "It is the last unit to come in time from that side.", 0.6);
    }

    // Each departure takes the last unit that has had its time. The first would leave every spare unit standing at a
    // platform.
    private void Guess(Func<Run, string> group, bool backOnly, string why, double doubt)
    {
        var waiting = turnarounds.OpenEnds.OrderBy(run => run.Ends)
            .GroupBy(run => KeyOf(run, run.Halts[^1], run.Halts[^2]))
            .ToDictionary(alike => alike.Key, alike => alike.ToList());
        foreach (var leaving in turnarounds.OpenStarts.OrderBy(run => run.Leaves))
        {
            if (!waiting.TryGetValue(KeyOf(leaving, leaving.Halts[0], leaving.Halts[1]), out var units))
                continue;
            var falseLinks = groundwork.FactsOf(leaving.Halts[0].Station).FalseLinks.Best?.Value;
            var ready = units
                .SkipWhile(unit => leaving.Leaves - unit.Ends > Longest)
                .TakeWhile(unit => leaving.Leaves - unit.Ends >= Shortest)
                .Where(unit => falseLinks?.Contains((unit.Ends, leaving.Leaves)) != true);
            if ((ready.LastOrDefault(unit => leaving.Leaves - unit.Ends >= Comfortable)
                ?? ready.FirstOrDefault()) is { } bringing)
            {
                turnarounds.Join(bringing, new(leaving, Basis.Guessed, why, doubt));
                units.Remove(bringing);
            }
        }

        (int, int, string, string?) KeyOf(Run run, Halt end, Halt beside) =>
            (end.Station, backOnly ? beside.Station : -1, group(run), run.Stock?.Value);
    }
}
