namespace RailOps.Importing.Cif;

/// <summary>All versions of each schedule or each association, as a full extract and its updates leave them.</summary>
internal sealed class Versions<TKey, T>
    where TKey : notnull
    where T : class, IPlanned
{
    /// <summary>A real train has at most a version or two for each day of a year.</summary>
    private const int MostOfOne = 2_000;

    private const int Most = 2_000_000;

    private readonly OrderedDictionary<TKey, List<T>> _byKey = [];
    private int _records;

    /// <summary>The versions of each, in the order of the file.</summary>
    public IEnumerable<List<T>> All => _byKey.Values;

    /// <summary>Adds, revises or deletes a version, as its record says. Its first date and its plan name it.</summary>
    public void Apply(CifRecord record, TKey key, T version)
    {
        if (!_byKey.TryGetValue(key, out var versions))
            _byKey[key] = versions = [];
        if (!Validity.IsNew(record))
            versions.RemoveAll(known => known.Validity.Rank == version.Validity.Rank);
        if (!Validity.IsDeletion(record))
            versions.Add(version);
        if (++_records > Most)
            throw record.Error($"there are more than {Most:#,0} {record.Kind} records, the most that are read");
        if (versions.Count > MostOfOne)
            throw record.Error($"a train has over {MostOfOne:#,0} {record.Kind} records, the most that are read");
    }

    public T? InForce(TKey key, DateOnly date) =>
        _byKey.TryGetValue(key, out var versions) ? Validity.InForce(versions, date) : null;

    public IEnumerable<T> InForce(DateOnly date) =>
        All.Select(versions => Validity.InForce(versions, date)).OfType<T>();
}
