namespace RailOps.Contracts;

/// <summary>The control room or a gateway asks for the tracker's state, and may first give it a batch.</summary>
/// <param name="Batch">A <see cref="ReportBatch"/>, or null.</param>
public sealed record TrackerAsked(byte[]? Batch) : BusMessage
{
    /// <summary>The <see cref="FeedStatus"/> of the feed that asks; null for the control room.</summary>
    public byte[]? Feed { get; init; }

    /// <summary>A later service date whose timetable is wanted.</summary>
    public string? TimetableOf { get; init; }
}

/// <param name="State">A <see cref="TrackerState"/>.</param>
/// <param name="Receipt">A <see cref="Contracts.Receipt"/>, once the batch is in the journal.</param>
/// <param name="Refused">Why the batch could not be taken at all.</param>
public sealed record TrackerAnswered(byte[] State, byte[]? Receipt, string? Refused) : BusMessage
{
    /// <summary>The id under which the timetable that was wanted is stored. It is null if that date has none.</summary>
    public string? Timetable { get; init; }
}
