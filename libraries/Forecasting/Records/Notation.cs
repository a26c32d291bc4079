using RailOps.Formats;

namespace RailOps.Forecasting;

/// <summary>
/// How a file writes what can be read in two ways. Null leaves it to the file's other values to tell.
/// </summary>
public sealed record Notation(bool? DayFirst = null, bool? DecimalComma = null)
{
    public TextEncoding Encoding { get; init; } = TextEncoding.Unnamed;
}
