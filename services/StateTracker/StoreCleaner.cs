using Microsoft.Extensions.Logging;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>
/// Removes the timetables that no day to come, and no stored snapshot or plan, still needs. A GTFS feed adds one a day.
/// It also removes the published plans whose day is over.
/// </summary>
internal sealed class StoreCleaner(Tracker tracker, Archive archive, ILogger<StoreCleaner> log) : RepeatingService(log)
{
    private const int StepsBetween = 120, Page = 8;

    private long _swept;

    public async Task SweepAsync()
    {
        var unused = (await archive.TimetableIdsAsync())
            .Except(await tracker.ReadAsync(state => state.Timetables.ToList())).ToHashSet();
        await KeepAsync(Logs.Snapshots, bytes => NeededBy(Envelopes.Open<Snapshot>(bytes).Record));
        await KeepAsync(Logs.Plans, bytes => Archive.TimetablesOf(Envelopes.Open<StoredPlan>(bytes).Record.Day));
        await tracker.DiscardAsync(unused);
        await DiscardPublishedAsync();

        static IEnumerable<string> NeededBy(Snapshot snapshot) =>
            Archive.TimetablesOf(snapshot.Day).Concat(snapshot.Memory.Editions.Select(edition => edition.Timetable));

        async Task KeepAsync(string name, Func<byte[], IEnumerable<string>> needs)
        {
            for (long next = 1; unused.Count > 0
                && await archive.Store.ReadAsync(name, next, Page) is [.., var last] entries;)
            {
                unused.ExceptWith(entries.SelectMany(entry => needs(entry.Value)));
                next = last.Number + 1;
            }
        }
    }

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        if (await archive.Store.LastAsync(Logs.Snapshots) is var step && step >= _swept + StepsBetween)
        {
            await SweepAsync();
            _swept = step;
        }

        return TimeSpan.FromSeconds(5);
    }

    // A key goes on with its date, so those that sort before today's are of days that are over.
    private async Task DiscardPublishedAsync()
    {
        string today = Archive.PublishedKeys + await tracker.ReadAsync(state => state.Fleet?.Day.Key.ServiceDate);
        var over = from key in await archive.Store.LastingKeysAsync()
                   where key.StartsWith(Archive.PublishedKeys, StringComparison.Ordinal)
                       && string.CompareOrdinal(key, today) < 0
                   select key;
        await Task.WhenAll(over.Select(archive.Store.DeleteAsync));
    }
}
