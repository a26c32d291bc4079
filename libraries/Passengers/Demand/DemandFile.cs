using System.Globalization;
using System.Text.RegularExpressions;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>Reads a table with the columns from, to and passengers, and perhaps start and end.</summary>
public static partial class DemandFile
{
    private const int MostRows = 5_000_000, MostPassengers = 10_000_000;

    /// <param name="shift">Seconds by which the railway's times lie after the table's.</param>
    /// <exception cref="InputException">It cannot be read, or does not fit the railway.</exception>
    public static Demand Read(Document file, Railway railway, int shift = 0)
    {
        using var table =
            new Table(file.Name, new MemoryStream(InputFile.Unpacked(file).ToArray()), "passengers", "from", "to");
        var names = Names.Of(railway.Stations);
        var allDay = TimeOfDay.AsTrainsRun(railway);
        var periods = new Dictionary<(int, int), TimeOfDay>();
        var from = table.Column("from");
        var to = table.Column("to");
        var count = table.Column("passengers");
        var start = table.Column("start");
        var end = table.Column("end");
        List<Flow>[] flows = [.. railway.Stations.Select(_ => new List<Flow>())];
        for (int rows = 1; table.Next(); rows++)
        {
            if (rows > MostRows)
                throw table.Error($"there are more than {MostRows:#,0} rows, the most that are read");
            var origin = Station(from);
            var destination = Station(to);
            var passengers = Passengers();
            var when = When();
            if (origin != destination && passengers > 0)
                flows[destination].Add(new Flow(origin, passengers, when));
        }

        return flows.Any(some => some.Count > 0)
            ? new Demand([.. flows.Select(some => some.OrderBy(flow => flow.From).ToList())], IsEstimate: false)
            : throw new InputException(file.Name, "it has no passengers between two stations");

        StationIndex Station(int column) =>
            railway.Network.Find(names.Find(table.Text(column)) ?? throw table.Error(names.Explain(table[column])), "");

        double Passengers() => Grouped().IsMatch(table[count])
            ? throw table.Error(
                $"passengers: {Names.Quote(table[count])} could be thousands or a fraction;"
                    + " write thousands without a mark")
            : table.Number(count) is >= 0 and <= MostPassengers and double number ? number
            : throw table.Expected(count, $"a number from 0 to {MostPassengers}");

        TimeOfDay When()
        {
            if (table[start] == "" && table[end] == "")
                return allDay;
            var begins = shift + Time(start);
            var ends = shift + Time(end);
            ends += ends < begins ? 24 * 3600 : 0;
            return ends <= begins ? throw table.Error("end must come after start")
                : periods.TryGetValue((begins, ends), out var known) ? known
                : periods[(begins, ends)] = TimeOfDay.Evenly(begins, ends);
        }

        int Time(int column) => table[column] == "" ? throw table.Error("give both start and end, or neither")
            : ServiceTime.TryParse(table[column], out var time) && time.Seconds <= Limits.Duration ? time.Seconds
            : table[column].EndsWith("m", StringComparison.OrdinalIgnoreCase)
                && TimeOnly.TryParse(table[column], CultureInfo.InvariantCulture, out var clock)
                ? (int)clock.ToTimeSpan().TotalSeconds
            : throw table.Expected(column, "a time such as 7:30");
    }

    [GeneratedRegex(@"^[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Grouped();
}
