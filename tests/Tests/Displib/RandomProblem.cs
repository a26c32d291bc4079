using RailOps.Displib;
using RailOps.Synthetic;

namespace RailOps.Tests.Displib;

/// <summary>
/// Small problems with all that the format allows. Every train may wait outside, so each has a solution.
/// </summary>
internal static class RandomProblem
{
    public static Problem Of(int seed, int trains, int operations)
    {
        var random = RandomDraws.Seeded(seed);
        TrainOperation[][] all = [.. Enumerable.Range(0, trains).Select(_ => Train(random.Between(2, operations)))];
        return new(all, [
            .. from train in Enumerable.Range(0, trains)
               from operation in (int[])
                   [
                       all[train].Length - 1, random.Next(all[train].Length), random.Next(all[train].Length),
                   ]
               select new DelayCost(
                   train, operation, random.Next(20), random.Chance(0.4) ? random.Next(9) : 0, random.Next(3))]);

        TrainOperation[] Train(int count)
        {
            HashSet<int>[] next = [.. Enumerable.Range(0, count).Select(_ => new HashSet<int>())];
            for (int index = 1; index < count; index++)
                next[random.Next(Math.Max(0, index - 3), index)].Add(index);
            foreach (var (index, set) in next.Index().SkipLast(1)
                .Where(one => one.Item.Count == 0 || random.Chance(0.3)))
            {
                set.Add(random.Next(index + 1, Math.Min(count, index + 4)));
            }

            return [.. next.Select((set, index) => new TrainOperation(
                random.Chance(0.3) ? random.Next(12) : 0,
                null,
                random.Next(6),
                [.. Enumerable.Range(0, index == count - 1 ? 0 : random.Next(3)).Select(_ => Usage())],
                [.. set]))];
        }

        Usage Usage() => new($"r{random.Next(4)}", random.Chance(0.4) ? random.Next(4) : 0);
    }
}
