using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Gtfs;

/// <summary>What the present row of stop_times.txt says.</summary>
internal sealed class StopTimeRow(Table table)
{
    private readonly int _trip = table.Column("trip_id"), _stop = table.Column("stop_id"),
        _sequence = table.Column("stop_sequence");
    private readonly int _arrival = table.Column("arrival_time"), _departure = table.Column("departure_time");
    private readonly int _pickup = table.Column("pickup_type"), _dropOff = table.Column("drop_off_type");

    private readonly int[] _onDemand = Present(
        table, "location_id", "location_group_id", "start_pickup_drop_off_window", "end_pickup_drop_off_window");

    // Neither of these columns is part of GTFS.
    private readonly int[] _tracks = Present(table, "track", "platform");

    // Millions of rows may name the same few tracks.
    private readonly Dictionary<string, string> _trackNames = [];

    public string Trip => table[_trip];

    public string Stop => table[_stop];

    /// <summary>
    /// Whether the row is of a zone or a window of time in which passengers may ask for a vehicle. Such a row is no
    /// call.
    /// </summary>
    public bool IsOnDemand => Array.Exists(_onDemand, IsFilled);

    public bool HasUnknownBoarding =>
        table.WholeNumber(_pickup) is < 0 or > 3 || table.WholeNumber(_dropOff) is < 0 or > 3;

    /// <summary>The track that the row names. It is empty if the row names none.</summary>
    private string Track
    {
        get
        {
            foreach (int column in _tracks)
            {
                if (table[column] is not "" and var track)
                    return _trackNames.TryGetValue(track, out string? known) ? known : _trackNames[track] = track;
            }

            return "";
        }
    }

    public StopTime At(Stop stop)
    {
        int comes = table.Time(_arrival);
        int goes = table.Time(_departure);
        int number = table.WholeNumber(_sequence) is >= 0 and int given
            ? given
            : throw table.Expected(_sequence, "a whole number");
        bool passes = table.WholeNumber(_pickup) == 1 && table.WholeNumber(_dropOff) == 1;
        int arrival = comes == StopTime.NoTime ? goes : comes;
        int departure = goes == StopTime.NoTime ? comes : goes;
        string track = Track;
        return new(stop, number, arrival, departure, passes, table.Line)
        {
            IsByBus = stop.IsForBuses || (track != "" && BusMarks.IsInCode(track)),
            Track = track,
        };
    }

    private static int[] Present(Table table, params string[] columns) =>
        [.. columns.Select(table.Column).Where(column => column >= 0)];

    private bool IsFilled(int column) => table[column] != "";
}
