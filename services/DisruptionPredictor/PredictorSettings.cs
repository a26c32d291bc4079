using System.ComponentModel.DataAnnotations;

namespace RailOps.DisruptionPredictor;

internal sealed class PredictorSettings
{
    /// <summary>
    /// The model file from <c>railops forecast train</c>. Without it, a default that knows nothing of this railway
    /// applies.
    /// </summary>
    public string? Model { get; set; }

    /// <summary>Plans are made for the end that is this likely to have come.</summary>
    [Range(0.01, 0.99)]
    public double Quantile { get; set; } = 0.5;

    /// <summary>A disruption that overruns is expected to go on for at least this long.</summary>
    [Range(1, 100_000)]
    public int LeastOverrunMinutes { get; set; } = 10;
}
