using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>A list as people type it in an option or a setting, with commas between its items.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CommaList
{
    /// <summary>The items, without the spaces around them and without empty ones.</summary>
    public static string[] Split(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
}
