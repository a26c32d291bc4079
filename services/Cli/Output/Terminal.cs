using System.Text;
using RailOps.Reporting;

namespace RailOps.Cli.Output;

/// <summary>Standard output or standard error, with colour only where a person is looking.</summary>
internal sealed class Terminal
{
    private readonly Stream _stream;
    private readonly bool _coloured;

    private Terminal(Stream stream, bool redirected)
    {
        if (OperatingSystem.IsWindows() && !redirected)
            Console.OutputEncoding = Encoding.UTF8;
        _stream = stream;
        IsInteractive = !redirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        _coloured = IsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
    }

    public static Terminal Out => field ??= new(Console.OpenStandardOutput(), Console.IsOutputRedirected);

    public static Terminal Error => field ??= new(Console.OpenStandardError(), Console.IsErrorRedirected);

    public bool IsInteractive { get; }

    public void Print(params IEnumerable<SummaryLine> lines) =>
        Write(string.Concat(lines.Select(line => Paint(Tame(line.Text), line.Tone) + Environment.NewLine)));

    /// <summary>Replaces the line that the cursor is on.</summary>
    public void Redraw(string text) => Write($"\r{text}\e[K");

    private void Write(string text) => _stream.Write(Encoding.UTF8.GetBytes(text));

    // A name from a file must not be able to steer the terminal.
    private static string Tame(string text) => string.Create(text.Length, text, (tamed, original) =>
    {
        for (int i = 0; i < tamed.Length; i++)
            tamed[i] = char.IsControl(original[i]) ? '\uFFFD' : original[i];
    });

    private string Paint(string text, Tone tone) => (_coloured ? tone : Tone.Plain) switch
    {
        Tone.Heading => $"\e[1m{text}\e[0m",
        Tone.Quiet => $"\e[2m{text}\e[0m",
        Tone.Good => $"\e[1;32m{text}\e[0m",
        Tone.Bad => $"\e[1;31m{text}\e[0m",
        _ => text,
    };
}
