namespace RailOps.Operations;

public static class Lists
{
    /// <summary>Returns how many have gone.</summary>
    public static int RemoveWhere<T>(this IList<T> items, Func<T, bool> goes)
    {
        int before = items.Count;
        for (int index = before - 1; index >= 0; index--)
        {
            if (goes(items[index]))
                items.RemoveAt(index);
        }

        return before - items.Count;
    }
}
