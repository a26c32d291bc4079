using System.Text;
using System.Text.Unicode;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Operations;
using RailOps.Storage;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.ControlRoom.Views;

internal enum FeedState
{
    Connected,
    Down,
    Stopped,
    Finished,

    /// <summary>The feed's gateway has stopped reporting on it.</summary>
    Unknown,
}

/// <summary>The counts are of messages, since the feed's gateway started.</summary>
/// <param name="Trouble">Why it is not connected, or what else a person should look into.</param>
internal sealed record FeedView(
    string Name, string Kind, FeedState State, string? Trouble, long Matched, long Unmatched, long Rejected,
    long Ignored,
    string? LastUnmatched, string? LastRejected, long NotUnderstood, string? LastNotUnderstood)
{
    private const int Overdue = 30;

    /// <summary>The feed's alarm, or null if all is well with it.</summary>
    public static Alarm? AlarmOf(FeedStatus status)
    {
        var feed = Of(status);
        if (feed.Trouble is null)
            return null;
        if (feed.State is not (FeedState.Connected or FeedState.Finished))
            return new(Severity.Alarm, $"Feed {feed.Name} gives nothing: {feed.Trouble}");
        return status.Mismatch == ""
            ? new(Severity.Warning, $"Feed {feed.Name}: {feed.Trouble}")
            : new(Severity.Alarm, $"Feed {feed.Name} matches next to nothing: {feed.Trouble}");
    }

    public static FeedView Of(FeedStatus feed) => new(
        feed.Name,
        feed.Kind,
        feed.AgeSeconds > Overdue ? FeedState.Unknown : (FeedState)(feed.Link - Link.Connected),
        feed.AgeSeconds > Overdue
            ? "its gateway does not answer"
            : Given(feed.Fault) ?? Given(feed.Mismatch) ?? Given(feed.Warning),
        feed.Matched,
        feed.Unmatched,
        feed.Rejected,
        feed.Ignored,
        Given(feed.LastUnmatched),
        Given(feed.LastRejected),
        feed.NotUnderstood,
        Given(feed.LastNotUnderstood));

    private static string? Given(string text) => text == "" ? null : text;
}

/// <summary>A message that could not be used. It is given as text or, if it is not text, in base 64.</summary>
internal sealed record SetAsideView(DateTimeOffset Received, string Reason, string? Text, byte[]? Bytes)
{
    private const int Most = 200;

    /// <summary>Reads the messages that were set aside, newest first.</summary>
    public static async Task<SetAsideView[]> ReadAsync(Archive archive, string feed) =>
    [
        .. (await archive.Store.ReadAsync(Logs.SetAside(feed), 0, Most))
            .SelectMany(record => Envelopes.Open<SetAside>(record.Value).Record.Entries).Reverse().Take(Most)
            .Select(entry => Utf8.IsValid(entry.Body.Span)
                ? new SetAsideView(
                    entry.Received.ToDateTimeOffset(), entry.Reason, Encoding.UTF8.GetString(entry.Body.Span), null)
                : new SetAsideView(entry.Received.ToDateTimeOffset(), entry.Reason, null, entry.Body.ToByteArray())),
    ];
}
