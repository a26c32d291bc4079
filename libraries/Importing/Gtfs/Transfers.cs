using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Gtfs;

/// <summary>
/// What transfers.txt says of units: the linked trips of its types 4 and 5, and the trips between which passengers
/// change. Its other rows are only counted.
/// </summary>
internal sealed class Transfers
{
    public Transfers(GtfsFiles files, List<Trip> trips, Warnings warnings, Warnings notUsed)
    {
        using var table = files.Open("transfers", "transfer_type");
        if (table is null)
            return;
        var type = table.Column("transfer_type");
        var fromTrip = table.Column("from_trip_id");
        var toTrip = table.Column("to_trip_id");
        var fromStop = table.Column("from_stop_id");
        var toStop = table.Column("to_stop_id");
        var byId = trips.ToDictionary(trip => trip.Id);
        Dictionary<(string From, string To), TripLink> links = [];
        while (table.Next())
        {
            if (table.WholeNumber(type) is not (4 or 5))
            {
                notUsed.Add(table, Describe(table.WholeNumber(type) ?? 0));
                if (byId.TryGetValue(table[fromTrip], out var left) && byId.TryGetValue(table[toTrip], out var boarded))
                    Connections.Add((left, boarded));
                continue;
            }

            string pair = $"{table[fromTrip]} to {table[toTrip]}";
            if (!byId.TryGetValue(table[fromTrip], out var from) || !byId.TryGetValue(table[toTrip], out var to))
            {
                notUsed.Add(table, "linked trips that are not both trains of this import", pair);
                continue;
            }

            string? obstacle = Obstacle(from, to, table[fromStop], table[toStop]);
            if (links.TryAdd((from.Id, to.Id), new TripLink(from, to, obstacle is null)) && obstacle is not null)
                warnings.Add(table, $"linked trips are planned with a unit each, as {obstacle}", pair);
        }

        Links.AddRange(links.Values);
    }

    public List<TripLink> Links { get; } = [];

    public List<(Trip From, Trip To)> Connections { get; } = [];

    private static string Describe(int type) => type switch
    {
        0 => "a recommended place to change (transfer_type 0)",
        1 => "a timed transfer (transfer_type 1), for which no train is held unless it is pinned",
        2 => "a least time to change (transfer_type 2)",
        3 => "a place where nobody can change (transfer_type 3)",
        _ => "a transfer_type that GTFS does not define",
    };

    private static string? Obstacle(Trip from, Trip to, string fromStop, string toStop)
    {
        var end = from.Times[^1];
        var start = to.Times[0];
        if (end.Stop.Station != start.Stop.Station || IsElsewhere(from, fromStop, end)
            || IsElsewhere(to, toStop, start))
        {
            return "they do not meet where the one ends and the other starts";
        }

        bool areTimed = from.Frequencies is [] && to.Frequencies is [];
        return areTimed && start.Departure < end.Arrival
            ? "the second leaves first, and so on the next service day"
            : null;
    }

    private static bool IsElsewhere(Trip trip, string stop, StopTime end) =>
        trip.Times.Exists(time => time.Stop.Id == stop && time.Stop.Station != end.Stop.Station);
}
