namespace RailOps.Storage;

/// <summary>
/// The last few things that were dear to make. Callers that ask for the same one at once share the making.
/// </summary>
public sealed class RecentCache<TKey, TValue>(int most)
    where TKey : notnull
{
    private readonly Lock _lock = new();
    private readonly OrderedDictionary<TKey, Task<TValue>> _made = [];

    /// <summary>What could not be made is tried again by the next caller.</summary>
    public Task<TValue> GetAsync(TKey key, Func<Task<TValue>> make)
    {
        lock (_lock)
        {
            if (!_made.Remove(key, out var value) || value.IsFaulted || value.IsCanceled)
                value = Task.Run(make);
            _made.Add(key, value);
            if (_made.Count > most)
                _made.RemoveAt(0);
            return value;
        }
    }
}
