using RailOps.Contracts;

namespace RailOps.StateTracker;

/// <summary>
/// The last batches that had an id and that a late copy could do harm with, as that of a pin would after its removal.
/// Reports are left out: they do none, and would crowd out the rest.
/// </summary>
internal sealed class RecentBatches
{
    public const int LongestId = 64;

    private const int Most = 500;

    public Queue<string> Keys { get; set; } = [];

    public bool Has(ReportBatch batch) => batch.Id != "" && Keys.Contains(KeyOf(batch));

    public void Add(ReportBatch batch)
    {
        if (batch.Id != "" && batch.Decisions() + batch.Delays.Count > 0)
            Keys.Enqueue(KeyOf(batch));
        if (Keys.Count > Most)
            Keys.Dequeue();
    }

    private static string KeyOf(ReportBatch batch) => $"{batch.Id}\n{batch.Author}";
}
