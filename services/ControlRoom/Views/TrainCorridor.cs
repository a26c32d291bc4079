using RailOps.Model;
using RailOps.Reporting.Figures;

namespace RailOps.ControlRoom.Views;

/// <summary>The stations and the hours of a train's own diagram.</summary>
internal static class TrainCorridor
{
    private const int Margin = 10 * 60, LongestWindow = 24 * 3600;

    /// <summary>
    /// A diagram has each station once, so of a train that comes back to one it shows the part where the train is now.
    /// </summary>
    public static Corridor Of(Day day, TrainIndex train)
    {
        var first = day.Railway.Timetable.FirstRow(train);
        var last = day.Railway.Timetable.LastRow(train);
        var from = first;
        while (from.Next < last && ArrivalAt(from.Next) < day.Conditions.Now)
            from++;

        var to = from.Next;
        HashSet<StationIndex> stations = [day.Rows[from].Station, day.Rows[to].Station];
        while (to < last && stations.Add(day.Rows[to.Next].Station))
            to++;
        while (from > first && stations.Add(day.Rows[from.Previous].Station))
            from--;

        var rows = CallIndex.Range(from, to - from + 1).ToList();
        int start = Math.Max(0, (day.Leaves(from) ? day.Departure[from] : day.Rows[from].Departure) - Margin);
        int end = Math.Min(start + LongestWindow, rows.Skip(1).Max(ArrivalAt) + Margin);
        return new(rows.ConvertAll(row => day.Rows[row].Station), new(start, end), "");

        // A cancelled leg is drawn where the timetable has it.
        int ArrivalAt(CallIndex row) => day.Arrives(row) ? day.Arrival[row] : day.Rows[row].Arrival;
    }
}
