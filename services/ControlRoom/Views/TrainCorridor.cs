using RailOps.Model;
using RailOps.Reporting;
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
        var way = day.WayOf(train);
        int from = 0;
        while (from + 2 < way.Count && ArrivalAt(way[from + 1]) < day.Conditions.Now)
            from++;

        int to = from + 1;
        HashSet<StationIndex> stations = [StationAt(from), StationAt(to)];
        while (to + 1 < way.Count && stations.Add(StationAt(to + 1)))
            to++;
        while (from > 0 && stations.Add(StationAt(from - 1)))
            from--;

        var rows = way[from..(to + 1)];
        int start = Math.Max(0, DepartureAt(rows[0]) - Margin);
        int end = Math.Min(start + LongestWindow, rows.Skip(1).Max(ArrivalAt) + Margin);
        return new(rows.ConvertAll(row => day.Rows[row].Station), new(start, end), "");

        StationIndex StationAt(int call) => day.Rows[way[call]].Station;

        // A cancelled leg is drawn where the timetable has it.
        int ArrivalAt(CallIndex row) =>
            day.ArrivalRow(row) is var made && day.Arrives(made) ? day.Arrival[made] : day.Rows[row].Arrival;

        int DepartureAt(CallIndex row) =>
            day.DepartureRow(row) is var made && day.Leaves(made) ? day.Departure[made] : day.Rows[row].Departure;
    }
}
