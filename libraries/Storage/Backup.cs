using System.Text;
using Google.Protobuf;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;

namespace RailOps.Storage;

/// <summary>Copies what a railway has stored, while it runs, and puts such a copy into an empty store.</summary>
public static class Backup
{
    /// <summary>While this key is there, the store is not whole.</summary>
    public const string Restoring = "restoring";

    private const int Page = 32;

    private static readonly string[] AllLogs = [Logs.Plans, Logs.Snapshots, Logs.Audit, Logs.Journal];

    /// <exception cref="IOException">
    /// There is nothing to copy, or entries were dropped faster than they could be read.
    /// </exception>
    public static async Task WriteAsync(IStateStore store, Stream output, DateTimeOffset now)
    {
        if (await store.LastAsync(Logs.Journal) == 0 || await store.GetAsync(Restoring) is not null)
            throw new IOException("there is no railway to back up; check Host:Name, or the folder");
        await BackupFile.WriteAsync(output, PartsAsync(store), now);
    }

    /// <summary>Returns when the backup was made. One that was interrupted goes on where it was.</summary>
    /// <exception cref="Formats.InputException">The file cannot be used. Nothing has then been written.</exception>
    /// <exception cref="IOException">The store is not empty.</exception>
    public static async Task<DateTimeOffset> RestoreAsync(IStateStore store, string path)
    {
        var made = BackupFile.Read(path).Aggregate((header, _) => header).Header.Made.ToDateTimeOffset();
        byte[] mark = Encoding.UTF8.GetBytes($"{made:O}");
        bool resumed = await store.GetAsync(Restoring) is { } earlier && earlier.SequenceEqual(mark);
        if (!resumed && (await Task.WhenAll(AllLogs.Select(store.LastAsync))).Any(last => last > 0))
        {
            throw new IOException(
                "a railway is stored there already; restore into a new folder, or under a new Host:Name");
        }

        await store.PutAsync(Restoring, mark);
        string log = "";
        long number = 0L;
        foreach (var part in BackupFile.Read(path))
        {
            if (part.Value is { } value)
            {
                await store.PutAsync(value.Key, value.Envelope.ToByteArray());
            }
            else if (part.Log is { } next)
            {
                log = next.Name;
                number = next.Dropped;
                await store.SkipAsync(log, number);
            }
            else if (part.HasEntry && !await store.AppendAsync(log, ++number, part.Entry.ToByteArray()) && !resumed)
            {
                throw new IOException(
                    "something else is writing to the store; stop every service, and restore under a new Host:Name");
            }
        }

        await store.DeleteAsync(Restoring);
        return made;
    }

    // Each part is read after whatever can refer to it, so the copy is as the store would be after a power cut.
    private static async IAsyncEnumerable<BackupPart> PartsAsync(IStateStore store)
    {
        long covered = 0;
        foreach (string log in AllLogs)
        {
            BackupPart? latest = null;
            await foreach (var part in PartsAsync(store, log, log == Logs.Journal ? covered + 1 : null))
                yield return latest = part;
            if (log == Logs.Snapshots && latest!.HasEntry)
                covered = Envelopes.Open<Snapshot>(latest.Entry.ToByteArray()).Record.JournalEntry;
        }

        foreach (string key in await store.LastingKeysAsync())
        {
            if (await store.GetAsync(key) is { } envelope)
            {
                yield return new()
                {
                    Value = new() { Key = key, Envelope = UnsafeByteOperations.UnsafeWrap(envelope) },
                };
            }
        }
    }

    /// <param name="from">Null for the first that is kept.</param>
    private static async IAsyncEnumerable<BackupPart> PartsAsync(IStateStore store, string log, long? from)
    {
        long last = await store.LastAsync(log);
        var entries = await store.ReadAsync(log, from ?? 1, Page);
        long next = from ?? (entries is [var first, ..] ? first.Number : last + 1);
        yield return new() { Log = new() { Name = log, Dropped = next - 1 } };
        for (; next <= last; entries = await store.ReadAsync(log, next, Page))
        {
            if (entries is [] || entries[0].Number != next)
                throw new IOException($"entries of the {log} were dropped while they were being copied; try again");
            foreach (var entry in entries)
                yield return new() { Entry = UnsafeByteOperations.UnsafeWrap(entry.Value) };
            next += entries.Count;
        }
    }
}
