using System.ComponentModel.DataAnnotations;

namespace RailOps.DisruptionPredictor;

internal sealed class PredictorSettings
{
    /// <summary>How long a disruption is expected to last if the controller gives no estimate.</summary>
    [Range(1, 100_000)]
    public int DefaultMinutes { get; set; } = 60;

    /// <summary>One that overruns is expected to go on for this share of the time that it has lasted.</summary>
    [Range(0.0, 100.0)]
    public double OverrunShare { get; set; } = 0.5;

    [Range(1, 100_000)]
    public int LeastOverrunMinutes { get; set; } = 10;
}
