using Microsoft.Data.Sqlite;

namespace RailOps.Hosting;

/// <summary>
/// The store of one process. SQLite's calls block, so every task has ended by the time it is returned.
/// </summary>
public sealed class SqliteStore : IStateStore
{
    private const int Version = 1;

    private const string Tables = """
        CREATE TABLE value (key TEXT PRIMARY KEY, value BLOB NOT NULL, expires INTEGER);
        CREATE INDEX value_by_expiry ON value (expires);
        CREATE TABLE log (name TEXT PRIMARY KEY, last INTEGER NOT NULL);
        CREATE TABLE entry (log TEXT NOT NULL, number INTEGER NOT NULL, value BLOB NOT NULL, PRIMARY KEY (log, number));
        CREATE TABLE lease (name TEXT PRIMARY KEY, holder TEXT NOT NULL, token INTEGER NOT NULL,
          expires INTEGER NOT NULL);
        """;

    private readonly Lock _lock = new();
    private readonly SqliteConnection _connection;
    private readonly TimeProvider _time;

    /// <param name="folder">Null keeps everything in memory.</param>
    /// <exception cref="SettingException">The folder cannot be used.</exception>
    public SqliteStore(string? folder, TimeProvider time)
    {
        _time = time;
        string path = folder is null ? ":memory:" : FileIn(folder);
        _connection =
            new SqliteConnection(
                new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 1 }
                    .ToString());
        try
        {
            if (folder is not null)
                Directory.CreateDirectory(folder);

            // SQLite would take an empty file for a new database, and delete the write-ahead log beside it.
            if (folder is not null && new FileInfo(path) is { Exists: true, Length: 0 })
                throw Damaged(path, "it is empty");
            _connection.Open();
            Prepare(path);
        }
        catch (Exception error)
            when (error is SqliteException or IOException or UnauthorizedAccessException or SettingException)
        {
            _connection.Dispose();
            throw error switch
            {
                SettingException refusal => refusal,
                SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY } =>
                    new SettingException(path, "another RailOps is using it"),
                SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB } =>
                    Damaged(path, error.Message),
                _ => new SettingException(path, error.Message),
            };
        }
    }

    private long Now => _time.GetUtcNow().ToUnixTimeMilliseconds();

    public static string FileIn(string folder) => Path.Join(folder, "railops.db");

    public Task<byte[]?> GetAsync(string key) =>
        Read(() =>
            Run("SELECT value FROM value WHERE key = $0 AND (expires IS NULL OR expires > $1)", key, Now) as byte[]);

    public Task PutAsync(string key, byte[] value, TimeSpan? lifetime = null) => Write(() => Run(
        "DELETE FROM value WHERE expires <= $3; REPLACE INTO value VALUES ($0, $1, $2)", key, value,
        Now + (long?)lifetime?.TotalMilliseconds, Now));

    public Task DeleteAsync(string key) => Write(() => Run("DELETE FROM value WHERE key = $0", key));

    public Task<List<string>> LastingKeysAsync() =>
        Read(() => List(row => row.GetString(0), "SELECT key FROM value WHERE expires IS NULL ORDER BY key"));

    public Task<long> LastAsync(string log) => Read(() => Last(log));

    public Task<bool> AppendAsync(string log, long number, byte[] value, Fence? fence = null) => Write(() =>
    {
        if (number != Last(log) + 1 || (fence is var (lease, token) && token != Token(lease)))
            return false;
        Run("INSERT INTO entry VALUES ($0, $1, $2); REPLACE INTO log VALUES ($0, $1)", log, number, value);
        return true;
    });

    public Task<IReadOnlyList<LogEntry>> ReadAsync(string log, long from, int most) =>
        Read<IReadOnlyList<LogEntry>>(() => List(
            row => new LogEntry(row.GetInt64(0), (byte[])row[1]),
            "SELECT number, value FROM entry WHERE log = $0 AND number >= $1 ORDER BY number LIMIT $2", log, from,
            most));

    public Task SkipAsync(string log, long count) =>
        Write(() => Run("INSERT OR IGNORE INTO log VALUES ($0, $1)", log, count));

    public Task TrimAsync(string log, long keepFrom) =>
        Write(() => Run("DELETE FROM entry WHERE log = $0 AND number < $1", log, keepFrom));

    public Task<long?> AcquireAsync(string lease, string holder, TimeSpan lifetime) => Write(() => Run(
        """
        INSERT INTO lease VALUES ($0, $1, 1, $2)
        ON CONFLICT DO UPDATE SET token = token + (holder <> $1), holder = $1, expires = $2
          WHERE holder = $1 OR expires <= $3
        RETURNING token
        """,
        lease,
        holder,
        Now + (long)lifetime.TotalMilliseconds,
        Now) as long?);

    public Task ReleaseAsync(string lease, string holder) =>
        Write(() => Run("UPDATE lease SET expires = 0 WHERE name = $0 AND holder = $1", lease, holder));

    public Task<long> TokenAsync(string lease) => Read(() => Token(lease));

    public void Dispose()
    {
        lock (_lock)
            _connection.Dispose();
    }

    private static SettingException Damaged(string path, string cause) => new(
        path,
        $"the store is damaged ({cause.TrimEnd('.')}). Move the folder away,"
            + " and bring back the latest backup with 'railops restore'");

    // The exclusive lock shows that whoever held a lease before has gone, so a restart need not wait for it.
    private void Prepare(string path)
    {
        Run("PRAGMA locking_mode = exclusive; PRAGMA journal_mode = wal; PRAGMA synchronous = full");
        if (Run("PRAGMA integrity_check(1)") is string verdict and not "ok")
            throw Damaged(path, verdict.Split('\n')[^1]);
        Write(() => Run("PRAGMA user_version") switch
        {
            0L => Run($"{Tables} PRAGMA user_version = {Version}"),
            (long)Version => Run("UPDATE lease SET expires = 0"),
            var newer =>
                throw new SettingException(
                    path, $"it has version {newer}, and needs a newer RailOps than this, which reads {Version}"),
        });
    }

    private long Last(string log) => Run("SELECT last FROM log WHERE name = $0", log) as long? ?? 0;

    private long Token(string lease) => Run("SELECT token FROM lease WHERE name = $0", lease) as long? ?? 0;

    private Task<T> Read<T>(Func<T> query)
    {
        lock (_lock)
            return Task.FromResult(query());
    }

    private Task<T> Write<T>(Func<T> change) => Read(() =>
    {
        using var transaction = _connection.BeginTransaction();
        var result = change();
        transaction.Commit();
        return result;
    });

    private object? Run(string sql, params object?[] values)
    {
        using var command = Command(sql, values);
        return command.ExecuteScalar();
    }

    private List<T> List<T>(Func<SqliteDataReader, T> read, string sql, params object?[] values)
    {
        using var command = Command(sql, values);
        using var rows = command.ExecuteReader();
        List<T> all = [];
        while (rows.Read())
            all.Add(read(rows));
        return all;
    }

    private SqliteCommand Command(string sql, params object?[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
            command.Parameters.AddWithValue($"${index}", value ?? DBNull.Value);
        return command;
    }
}
