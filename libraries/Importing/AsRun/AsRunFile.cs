using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;

namespace RailOps.Importing.AsRun;

/// <summary>A table of actual times, with a row for each arrival or departure that was seen.</summary>
public static class AsRunFile
{
    /// <exception cref="InputException">The file cannot be read, or a row makes no sense.</exception>
    public static List<ActualTime> Read(string path)
    {
        var bytes = new MemoryStream(InputFile.Unpacked(InputFile.Read(path)).ToArray());
        using var table = new Table(path, bytes, "trip_id", "date", "stop_id", "event", "time");
        if (table.IsEmpty)
            throw new InputException(path, "it is empty");
        int date = table.Column("date");
        int train = table.Column("trip_id");
        int stop = table.Column("stop_id");
        int kind = table.Column("event");
        int time = table.Column("time");

        // Millions of rows name the same few thousand trains and stops.
        var names = new Dictionary<string, string>();
        List<ActualTime> times = [];
        while (table.Next())
        {
            var read = new ActualTime(table.Date(date), Name(train), Name(stop), KindIn(table, kind), table.Time(time));
            if (read.Seconds >= 0)
                times.Add(read);
        }

        return times;

        string Name(int column)
        {
            string name = table.Text(column);
            return names.TryAdd(name, name) ? name : names[name];
        }
    }

    private static EventKind KindIn(Table table, int column) => table[column].ToUpperInvariant() switch
    {
        "ARRIVAL" or "ARR" or "A" => EventKind.Arrival,
        "DEPARTURE" or "DEP" or "D" => EventKind.Departure,
        _ => throw table.Expected(column, "'arrival' or 'departure'"),
    };
}
