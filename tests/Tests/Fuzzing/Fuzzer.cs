using System.Text;
using System.Text.RegularExpressions;
using RailOps.Feeds;
using RailOps.Formats;

namespace RailOps.Tests.Fuzzing;

/// <summary>Damages a sound input in seeded ways. <c>RAILOPS_FUZZ=50</c> tries fifty times as many.</summary>
internal static partial class Fuzzer
{
    private const long MostBytes = 200_000_000;

    public static readonly int Times = int.Parse(Environment.GetEnvironmentVariable("RAILOPS_FUZZ") ?? "1", null);

    private static readonly string[] Junk =
    [
        "", " ", "0", "-1", "1", "2", "0.5", "1e400", "NaN", "2147483647", "-2147483648", "4294967296",
        "9223372036854775807",
        "99999999999999999999",
        "null",
        "true",
        "[]",
        "{}",
        "[[]]",
        "[null]",
        "\"\"",
        "\"",
        ",",
        "\n",
        "\0",
        "\\",
        "\\ud800",
        "\uFEFF",
        "é",
        "<a/>",
        "00:00", "999:59:59", "24:60", "0001-01-01", "9999-12-31", "99991231", "00010101", "9999-12-31T23:59:59-12:00",
        "0001-01-01T00:00:00+14:00", "P99999999D", "-PT1S", new('9', 400), new('[', 400),
    ];

    public static void Run(string sound, int cases, Action<byte[]> read) =>
        Run(Encoding.UTF8.GetBytes(sound), cases, read);

    /// <summary>
    /// Each case must be read, or be refused with an error meant for its user, and in bounded memory.
    /// </summary>
    public static void Run(byte[] sound, int cases, Action<byte[]> read)
    {
        read(sound);
        Dictionary<string, string> faults = [];
        int refused = 0;
        for (int seed = 0; seed < cases * Times; seed++)
        {
            byte[] damaged = Damage(sound, new Random(seed));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var error = Xunit.Record.Exception(() => read(damaged));
            if (error is InputException or ModelException or BadMessageException)
                refused++;
            else if (error is not null)
                faults.TryAdd(Origin(error), $"seed {seed}, {Difference(sound, damaged)}: {error.Message}");
            if (GC.GetAllocatedBytesForCurrentThread() - before > MostBytes)
                faults.TryAdd("memory", $"seed {seed}, {Difference(sound, damaged)}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Select(fault => $"{fault.Value}\n    {fault.Key}")));
        Assert.True(refused > 0, "The damage does not reach the reader.");
    }

    // As Latin-1, any bytes are a text and come back the same.
    private static byte[] Damage(byte[] sound, Random random)
    {
        string text = Encoding.Latin1.GetString(sound);
        for (int count = random.Next(4) == 0 ? 3 : 1; count > 0 && text.Length > 0; count--)
        {
            int at = random.Next(text.Length);
            string junk = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Junk[random.Next(Junk.Length)]));
            text = random.Next(12) switch
            {
                0 => text[..at],
                1 => text.Remove(at, 1).Insert(at, $"{(char)random.Next(256)}"),
                2 => text.Insert(at, junk),
                3 or 4 => Replace(Part(), (_, _) => ""),
                5 => Replace(Part(), (part, _) => part + part),
                6 or 7 => Replace(Word(), (_, other) => other),
                8 => Replace(Value(), (_, _) => junk),
                _ => Replace(Word(), (_, _) => junk),
            };
        }

        return Encoding.Latin1.GetBytes(text);

        string Replace(Regex kind, Func<string, string, string> change)
        {
            if (kind.Matches(text) is not { Count: > 0 } all)
                return text;
            var one = all[random.Next(all.Count)];
            var other = all[random.Next(all.Count)];
            return text.Remove(one.Index, one.Length).Insert(one.Index, change(one.Value, other.Value));
        }
    }

    private static string Origin(Exception error) =>
        error.StackTrace?.Split('\n')
            .FirstOrDefault(frame => frame.Contains("RailOps.", StringComparison.Ordinal))?.Trim() ?? "";

    private static string Difference(byte[] sound, byte[] damaged)
    {
        int from = Math.Max(0, sound.AsSpan().CommonPrefixLength(damaged) - 25);
        return $"near '{Encoding.UTF8.GetString([.. damaged.Skip(from).Take(60)]).ReplaceLineEndings(" ")}'";
    }

    [GeneratedRegex(@"\w[\w.:+-]*")]
    private static partial Regex Word();

    [GeneratedRegex("""(?<=": ?)("[^"]*"|[-.\w]+|\[[^\[\]]*\]|\{[^{}]*\})|(?<=>)[^<]+|(?<=,)[^,\n]*""")]
    private static partial Regex Value();

    /// <summary>A member, an object, an element or a line.</summary>
    [GeneratedRegex("""
        "\w+": ?("[^"]*"|[-.\w]+),|\{[^{}]*\},|<(\w+)[^<]*</\2>|(?<=\n)[^\n"<]+\n
        """)]
    private static partial Regex Part();
}
