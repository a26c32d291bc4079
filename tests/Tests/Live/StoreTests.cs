using Microsoft.Data.Sqlite;
using RailOps.Hosting;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Live;

/// <summary>What both state stores must do.</summary>
public abstract class StoreTests : IAsyncLifetime
{
    private static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(50), Long = TimeSpan.FromMinutes(10);

    private IStateStore _store = null!;

    public async ValueTask InitializeAsync() => _store = await Open();

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        _store?.Dispose();
        return default;
    }

    [Fact]
    public async Task A_value_comes_back_as_it_was_last_put()
    {
        const string Key = "a key'; DROP TABLE value; -- é*";
        Assert.Null(await _store.GetAsync(Key));
        await _store.PutAsync(Key, [1]);
        await _store.PutAsync(Key, [0, 255, 0]);
        await _store.PutAsync("empty", []);

        Assert.Equal([0, 255, 0], await _store.GetAsync(Key));
        Assert.Empty((await _store.GetAsync("empty"))!);
        Assert.Null(await _store.GetAsync(Key.ToUpperInvariant()));
    }

    [Fact]
    public async Task A_value_goes_after_its_lifetime_unless_it_is_put_again_without_one()
    {
        await _store.PutAsync("brief", [1], Brief);
        await _store.PutAsync("kept", [2], Brief);
        await _store.PutAsync("kept", [3]);
        await _store.PutAsync("long", [4], Long);
        await Outlast();

        Assert.Null(await _store.GetAsync("brief"));
        Assert.Equal([3], await _store.GetAsync("kept"));
        Assert.Equal([4], await _store.GetAsync("long"));
    }

    [Fact]
    public async Task A_log_takes_only_the_number_that_follows_its_last()
    {
        Assert.False(await _store.AppendAsync("log", 2, [9]));
        Assert.True(await _store.AppendAsync("log", 1, [1]));
        Assert.False(await _store.AppendAsync("log", 1, [9]));

        Assert.Equal([1], Assert.Single(await _store.ReadAsync("log", 0, 10)).Value);
        Assert.Equal((1, 0), (await _store.LastAsync("log"), await _store.LastAsync("other")));
    }

    [Fact]
    public async Task Of_writers_that_race_for_a_number_one_wins()
    {
        bool[] won = await Task.WhenAll(
            Enumerable.Range(0, 16).Select(n => Task.Run(() => _store.AppendAsync("log", 1, [(byte)n]))));

        Assert.Single(won, true);
        Assert.Equal(Array.IndexOf(won, true), (await _store.ReadAsync("log", 1, 1))[0].Value[0]);
    }

    [Fact]
    public async Task A_trimmed_log_keeps_its_numbers()
    {
        for (byte number = 1; number <= 12; number++)
            await _store.AppendAsync("log", number, [number]);
        await _store.TrimAsync("log", -5);
        await _store.TrimAsync("log", 9);
        Assert.Equal([9, 10, 11], (await _store.ReadAsync("log", 1, 3)).Select(entry => entry.Number));

        await _store.TrimAsync("log", 99);
        Assert.Empty(await _store.ReadAsync("log", 1, 3));
        Assert.False(await _store.AppendAsync("log", 1, [1]));
        Assert.True(await _store.AppendAsync("log", 13, [1]));
    }

    [Fact]
    public async Task A_lease_has_one_holder_and_its_token_rises_with_each()
    {
        Assert.Equal(0, await _store.TokenAsync("lease"));
        Assert.Equal(1, await _store.AcquireAsync("lease", "a", Long));
        await _store.ReleaseAsync("lease", "b");
        Assert.Null(await _store.AcquireAsync("lease", "b", Long));
        Assert.Equal(1, await _store.AcquireAsync("lease", "a", Brief));
        await Outlast();
        Assert.Equal(2, await _store.AcquireAsync("lease", "b", Long));
        await _store.ReleaseAsync("lease", "b");
        Assert.Equal(3, await _store.AcquireAsync("lease", "a", Long));
        Assert.Equal(3, await _store.TokenAsync("lease"));
    }

    [Fact]
    public async Task Only_values_without_a_lifetime_are_listed_until_they_are_deleted()
    {
        await Task.WhenAll(
            _store.PutAsync("b/*", [1]),
            _store.PutAsync("a", [1]),
            _store.PutAsync("c", [1]),
            _store.PutAsync("d", [1], Long));
        await _store.AppendAsync("log", 1, [1]);
        await _store.DeleteAsync("c");

        Assert.Equal(["a", "b/*"], await _store.LastingKeysAsync());
    }

    [Fact]
    public async Task Only_a_new_log_can_skip_numbers()
    {
        await _store.SkipAsync("log", 7);
        await _store.SkipAsync("log", 20);

        Assert.Equal((false, true), (await _store.AppendAsync("log", 1, [1]), await _store.AppendAsync("log", 8, [1])));
    }

    [Fact]
    public async Task A_replaced_holder_is_fenced_off()
    {
        await _store.AcquireAsync("lease", "a", Brief);
        Assert.True(await _store.AppendAsync("log", 1, [1], new Fence("lease", 1)));
        await Outlast();
        await _store.AcquireAsync("lease", "b", Long);

        Assert.False(await _store.AppendAsync("log", 2, [1], new Fence("lease", 1)));
        Assert.True(await _store.AppendAsync("log", 2, [2], new Fence("lease", 2)));
    }

    [Fact]
    public async Task Everything_is_there_for_the_next_process()
    {
        await _store.PutAsync("key", [1]);
        await _store.AppendAsync("log", 1, [2]);
        await _store.AcquireAsync("lease", "a", Long);
        _store.Dispose();
        _store = await Open();

        Assert.Equal([1], await _store.GetAsync("key"));
        Assert.Equal([2], (await _store.ReadAsync("log", 1, 1))[0].Value);
        Assert.Equal(1, await _store.TokenAsync("lease"));
    }

    private protected abstract Task<IStateStore> Open();

    private static Task Outlast() => Task.Delay(3 * Brief, TestContext.Current.CancellationToken);
}

public sealed class RedisStoreTests(ServerFixture servers) : StoreTests
{
    private readonly string _name = $"{Guid.NewGuid():N}";

    private protected override async Task<IStateStore> Open() =>
        new RedisStore(StackExchange.Redis.ConfigurationOptions.Parse((await servers.Get()).Redis), _name);
}

public sealed class SqliteStoreTests : StoreTests
{
    private readonly Scratch _files = new();

    [Fact]
    public void A_folder_in_use_is_refused() => Assert.EndsWith(
        "railops.db: another RailOps is using it",
        Assert.Throws<SettingException>(() => new SqliteStore(_files.PathOf("data"), TimeProvider.System)).Message);

    [Fact]
    public void A_store_from_a_newer_version_is_refused()
    {
        using (var newer = new SqliteConnection($"Data Source={_files.PathOf("railops.db")};Pooling=false"))
        {
            newer.Open();
            using var command = new SqliteCommand("PRAGMA user_version = 99", newer);
            command.ExecuteNonQuery();
        }

        Assert.Contains(
            "version 99",
            Assert.Throws<SettingException>(() => new SqliteStore(_files.PathOf(""), TimeProvider.System)).Message);
    }

    [Fact]
    public async Task A_file_that_is_emptied_cut_short_or_has_lost_a_page_is_refused()
    {
        const int Page = 4096;
        using (var store = new SqliteStore(_files.PathOf("sound"), TimeProvider.System))
        {
            for (int number = 1; number <= 40; number++)
                await store.AppendAsync("log", number, new byte[1000]);
        }

        byte[] sound = await File.ReadAllBytesAsync(_files.PathOf("sound/railops.db"), Rig.Stop);
        var zeroed = Enumerable.Range(0, sound.Length / Page)
            .Select(page => (byte[])[.. sound[..(page * Page)], .. new byte[Page], .. sound[((page + 1) * Page)..]]);
        foreach (byte[] damaged in zeroed.Append([]).Append(sound[..(sound.Length / 2)]))
        {
            await File.WriteAllBytesAsync(_files.PathOf("railops.db"), damaged, Rig.Stop);
            string refusal =
                Assert.Throws<SettingException>(() => new SqliteStore(_files.PathOf(""), TimeProvider.System)).Message;
            Assert.Matches("railops.db: the store is damaged .* backup with 'railops restore'", refusal);
        }
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _files.Dispose();
    }

    private protected override Task<IStateStore> Open() =>
        Task.FromResult<IStateStore>(new SqliteStore(_files.PathOf("data"), TimeProvider.System));
}
