using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Pinning;

/// <summary>Pins that cannot all hold, none of which can be spared from that, and why.</summary>
/// <param name="Proved">No plan keeps them, as opposed to none having been found.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Contradiction(IReadOnlyList<Pin> Pins, string Message, bool Proved)
{
    /// <summary>What can be told without a search; null if nothing is plainly wrong.</summary>
    public static Contradiction? Plain(PreparedRailway railway, Request request)
    {
        var pins = request.Scenario.Pins;
        if (pins.Count == 0)
            return null;
        var bare = Holding(railway, request, []);
        var objections = new Objections(bare);
        foreach (var pin in pins)
        {
            if (objections.To(pin) is { } cause)
                return new([pin], $"The pin that {pin.Describe(railway.Railway)} cannot hold: {cause}.", Proved: true);
        }

        return bare.Pins.Contradicted.Count > 0 || !Clash(pins)
            ? null
            : Of(railway.Railway, Least(pins, Clash), proved: true);

        bool Clash(IReadOnlyList<Pin> some) => Holding(railway, request, some).Pins.Contradicted.Count > 0;
    }

    /// <summary>
    /// Finds the pins to blame for a request that has no plan. Returns null if it has none without them either.
    /// </summary>
    /// <param name="hasPlan">Searches with just these pins.</param>
    public static Contradiction? Found(
        PreparedRailway railway, Request request, Func<IReadOnlyList<Pin>, bool> hasPlan) =>
            Plain(railway, request) ?? (request.Scenario.Pins.Count == 0 || !hasPlan([])
                ? null
                : Of(railway.Railway, Least(request.Scenario.Pins, some => !hasPlan(some)), proved: false));

    private static Instance Holding(PreparedRailway railway, Request request, IReadOnlyList<Pin> pins) =>
        new(railway, request with { Scenario = request.Scenario with { Pins = pins } });

    // Pins are dropped, many at a time and then one by one, for as long as the rest still fail.
    private static List<Pin> Least(IReadOnlyList<Pin> pins, Func<IReadOnlyList<Pin>, bool> fail)
    {
        List<Pin> kept = [.. pins];
        for (int chunk = kept.Count / 2; chunk > 0; chunk /= 2)
        {
            for (int first = 0; first < kept.Count;)
            {
                List<Pin> rest = [.. kept.Take(first), .. kept.Skip(first + chunk)];
                if (rest.Count > 0 && fail(rest))
                    kept = rest;
                else
                    first += chunk;
            }
        }

        return kept;
    }

    private static Contradiction Of(Railway railway, List<Pin> pins, bool proved)
    {
        string named = string.Join(", and that ", pins.Select(pin => pin.Describe(railway)));
        string message = (pins.Count, proved) switch
        {
            (1, true) => $"The pin that {named} contradicts what has happened or is committed.",
            (_, true) => $"These pins contradict each other: that {named}.",
            (1, false) => $"No plan was found in which {named}, though there is one without that pin.",
            _ => $"No plan was found that keeps these pins together: that {named}.",
        };
        return new(pins, message, proved);
    }
}
