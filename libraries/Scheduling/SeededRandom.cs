namespace RailOps.Scheduling;

/// <summary>
/// SplitMix64. Unlike a seeded <see cref="Random"/> it can be seeded again, and its sequence is ours to keep.
/// </summary>
public sealed class SeededRandom
{
    private ulong _state;

    public void Seed(int seed, int stream) => _state = ((ulong)(uint)seed << 32) | (uint)stream;

    /// <summary>A random number from 0 up to, but not including, the bound.</summary>
    public int Next(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    public int Next(int least, int bound) => least + Next(bound - least);

    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Exponentially distributed, with a mean of 1.</summary>
    public double NextExponential() => -Math.Log(1 - NextDouble());

    private ulong NextBits()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
