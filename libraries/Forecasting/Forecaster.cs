using RailOps.Formats;

namespace RailOps.Forecasting;

/// <summary>Says how much longer a disruption will last. Any number of threads may share one.</summary>
public sealed class Forecaster(TrainedModel? model)
{
    /// <summary>The forecaster for a railway that has trained no model.</summary>
    public static Forecaster Default { get; } = new(null);

    /// <summary>The causes that the model was trained on, the commonest first.</summary>
    public IReadOnlyList<string> Causes => model?.Causes ?? [];

    /// <exception cref="InputException">
    /// The file cannot be read, is damaged, or is no model of this version.
    /// </exception>
    public static Forecaster Load(string path) => new(ModelFile.Read(path));

    public Remaining Predict(DisruptionFacts incident)
    {
        // Clocks disagree, so a start or an arrival may be reported a little ahead of now.
        double elapsed = incident.ElapsedMinutes > 0 ? Math.Min(incident.ElapsedMinutes, Remaining.MostMinutes) : 0;
        double? arrived = incident.CrewArrivedMinutes is { } minutes && !double.IsNaN(minutes)
            ? Math.Clamp(minutes, 0, elapsed)
            : null;
        incident = incident with { ElapsedMinutes = elapsed, CrewArrivedMinutes = arrived };
        return model is null
            ? new(Untrained.After(elapsed), Untrained.Basis)
            : new(model.Predict(incident), model.Basis(incident));
    }
}
