using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>
/// Who is acting and when, and the record that it goes into. Whatever a person writes ends in one of three ways:
/// it is refused, it is done and logged, or it has changed nothing and the receipt says why.
/// </summary>
internal sealed class Act(ReportBatch batch, Timestamp now, AuditRecord audit)
{
    private readonly bool _concernsDuties = batch.Instructions.Any(DutyPrivacy.IsOfDuty);
    private (AuditLine Line, int Count)? _tally;
    private NoEffect? _noEffect;

    public string Author => batch.Author;

    public Timestamp Now => now;

    public long JournalEntry => audit.JournalEntry;

    /// <summary>
    /// Whether ambiguous ways are refused. An entry that was journalled before they were must be read again as it was
    /// then.
    /// </summary>
    public bool ChecksWays { get; init; } = true;

    /// <summary>Whether the railway is run with duties.</summary>
    public bool HasCrews { get; init; }

    /// <summary>Whether only controllers may read its notes, since any of them may name a person.</summary>
    public bool AreNotesPrivate => HasCrews || _concernsDuties;

    /// <summary>Whether an earlier item of the batch has been logged.</summary>
    public bool HasDoneSomething { get; private set; }

    public static Refusal Conflict(string cause) => new() { Cause = cause, Conflict = true };

    /// <summary>Returns no refusal, for the caller to pass on.</summary>
    /// <param name="namesDuty">Whether only controllers may read the line.</param>
    public Refusal? Did(string what, bool namesDuty = false)
    {
        var line = new AuditLine { Time = now, Author = batch.Author, Text = what, NamesDuty = namesDuty };
        if (AreNotesPrivate)
            line.PrivateNote = batch.Note;
        else
            line.Note = batch.Note;
        audit.Lines.Add(line);
        HasDoneSomething = true;
        return null;
    }

    /// <summary>Logs one more of many items of one kind in a row, which share a line.</summary>
    /// <param name="what">The line's text for that many.</param>
    public Refusal? DidOneMore(Func<int, string> what)
    {
        int count = _tally is var (line, before) && ReferenceEquals(line, audit.Lines[^1]) ? before + 1 : 1;
        if (count == 1)
            Did("");
        audit.Lines[^1].Text = what(count);
        _tally = (audit.Lines[^1], count);
        return null;
    }

    /// <summary>Returns no refusal, for the caller to pass on.</summary>
    /// <param name="id">Of the disruption or the pin that already says the same.</param>
    public Refusal? ChangedNothing(string why, string id = "")
    {
        _noEffect = new NoEffect { Cause = why, Id = id };
        return null;
    }

    /// <summary>Why the last item changed nothing, or null. It answers once for each item.</summary>
    public NoEffect? TakeNoEffect() => Interlocked.Exchange(ref _noEffect, null);
}
