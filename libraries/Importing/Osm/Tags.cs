using OsmSharp.Tags;

namespace RailOps.Importing.Osm;

internal static class Tags
{
    /// <summary>A tag's value without padding, or null if it is missing or blank.</summary>
    public static string? Value(this TagsCollectionBase? tags, string key) =>
        tags is not null && tags.TryGetValue(key, out string value) && !string.IsNullOrWhiteSpace(value)
            ? value.Trim()
            : null;
}
