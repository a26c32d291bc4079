namespace RailOps.Formats;

/// <summary>A number in a file, and the property of a record that it stands for.</summary>
internal sealed record NumberKey<T>(string Name, Func<T, double> Get, Func<T, Node, T> Set);

internal static class NumberKeys
{
    /// <summary>The value with those of the numbers that the object gives.</summary>
    public static T Read<T>(this NumberKey<T>[] keys, in Fields fields, T value)
    {
        foreach (var key in keys)
        {
            if (fields.Optional(key.Name) is { } node)
                value = key.Set(value, node);
        }

        return value;
    }
}
