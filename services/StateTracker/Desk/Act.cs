using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;

namespace RailOps.StateTracker;

/// <summary>Who is acting and when, and the record that it goes into.</summary>
internal sealed class Act(ReportBatch batch, Timestamp now, AuditRecord audit)
{
    public string Author => batch.Author;

    public Timestamp Now => now;

    public long JournalEntry => audit.JournalEntry;

    /// <summary>Returns no refusal, for the caller to pass on.</summary>
    public Refusal? Did(string what)
    {
        audit.Lines.Add(new AuditLine { Time = now, Author = batch.Author, Text = what, Note = batch.Note });
        return null;
    }
}
