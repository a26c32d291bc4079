namespace RailOps.Forecasting;

/// <summary>
/// Fits the survival model on a row for each period that each disruption reached, which says whether it ended there.
/// </summary>
internal static class HazardFitting
{
    private const int LeastOfACause = 10, MostDisruptions = 40_000, MostTrees = 400;

    // Live, some facts are missing. Each is hidden from this share of the disruptions, so that the trees learn to do
    // without.
    private const double HiddenShare = 0.05;

    // One thread for each set gives the same trees whatever the number of cores, and does not stall on a busy machine.
    private static readonly string Settings = "objective=binary metric=binary_logloss learning_rate=0.06 num_leaves=40"
        + " min_data_in_leaf=100 lambda_l2=30 feature_fraction=0.6 cat_smooth=20 cat_l2=20"
        + $" categorical_feature={BoostedHazard.CauseFeature} num_threads=1 deterministic=true force_row_wise=true"
        + " seed=1 verbosity=-1";

    /// <summary>Adds trees for as long as they help to forecast the later disruptions.</summary>
    public static BoostedHazard FitUntilNoBetter(Sample sample, IReadOnlyList<PastDisruption> later) =>
        Fit(sample, later, MostTrees, MostTrees);

    /// <summary>Fits the model again on the sample, with as many trees as the trial has.</summary>
    public static BoostedHazard Refit(Sample sample, BoostedHazard trial) =>
        Fit(sample, null, trial.Trees.Length, trial.TreesWithoutCause.Length);

    private static BoostedHazard Fit(Sample all, IReadOnlyList<PastDisruption>? later, int trees, int treesWithoutCause)
    {
        var sample = new Sample(all.Disruptions.TakeLast(MostDisruptions), all.Traits);
        double[] logs = Array.ConvertAll(sample.Disruptions, past => double.LogP1(past.Minutes));
        var (effects, heldOut) = Effects.Fit(sample, Array.ConvertAll(logs, Marginal.Fit(logs, sample.Weights).Score));
        double rounding = sample.Disruptions.Count(past => double.IsInteger(past.Minutes)) > sample.Count / 2 ? 0.5 : 0;
        var bare = new BoostedHazard(effects, CommonCauses(sample), Baseline(sample), [], [], rounding);
        var withoutCause = Task.Run(() => Grow(treesWithoutCause, facts => facts with { Cause = null }));
        return bare with
        {
            Trees = Grow(trees, facts => facts),
            TreesWithoutCause = withoutCause.GetAwaiter().GetResult(),
        };

        Tree[] Grow(int rounds, Func<DisruptionFacts, DisruptionFacts> told)
        {
            var random = new Random(1);
            var cases = sample.Disruptions.Select((past, row) =>
                new Case(
                    Hide(told(past.Facts), random), past.Minutes, heldOut[row], (int)sample.YearsAgo(past),
                    sample.Weights[row]));
            var check = later is null
                ? null
                : Lay(bare, [.. later.Select(past => new Case(told(past.Facts), past.Minutes, effects))]);
            return LightGbm.Grow(Lay(bare, [.. cases]), check, Math.Max(1, rounds), Settings);
        }
    }

    private static Examples Lay(BoostedHazard model, Case[] cases)
    {
        int rows = cases.Sum(one => Periods.ReachedBy(one.Minutes));
        int width = model.Width();
        int row = 0;
        var examples = new Examples(new float[rows * width], new float[rows], new float[rows], new double[rows]);
        foreach (var (facts, minutes, effects, yearsAgo, weight) in cases)
        {
            int reached = Periods.ReachedBy(minutes);
            model.Describe(facts, effects, yearsAgo, examples.Features.AsSpan(row * width, reached * width));
            for (int period = 0; period < reached; period++, row++)
            {
                examples.Labels[row] = minutes <= Periods.End(period) ? 1 : 0;
                examples.Weights[row] = (float)weight;
                examples.Offsets[row] = model.Baseline[period];
            }
        }

        return examples;
    }

    private static DisruptionFacts Hide(DisruptionFacts facts, Random random) => facts with
    {
        Stations = random.NextDouble() < HiddenShare ? [] : facts.Stations,
        OthersOpen = random.NextDouble() < HiddenShare ? null : facts.OthersOpen,
        Factors = facts.Factors.Where(_ => random.NextDouble() >= HiddenShare).ToDictionary(),
    };

    private static string[] CommonCauses(Sample sample) =>
    [
        .. sample.Disruptions.Zip(sample.Weights)
            .GroupBy(pair => Spelling.Key(pair.First.Facts.Cause), pair => pair.Second)
            .Where(same => same.Key != "" && same.Count() >= LeastOfACause)
            .OrderByDescending(same => same.Sum()).Take(Tree.MostCategories).Select(same => same.Key),
    ];

    // One imagined disruption of the untrained kind speaks for the periods that no real one reached.
    private static double[] Baseline(Sample sample) => [.. Enumerable.Range(0, Periods.Count).Select(period =>
    {
        double outlasted = Untrained.Survival(Periods.End(period)) / Untrained.Survival(Periods.Begin(period));
        double ended = 1 - outlasted;
        foreach (var (past, weight) in sample.Disruptions.Zip(sample.Weights))
        {
            if (past.Minutes > Periods.End(period))
                outlasted += weight;
            else if (past.Minutes > Periods.Begin(period))
                ended += weight;
        }

        return Math.Log(ended / outlasted);
    })];

    private sealed record Case(
        DisruptionFacts Facts, double Minutes, Effects Effects, int YearsAgo = 0, double Weight = 1);
}
