using RailOps.Contracts.Store;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>Appends to the audit log. Reading the journal again after a restart adds nothing twice.</summary>
internal sealed class AuditLog(Archive archive, TrackerSettings settings)
{
    public async Task AppendAsync(AuditRecord record)
    {
        if (record.Lines.Count == 0)
            return;
        long last = await archive.Store.LastAsync(Logs.Audit);
        if (last > 0
            && (await archive.ReadAsync<AuditRecord>(Logs.Audit, last)).Record.JournalEntry >= record.JournalEntry)
        {
            return;
        }

        await AppendAsync(last + 1, record);
    }

    /// <summary>What a step has done is in no entry of the journal, so it is never read again.</summary>
    public async Task AppendOfStepAsync(AuditRecord record)
    {
        if (record.Lines.Count > 0)
            await AppendAsync(await archive.Store.LastAsync(Logs.Audit) + 1, record);
    }

    private async Task AppendAsync(long number, AuditRecord record)
    {
        if (!await archive.AppendAsync(Logs.Audit, number, record, settings.AuditRecords))
            throw new IOException("another tracker has written to the audit log");
    }
}
