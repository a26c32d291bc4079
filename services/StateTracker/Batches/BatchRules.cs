using RailOps.Contracts;

namespace RailOps.StateTracker;

/// <summary>What holds of every batch, whichever way it comes in.</summary>
internal static class BatchRules
{
    public const int MostItems = 50_000;

    private const int MostBytes = 8 << 20, LongestName = 300, LongestNote = 2_000;

    public static int Items(this ReportBatch batch) =>
        batch.Reports.Count + batch.Delays.Count + batch.Updates.Count + batch.Added.Count + batch.Decisions();

    /// <summary>The items that only a controller may send.</summary>
    public static int Decisions(this ReportBatch batch) =>
        batch.Declarations.Count + batch.Clearances.Count + batch.Instructions.Count;

    /// <summary>
    /// Says what is wrong with the batch as a whole. It is null for one that can be looked at item by item.
    /// </summary>
    public static string? Flaw(this ReportBatch batch) =>
        string.IsNullOrWhiteSpace(batch.Author) ? "author: name the person or the feed that sends this"
        : batch.Items() > MostItems || batch.CalculateSize() > MostBytes
            ? $"a batch may hold {MostItems} items and {MostBytes >> 20} MB"
        : batch.Author.Length > LongestName ? $"author: it may have {LongestName} characters"
        : batch.Note.Length > LongestNote ? $"note: it may have {LongestNote} characters"
        : batch.Updates.Any(update => update.Source.Length > LongestName)
            ? $"updates: a source may have {LongestName} characters"
        : batch.Id.Length > RecentBatches.LongestId ? $"id: it may have {RecentBatches.LongestId} characters"
        : batch.Clock?.IsInRange() == false ? $"clock: {Instants.OutOfRange}"
        : null;
}
