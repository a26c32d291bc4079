using RailOps.Model;

namespace RailOps.Importing.Evidence;

/// <summary>
/// All that the sources know of the railway, by the ids of its stations. The import guesses the rest.
/// </summary>
/// <param name="below">Facts that these add to without changing them, so that both can be compared.</param>
public sealed class Facts(Facts? below = null)
{
    private readonly Dictionary<FactKey, object> _best = [];
    private readonly List<Station> _junctions = [];
    private readonly List<(string Shape, Fact<KnownWay> Way)> _waysOfShapes = [];

    internal IEnumerable<Station> Junctions => below?.Junctions.Concat(_junctions) ?? _junctions;

    internal IEnumerable<(string Shape, Fact<KnownWay> Way)> WaysOfShapes => below?.WaysOfShapes ?? _waysOfShapes;

    /// <summary>The ways that the user has stated. They hold even where no train stops at both ends.</summary>
    internal IEnumerable<KnownWay> OverriddenWays => _best.Values.OfType<Fact<KnownWay>>()
        .Where(way => way.Basis == Basis.Overridden).Select(way => way.Value);

    /// <summary>The line between two neighbours, in either order.</summary>
    public SectionFacts Section(string one, string other) => new(this, one, other);

    public StationFacts Station(string id) => new(this, id);

    /// <summary>Adds a place that is no station. It is part of the railway if a way passes it.</summary>
    public void AddJunction(Station place, Basis basis, string why)
    {
        _junctions.Add(place);
        Station(place.Id).IsJunction.Add(true, basis, why);
    }

    /// <summary>Says which way trains take between two stops, in both directions.</summary>
    /// <param name="through">Every place that they come to, with both ends.</param>
    public void AddWay(IReadOnlyList<string> through, Basis basis, string why, double doubt = 0)
    {
        Way(through[0], through[^1]).Add(new KnownWay(through), basis, why, doubt);
        AddSections(through, basis, why, doubt);
    }

    /// <summary>Says that the trips of one shape take another way between two stops than most trains do.</summary>
    internal void AddWayOfShape(string shape, IReadOnlyList<string> through, string why)
    {
        _waysOfShapes.Add((shape, new(new KnownWay(through), Basis.Read, why)));
        AddSections(through, Basis.Read, why, doubt: 0);
    }

    internal Claims<KnownWay> Way(string one, string other) => new(this, FactKey.Of(nameof(Way), one, other));

    internal object? Find(FactKey key) => _best.GetValueOrDefault(key) ?? below?.Find(key);

    internal void Set(FactKey key, object fact) => _best[key] = fact;

    private void AddSections(IReadOnlyList<string> through, Basis basis, string why, double doubt)
    {
        foreach (var (from, to) in through.Zip(through.Skip(1)))
        {
            // What a source says of these two themselves is surer than what it says in passing.
            if (Way(from, to).Best is not { } own || own.Basis < basis)
                Way(from, to).Add(new KnownWay([from, to]), basis, why, doubt);
        }
    }
}
