namespace RailOps.Model;

/// <summary>
/// Numbered items, such as legs or stays, grouped by the track or platform they use and in order of time within it.
/// </summary>
internal static class ResourceOrder
{
    /// <summary>The resource of an item that uses none. It is left out.</summary>
    public const int Unused = -1;

    public static int[] Of(int[] resourceOf, int[] timeOf, int resources)
    {
        // Counting into groups first leaves many short sorts in place of one long one.
        int[] next = new int[resources + 1];
        foreach (int resource in resourceOf)
        {
            if (resource != Unused)
                next[resource + 1]++;
        }

        for (int resource = 0; resource < resources; resource++)
            next[resource + 1] += next[resource];

        int[] items = new int[next[resources]];
        int[] times = new int[items.Length];
        for (int item = 0; item < resourceOf.Length; item++)
        {
            if (resourceOf[item] == Unused)
                continue;
            int place = next[resourceOf[item]]++;
            items[place] = item;
            times[place] = timeOf[item];
        }

        for (int resource = 0, start = 0; resource < resources; start = next[resource++])
            Array.Sort(times, items, start, next[resource] - start);
        return items;
    }
}
