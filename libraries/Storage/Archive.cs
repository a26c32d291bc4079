using Google.Protobuf;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;

namespace RailOps.Storage;

/// <summary>
/// Reads and writes the stored records. They never change once written, so a process keeps the last few that it has
/// read.
/// </summary>
public sealed class Archive(IStateStore store, Identity identity, TimeProvider time)
{
    public const string AdoptedKeys = "adopted/";

    /// <summary>The keys of published plans go on with their service date.</summary>
    public const string PublishedKeys = "published/";

    /// <summary>
    /// After the key of a plan for a later date, this is the key of the snapshot that it was made for.
    /// </summary>
    public const string SituationSuffix = "/situation";

    private const string TimetableKeys = "timetable/";

    private readonly RecentCache<string, LoadedTimetable> _timetables = new(3);
    private readonly RecentCache<DayKey, OperatingDay> _days = new(3);
    private readonly RecentCache<long, Situation> _situations = new(2);
    private readonly RecentCache<long, Situation> _wholeSituation = new(1);
    private readonly RecentCache<long, PlanInStore> _plans = new(3);

    public IStateStore Store => store;

    public static IEnumerable<string> TimetablesOf(DayKey key) =>
        key.Carried.Select(train => train.Timetable).Append(key.Timetable).Distinct();

    public async Task<IEnumerable<string>> TimetableIdsAsync() =>
        from key in await store.LastingKeysAsync()
        where key.StartsWith(TimetableKeys, StringComparison.Ordinal)
        select key[TimetableKeys.Length..];

    public Task DiscardTimetableAsync(string id) => store.DeleteAsync(TimetableKeys + id);

    public async Task SaveAsync(LoadedTimetable loaded, StoredTimetable stored)
    {
        await PutAsync(TimetableKeys + loaded.Id, stored, lifetime: null);
        await _timetables.GetAsync(loaded.Id, () => Task.FromResult(loaded));
    }

    public Task<LoadedTimetable> TimetableAsync(string id) =>
        _timetables.GetAsync(id, async () => LoadedTimetable.Of(await GetAsync<StoredTimetable>(TimetableKeys + id)));

    public Task<OperatingDay> DayAsync(DayKey key) => _days.GetAsync(key, async () =>
    {
        Dictionary<string, LoadedTimetable> timetables = [];
        foreach (string id in TimetablesOf(key))
            timetables[id] = await TimetableAsync(id);
        return new OperatingDay(key, timetables);
    });

    public Task<Situation> SituationAsync(long step) => _situations.GetAsync(step, () => ReadSituationAsync(step));

    /// <summary>
    /// The situation that a plan was made for. Snapshots go on while no plans come, so that may no longer be stored. It
    /// is then what the plan itself tells of it.
    /// </summary>
    public async Task<Situation> SituationOfAsync(PlanInStore plan)
    {
        var summary = plan.Stored.Summary;
        try
        {
            return await SituationAsync(summary.Step);
        }
        catch (KeyNotFoundException)
        {
            var bare = new Snapshot
            {
                Now = summary.Now,
                OpenUntil = summary.Now,
                Disruptions = { summary.Disruptions },
                Shadow = summary.Shadow,
            };
            return new Situation(summary.Step, new Stored<Snapshot>(bare, "", ""), plan.Day);
        }
    }

    /// <summary>A snapshot with all its trains, also if it was stored as the changes since another.</summary>
    public async Task<Snapshot> WholeSnapshotAsync(long step)
    {
        var snapshot = (await ReadAsync<Snapshot>(Logs.Snapshots, step)).Record;
        if (snapshot.ChangesSince == 0)
            return snapshot;
        var basis = (await ReadAsync<Snapshot>(Logs.Snapshots, snapshot.ChangesSince)).Record;
        snapshot.Trains.AddRange(
            [.. basis.Trains.ExceptBy(snapshot.Trains.Select(one => one.Train), one => one.Train)]);
        snapshot.ChangesSince = 0;
        return snapshot;
    }

    /// <summary>Reads a plan. The result is null for version 0, which stands for no plan yet.</summary>
    public async Task<PlanInStore?> PlanAsync(long version) =>
        version == 0 ? null : await _plans.GetAsync(version, async () =>
        {
            var stored = await ReadAsync<StoredPlan>(Logs.Plans, version);
            return new PlanInStore(stored.Record, await DayAsync(stored.Record.Day)) { Written = stored.Written };
        });

    /// <summary>Reads a plan, or returns null if that version is not stored.</summary>
    public async Task<PlanInStore?> FindPlanAsync(long version)
    {
        try
        {
            return await PlanAsync(version);
        }
        catch (KeyNotFoundException)
        {
            return null;
        }
    }

    public async Task<PlanInStore?> LatestPlanAsync() => await PlanAsync(await store.LastAsync(Logs.Plans));

    /// <summary>A plan that a controller chose to go on from, or published. Null once it has expired.</summary>
    public async Task<PlanInStore?> AdoptedAsync(string key) =>
        (key.StartsWith(AdoptedKeys, StringComparison.Ordinal)
            || key.StartsWith(PublishedKeys, StringComparison.Ordinal))
        && await store.GetAsync(key) is { } bytes
        && Envelopes.Open<StoredPlan>(bytes).Record is var stored
            ? new PlanInStore(stored, await DayAsync(stored.Day))
            : null;

    /// <summary>
    /// Appends a record. Returns false unless the number follows the log's last, and the fence holds.
    /// </summary>
    /// <param name="keep">How many entries the log goes on to hold.</param>
    public async Task<bool> AppendAsync(string log, long number, IMessage record, int? keep, Fence? fence = null)
    {
        if (!await store.AppendAsync(log, number, Seal(record), fence))
            return false;
        if (number > keep)
            await store.TrimAsync(log, number - keep.Value + 1);
        return true;
    }

    /// <exception cref="KeyNotFoundException">The log never had that entry, or has it no longer.</exception>
    public async Task<Stored<T>> ReadAsync<T>(string log, long number)
        where T : IMessage, new() => await store.ReadAsync(log, number, 1) is [var entry] && entry.Number == number
            ? Envelopes.Open<T>(entry.Value)
            : throw new KeyNotFoundException($"number {number} is not among the stored {log}");

    public Task PutAsync(string key, IMessage record, TimeSpan? lifetime) =>
        store.PutAsync(key, Seal(record), lifetime);

    /// <exception cref="KeyNotFoundException">It was never stored, or has expired.</exception>
    public async Task<T> GetAsync<T>(string key)
        where T : IMessage, new() =>
            Envelopes.Open<T>(await store.GetAsync(key)
                ?? throw new KeyNotFoundException($"{key} is not stored")).Record;

    private async Task<Situation> ReadSituationAsync(long step)
    {
        using var span = Telemetry.Start("read snapshot");
        var stored = await ReadAsync<Snapshot>(Logs.Snapshots, step);
        var day = await DayAsync(stored.Record.Day);
        long since = stored.Record.ChangesSince;
        if (since == 0)
            return await _wholeSituation.GetAsync(step, () => Task.FromResult(new Situation(step, stored, day)));
        var basis = await _wholeSituation.GetAsync(
            since, async () => new Situation(since, await ReadAsync<Snapshot>(Logs.Snapshots, since), day));
        return new Situation(step, stored, day, basis);
    }

    private byte[] Seal(IMessage record) => Envelopes.Seal(record, identity.Name, time.GetUtcNow());
}
