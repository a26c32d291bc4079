using System.Text.RegularExpressions;

namespace RailOps.Feeds;

/// <summary>Kinds of vehicle, in the words that an import gives to a train's category.</summary>
internal static partial class Modes
{
    public const string Rail = "rail", Metro = "metro", Tram = "tram", Bus = "bus";

    /// <summary>Anything else that uses no track of this railway, such as a ferry.</summary>
    public const string Other = "other";

    // The order matters: a "railReplacementBus" is a bus.
    private static readonly (string Word, string Mode)[] Words =
    [
        ("bus", Bus), ("coach", Bus), ("tram", Tram), ("metro", Metro), ("underground", Metro), ("rail", Rail),
        ("train", Rail),
        ("taxi", Other), ("ferry", Other), ("water", Other), ("air", Other), ("funicular", Other), ("telecabin", Other),
    ];

    /// <summary>The mode that the text names, or null if it names none that is known.</summary>
    public static string? Of(string? text) =>
        Array.Find(Words, known => text?.Contains(known.Word, StringComparison.OrdinalIgnoreCase) == true).Mode;

    /// <summary>
    /// Whether a free text, such as a category, names a bus. "business" and "Cottbus" do not, but "railReplacementBus"
    /// does.
    /// </summary>
    public static bool NamesABus(string? text) => text is not null && BusWord().IsMatch(text);

    [GeneratedRegex("((?<![A-Za-z])(?i:bus)|Bus)s?(?![A-Za-z])")]
    private static partial Regex BusWord();
}
