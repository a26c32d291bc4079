namespace RailOps.Synthetic;

internal static class RandomDraws
{
    /// <summary>
    /// Scrambles the seed first, since neighbouring seeds give <see cref="Random"/> related sequences.
    /// </summary>
    public static Random Seeded(int seed)
    {
        uint mixed = (uint)seed * 0x9E3779B1;
        mixed = (mixed ^ (mixed >> 15)) * 0x85EBCA6B;
        return new Random((int)((mixed ^ (mixed >> 13)) >> 1));
    }

    /// <summary>Both ends included.</summary>
    public static int Between(this Random random, int least, int most) => random.Next(least, most + 1);

    /// <summary>Whole minutes, in seconds.</summary>
    public static int Minutes(this Random random, int least, int most) => 60 * random.Between(least, most);

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    public static T OneOf<T>(this Random random, params T[] items) => random.Pick(items);
}
