using System.Text;

namespace RailOps.Feeds.Stomp;

/// <param name="Body">Null if it was too long to keep.</param>
public sealed record StompFrame(string Command, IReadOnlyList<(string Name, string Value)> Headers, byte[]? Body = null)
{
    /// <summary>The value of a header. If the header is repeated, the first counts.</summary>
    public string? this[string name] => Headers.FirstOrDefault(header => header.Name == name).Value;

    /// <summary>The two frames that open a session are written as in version 1.0, without escapes.</summary>
    public static bool Escapes(string command) => command is not ("CONNECT" or "CONNECTED");

    public static string Unescape(string text) => !text.Contains('\\') ? text
        : string.Join(
            '\\', text.Split(@"\\").Select(part => part.Replace(@"\c", ":").Replace(@"\n", "\n").Replace(@"\r", "\r")));

    public byte[] ToBytes()
    {
        var head = new StringBuilder(Command).Append('\n');
        foreach (var (name, value) in Body is null ? Headers : [.. Headers, ("content-length", $"{Body.Length}")])
        {
            head.Append(name).Append(':').Append(Escapes(Command) ? Escape(value) : value.ReplaceLineEndings(""))
                .Append('\n');
        }

        return [.. Encoding.UTF8.GetBytes(head.Append('\n').ToString()), .. Body ?? [], 0];
    }

    private static string Escape(string text) =>
        text.Replace(@"\", @"\\").Replace(":", @"\c").Replace("\n", @"\n").Replace("\r", @"\r");
}
