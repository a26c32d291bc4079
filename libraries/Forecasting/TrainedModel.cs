namespace RailOps.Forecasting;

/// <summary>All that training learnt, as the model file holds it.</summary>
/// <param name="First">The start of the earliest disruption that it was trained on.</param>
/// <param name="Columns">Those of its training files, so that nobody need name them again.</param>
/// <param name="Causes">The commonest first.</param>
/// <param name="BoostedShare">
/// The weight of <paramref name="Boosted"/> in each quantile. The copula has the rest.
/// </param>
public sealed record TrainedModel(
    int Disruptions,
    DateTime First,
    DateTime Last,
    Columns Columns,
    IReadOnlyList<string> Causes,
    CopulaNetwork Copula,
    BoostedHazard? Boosted,
    double BoostedShare)
{
    public static Quantiles Blend(Quantiles copula, Quantiles boosted, double boostedShare) =>
        p => ((1 - boostedShare) * copula(p)) + (boostedShare * boosted(p));

    public Quantiles Predict(DisruptionFacts incident) =>
        Boosted is null || BoostedShare == 0 ? Copula.Predict(incident)
            : BoostedShare == 1 ? Boosted.Predict(incident)
            : Blend(Copula.Predict(incident), Boosted.Predict(incident), BoostedShare);

    public string Describe() =>
        $"trained on {Disruptions:#,0} disruptions of {First.Year}{(Last.Year == First.Year ? "" : $"–{Last.Year}")}";

    public bool Knows(string? cause) => Causes.Select(Spelling.Key).Contains(Spelling.Key(cause));

    public string Basis(DisruptionFacts incident)
    {
        string ofCause = Causes.Count == 0 || Knows(incident.Cause) ? ""
            : string.IsNullOrWhiteSpace(incident.Cause) ? "; cause not known"
            : "; this cause was not among them";
        return Describe() + ofCause
            + (Copula.Stages.Length > 1 && incident.CrewArrivedMinutes is null ? "; crew not yet there" : "");
    }
}
