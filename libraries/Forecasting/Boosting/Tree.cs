using System.Numerics;

namespace RailOps.Forecasting;

/// <summary>
/// A decision tree, with an entry for each split. A child below zero is the complement of a leaf's number.
/// </summary>
/// <param name="Categories">The bits of those that go left; 0 where the split is at a threshold.</param>
public sealed record Tree(
    int[] Features, double[] Thresholds, ulong[] Categories, bool[] MissingGoesLeft, int[] Left, int[] Right,
    float[] Leaves)
{
    public const int MostCategories = 64;

    /// <summary>
    /// Adds its value for some rows to their sums. The rows go down together for as long as they agree.
    /// </summary>
    /// <param name="chosen">A bit for each row.</param>
    /// <param name="varying">The rows are alike but for so many features at their front.</param>
    public void Add(float[] rows, ulong chosen, int varying, double[] sums) =>
        Add(Left.Length == 0 ? ~0 : 0, rows, chosen, varying, sums);

    private void Add(int node, float[] rows, ulong chosen, int varying, double[] sums)
    {
        while (node >= 0 && Features[node] >= varying)
            node = GoesLeft(node, rows[Features[node]]) ? Left[node] : Right[node];
        ulong left = 0;
        int width = rows.Length / sums.Length;
        for (ulong rest = chosen; rest != 0; rest &= rest - 1)
        {
            int row = BitOperations.TrailingZeroCount(rest);
            if (node < 0)
                sums[row] += Leaves[~node];
            else if (GoesLeft(node, rows[(row * width) + Features[node]]))
                left |= 1UL << row;
        }

        if (left != 0)
            Add(Left[node], rows, left, varying, sums);
        if (node >= 0 && left != chosen)
            Add(Right[node], rows, chosen & ~left, varying, sums);
    }

    private bool GoesLeft(int node, float value) => float.IsNaN(value) ? MissingGoesLeft[node]
        : Categories[node] != 0 ? ((Categories[node] >> (int)value) & 1) == 1
        : value <= Thresholds[node];
}
