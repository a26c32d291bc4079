using System.Diagnostics.Metrics;

namespace RailOps.Hosting;

/// <summary>
/// A counter that starts at zero for each value of its tag. Prometheus would otherwise miss the first increase.
/// </summary>
public sealed class Tally
{
    private readonly Counter<long> _counter;
    private readonly string _tag;

    public Tally(string name, string tag, params string[] values)
    {
        _counter = Telemetry.Meter.CreateCounter<long>(name);
        _tag = tag;
        Array.ForEach(values, value => Add(value, 0));
    }

    /// <summary>Counts the messages that could not be used, by where that was found.</summary>
    public static Tally OfRejected() => new("railops.messages.rejected", "source", "bus", "feed", "tracker");

    public void Add(string value, long count = 1) =>
        _counter.Add(count, new KeyValuePair<string, object?>(_tag, value));
}
