using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;

namespace RailOps.StateTracker;

/// <summary>
/// What the tracker has done by itself and people must know. Each is shown for a while, and stays in the audit log.
/// </summary>
internal sealed class NoticeBoard
{
    private const int ShownSeconds = 3600;

    /// <summary>More than these would push the other alarms out of sight.</summary>
    private const int MostAtOnce = 5;

    private const string Author = "RailOps";

    public List<Notice> Shown { get; } = [];

    public static void Log(string text, Timestamp now, AuditRecord audit, string author = "") =>
        audit.Lines.Add(new AuditLine { Time = now, Author = author == "" ? Author : author, Text = text });

    public void Post(IReadOnlyList<string> texts, Timestamp now, AuditRecord audit)
    {
        foreach (string text in texts)
            Log(text, now, audit);
        var shown = texts.Count <= MostAtOnce
            ? texts
            : [.. texts.Take(MostAtOnce - 1), $"The log has {texts.Count - MostAtOnce + 1} more of these."];
        Shown.AddRange(shown.Select(text => new Notice { Text = text, Since = now }));
    }

    public void Expire(Timestamp now) =>
        Shown.RemoveAll(notice => notice.Since > now || now.Seconds - notice.Since.Seconds > ShownSeconds);
}
