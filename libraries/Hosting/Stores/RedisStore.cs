using System.Globalization;
using StackExchange.Redis;

namespace RailOps.Hosting;

/// <summary>Logs are streams, and each write that depends on a read is one script.</summary>
internal sealed class RedisStore : IStateStore
{
    private const string Append = """
        if tonumber(redis.call('get', KEYS[2]) or 0) + 1 ~= tonumber(ARGV[1]) then return 0 end
        if KEYS[3] and tonumber(redis.call('hget', KEYS[3], 'token') or 0) ~= tonumber(ARGV[3]) then return 0 end
        redis.call('xadd', KEYS[1], ARGV[1] .. '-0', 'value', ARGV[2])
        redis.call('set', KEYS[2], ARGV[1])
        return 1
        """;

    private const string Acquire = """
        local holder = redis.call('get', KEYS[2])
        if holder and holder ~= ARGV[1] then return 0 end
        redis.call('set', KEYS[2], ARGV[1], 'px', ARGV[2])
        if redis.call('hget', KEYS[1], 'holder') == ARGV[1] then
          return tonumber(redis.call('hget', KEYS[1], 'token')) end
        redis.call('hset', KEYS[1], 'holder', ARGV[1])
        return redis.call('hincrby', KEYS[1], 'token', 1)
        """;

    private const string Lasting = """
        local page, lasting = redis.call('scan', ARGV[1], 'match', KEYS[1] .. '*', 'count', 1000), {}
        for _, key in ipairs(page[2]) do
          if redis.call('ttl', key) == -1 then table.insert(lasting, string.sub(key, #KEYS[1] + 1)) end
        end
        return {page[1], lasting}
        """;

    private const string Release = "if redis.call('get', KEYS[1]) == ARGV[1] then redis.call('del', KEYS[1]) end";

    private readonly ConnectionMultiplexer _connection;
    private readonly IDatabase _redis;
    private readonly string _prefix;

    /// <param name="name">Keeps this system's keys apart from others', and together in a cluster.</param>
    public RedisStore(ConfigurationOptions options, string name)
    {
        _connection = ConnectionMultiplexer.Connect(options);
        _redis = _connection.GetDatabase();
        _prefix = $"{{{name}}}:";
    }

    public async Task<byte[]?> GetAsync(string key) => await _redis.StringGetAsync(Key("value", key));

    public Task PutAsync(string key, byte[] value, TimeSpan? lifetime = null) =>
        _redis.StringSetAsync(Key("value", key), value, lifetime, When.Always);

    public Task DeleteAsync(string key) => _redis.KeyDeleteAsync(Key("value", key));

    public async Task<List<string>> LastingKeysAsync()
    {
        HashSet<string> keys = [];
        for (string? cursor = null; cursor != "0";)
        {
            var page = await _redis.ScriptEvaluateAsync(Lasting, [Key("value", "")], [cursor ?? "0"]);
            cursor = (string?)page[0];
            keys.UnionWith(((string?[])page[1]!).OfType<string>());
        }

        return [.. keys.Order(StringComparer.Ordinal)];
    }

    public async Task<long> LastAsync(string log) => (long)await _redis.StringGetAsync(Key("last", log));

    public async Task<bool> AppendAsync(string log, long number, byte[] value, Fence? fence = null)
    {
        RedisKey[] fenced = fence is { Lease: var lease } ? [Key("lease", lease)] : [];
        return (bool)await _redis.ScriptEvaluateAsync(
            Append, [Key("log", log), Key("last", log), .. fenced], [number, value, fence?.Token ?? 0]);
    }

    public async Task<IReadOnlyList<LogEntry>> ReadAsync(string log, long from, int most) => Array.ConvertAll(
        await _redis.StreamRangeAsync(Key("log", log), Math.Max(0, from), count: most),
        entry => new LogEntry(
            long.Parse(entry.Id.ToString().Split('-')[0], CultureInfo.InvariantCulture), entry.Values[0].Value!));

    public Task TrimAsync(string log, long keepFrom) =>
        _redis.StreamTrimByMinIdAsync(Key("log", log), Math.Max(0, keepFrom));

    public Task SkipAsync(string log, long count) =>
        _redis.StringSetAsync(Key("last", log), count, null, When.NotExists);

    public async Task<long?> AcquireAsync(string lease, string holder, TimeSpan lifetime)
    {
        var token = await _redis.ScriptEvaluateAsync(
            Acquire, [Key("lease", lease), Key("held", lease)], [holder, (long)lifetime.TotalMilliseconds]);
        return (long)token > 0 ? (long)token : null;
    }

    public Task ReleaseAsync(string lease, string holder) =>
        _redis.ScriptEvaluateAsync(Release, [Key("held", lease)], [holder]);

    public async Task<long> TokenAsync(string lease) => (long)await _redis.HashGetAsync(Key("lease", lease), "token");

    public void Dispose() => _connection.Dispose();

    private RedisKey Key(string kind, string name) => $"{_prefix}{kind}:{name}";
}
