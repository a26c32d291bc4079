namespace RailOps.Importing.Evidence;

/// <summary>What the sources say about one property of one place.</summary>
public sealed class Claims<T>
{
    private readonly Facts _facts;
    private readonly FactKey _key;

    internal Claims(Facts facts, FactKey key)
    {
        _facts = facts;
        _key = key;
    }

    /// <summary>The claim with the highest basis, or the last of several. Null if no source has made one.</summary>
    public Fact<T>? Best => (Fact<T>?)_facts.Find(_key);

    public void Add(T value, Basis basis, string why, double doubt = 0)
    {
        if (Best is null || basis >= Best.Basis)
            _facts.Set(_key, new Fact<T>(value, basis, why, doubt));
    }

    /// <summary>The best claim, unless what the importer has found by itself outranks it.</summary>
    public Fact<T> Or(Fact<T> found) => Best is { } best && best.Basis >= found.Basis ? best : found;
}
