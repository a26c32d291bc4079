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
    public static Corridor Of(Day day, int train)
    {
        int first = day.Railway.Timetable.FirstRow(train);
        int last = day.Railway.Timetable.LastRow(train);
        int from = first;
        while (from + 1 < last && ArrivalAt(from + 1) < day.Conditions.Now)
            from++;

        int to = from + 1;
        HashSet<int> stations = [day.Rows[from].Station, day.Rows[to].Station];
        while (to < last && stations.Add(day.Rows[to + 1].Station))
            to++;
        while (from > first && stations.Add(day.Rows[from - 1].Station))
            from--;

        var rows = Enumerable.Range(from, to - from + 1).ToList();
        int start = Math.Max(0, (day.Leaves(from) ? day.Departure[from] : day.Rows[from].Departure) - Margin);
        int end = Math.Min(start + LongestWindow, rows.Skip(1).Max(ArrivalAt) + Margin);
        return new(rows.ConvertAll(row => day.Rows[row].Station), new(start, end), "");

        // A cancelled leg is drawn where the timetable has it.
        int ArrivalAt(int row) => day.Arrives(row) ? day.Arrival[row] : day.Rows[row].Arrival;
    }
}
