namespace RailOps.Charts.Drawing;

/// <summary>
/// The part of the service day that a chart shows. All times in charts are seconds from the start of that day.
/// </summary>
public readonly record struct TimeWindow(int Start, int End)
{
    public bool Overlaps(int start, int end) => start <= End && end >= Start;
}
