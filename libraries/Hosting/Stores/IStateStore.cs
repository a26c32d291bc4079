namespace RailOps.Hosting;

/// <summary>
/// What the services share: values by key, numbered logs, and leases. A write has reached the disk when its task ends.
/// </summary>
public interface IStateStore : IDisposable
{
    Task<byte[]?> GetAsync(string key);

    /// <param name="lifetime">After this the key is gone; null keeps it.</param>
    Task PutAsync(string key, byte[] value, TimeSpan? lifetime = null);

    Task DeleteAsync(string key);

    /// <summary>The keys of the values that have no lifetime.</summary>
    Task<List<string>> LastingKeysAsync();

    /// <summary>The number of the log's last entry, even if that has been trimmed; 0 for a new log.</summary>
    Task<long> LastAsync(string log);

    /// <summary>
    /// Appends an entry. It returns false and writes nothing unless the number follows the last and the fence's token
    /// is still the lease's latest.
    /// </summary>
    Task<bool> AppendAsync(string log, long number, byte[] value, Fence? fence = null);

    /// <summary>Reads entries in order, from the first that is numbered <paramref name="from"/> or higher.</summary>
    Task<IReadOnlyList<LogEntry>> ReadAsync(string log, long from, int most);

    /// <summary>Drops the entries that are numbered below <paramref name="keepFrom"/>.</summary>
    Task TrimAsync(string log, long keepFrom);

    /// <summary>
    /// Lets a new log go on as if it had had this many entries. It does nothing to a log that has had any.
    /// </summary>
    Task SkipAsync(string log, long count);

    /// <summary>
    /// Takes or renews a lease. The token goes up whenever the holder changes. Null if another holds it.
    /// </summary>
    Task<long?> AcquireAsync(string lease, string holder, TimeSpan lifetime);

    /// <summary>Does nothing unless this holder has the lease.</summary>
    Task ReleaseAsync(string lease, string holder);

    /// <summary>The lease's latest token; 0 if it was never taken.</summary>
    Task<long> TokenAsync(string lease);
}

public readonly record struct LogEntry(long Number, byte[] Value);

/// <summary>Keeps a leader that was paused past its lease from writing once another has taken over.</summary>
public readonly record struct Fence(string Lease, long Token);
