using System.Globalization;

namespace RailOps.Forecasting;

/// <summary>Reads the trees out of the text that LightGBM saves, so that forecasts need no native code.</summary>
internal static class TreeText
{
    // These are the bits of a split's decision_type.
    private const int OnCategories = 1, DefaultLeft = 2, KnowsNaN = 8;

    public static Tree[] Parse(string model) =>
        [
            .. model[..model.IndexOf("end of trees", StringComparison.Ordinal)].Split("\nTree=").Skip(1)
                .Select(ParseTree),
        ];

    private static Tree ParseTree(string text)
    {
        var lines = text.Split('\n').Select(line => line.Split('=')).Where(pair => pair.Length == 2)
            .ToDictionary(pair => pair[0], pair => pair[1]);
        int[] kinds = List<int>("decision_type");
        int[] bounds = List<int>("cat_boundaries");
        double[] thresholds =
            Array.ConvertAll(List<double>("threshold"), at => Math.Clamp(at, double.MinValue, double.MaxValue));
        uint[] words = List<uint>("cat_threshold");
        return new(
            List<int>("split_feature"),
            thresholds,
            [.. kinds.Select((kind, split) => (kind & OnCategories) == 0 ? 0 : Bits((int)thresholds[split]))],
            [.. kinds.Select(MissingGoesLeft)],
            List<int>("left_child"),
            List<int>("right_child"),
            List<float>("leaf_value"));

        // Where training saw no NaN, LightGBM takes one for zero.
        bool MissingGoesLeft(int kind, int split) =>
            (kind & OnCategories) == 0 && ((kind & KnowsNaN) != 0 ? (kind & DefaultLeft) != 0 : thresholds[split] >= 0);

        ulong Bits(int set) =>
            words[bounds[set]] | (bounds[set + 1] - bounds[set] > 1 ? (ulong)words[bounds[set] + 1] << 32 : 0);

        T[] List<T>(string key)
            where T : IParsable<T> => Array.ConvertAll(
                lines.GetValueOrDefault(key, "").Replace("inf", "Infinity")
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries),
                item => T.Parse(item, CultureInfo.InvariantCulture));
    }
}
