using System.Diagnostics;

namespace RailOps.Cluster;

/// <summary>A process whose output is kept, and that is killed with whatever it has started.</summary>
internal sealed class Child : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly List<string> _lines = [];

    public Child(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        Process = Process.Start(start)!;
        Process.OutputDataReceived += Keep;
        Process.ErrorDataReceived += Keep;
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string[] Lines
    {
        get
        {
            lock (_lines)
                return [.. _lines];
        }
    }

    /// <summary>The path of a program; null if it is not installed.</summary>
    public static string? Find(string name, params string[] firstIn) =>
        firstIn.Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public int Count(string text) => Lines.Count(line => line.Contains(text, StringComparison.Ordinal));

    /// <summary>The first line with the text, once there is one.</summary>
    public async Task<string> SaysAsync(string text)
    {
        await UntilAsync(() => Task.FromResult(Count(text) > 0), $"say '{text}'");
        return Lines.First(line => line.Contains(text, StringComparison.Ordinal));
    }

    /// <summary>The web addresses in the first line with the text.</summary>
    public async Task<Uri[]> AddressesAsync(string text) =>
        [.. (await SaysAsync(text)).Split(' ', ',').Where(word => word.StartsWith("http", StringComparison.Ordinal))
            .Select(word => new Uri(word))];

    /// <exception cref="TimeoutException">It has ended, or is taking far too long.</exception>
    public async Task UntilAsync(Func<Task<bool>> holds, string what)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(10))
        {
            if (Process.HasExited || clock.Elapsed > Patience)
            {
                throw new TimeoutException(
                    $"{Process.StartInfo.FileName} did not {what}. It said:\n{string.Join('\n', Lines)}");
            }
        }
    }

    /// <summary>Without warning, as a power cut would.</summary>
    public void Kill()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit(Patience);
    }

    /// <param name="name">Such as TERM.</param>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Process.Id}"]);
        kill.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (_lines)
            _lines.Add(line.Data ?? "");
    }
}
