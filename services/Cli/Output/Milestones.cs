using System.Text.Json;
using RailOps.Reporting;

namespace RailOps.Cli.Output;

/// <summary>When a search found each better solution. Make it once the problem has been read.</summary>
internal sealed class Milestones(ProcessClock clock)
{
    private readonly List<(double Seconds, double Cost)> _steps = [];

    public TimeSpan Loaded { get; } = clock.Elapsed;

    public void Add(double cost) => _steps.Add((Math.Round(clock.Elapsed.TotalSeconds, 3), cost));

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("loadSeconds", Math.Round(Loaded.TotalSeconds, 3));
        json.WriteObjects("history", _steps, step =>
        {
            json.WriteNumber("seconds", step.Seconds);
            json.WriteNumber("cost", step.Cost);
        });
        json.WriteEffort(clock);
    }

    public SummaryLine[] Closing(string written) =>
    [
        new($"The first solution cost {_steps[0].Cost:#,0}, after {_steps[0].Seconds:0.0} s", Tone.Quiet),
        new($"Wrote {written} after {clock.Elapsed.TotalSeconds:0.0} s", Tone.Quiet),
    ];
}
