using System.Globalization;
using RailOps.Formats;

namespace RailOps.Forecasting;

/// <summary>Reads past disruptions from CSV files, one in each row.</summary>
public static class HistoryFile
{
    public const int MostRows = 200_000, MostFactors = 20;

    // A column with this share of numbers is meant to hold nothing else.
    private const double MostlyNumbers = 0.9;

    /// <exception cref="InputException">A file cannot be read or understood.</exception>
    public static History Read(IEnumerable<string> paths, Columns columns, Notation? notation = null)
    {
        var disruptions = new List<PastDisruption>();
        int count = 0;
        foreach (string path in paths)
        {
            var rows = RowsOf(path, columns, notation?.Encoding ?? TextEncoding.Unnamed, MostRows - count);
            var dates = new Dates(
                rows.SelectMany(row => (Cell[])[row.Start, row.End, row.CrewArrived, row.CauseFound]),
                notation?.DayFirst);
            var numbers = new Numbers(
                rows.SelectMany(row => (Cell[])[row.Duration, row.CrewArrived, row.CauseFound, .. row.Factors]),
                notation?.DecimalComma);
            bool[] numeric =
            [
                .. columns.Factors.Select((_, factor) =>
                    HoldsNumbers(rows.Select(row => row.Factors[factor]), numbers)),
            ];
            disruptions.AddRange(rows.Select(row => Understand(row, dates, numbers, numeric)).OfType<PastDisruption>());
            count += rows.Count;
        }

        return History.Of(disruptions, columns, count - disruptions.Count);
    }

    // A whole file is held, because its last row may be the one that tells how to read the first.
    private static List<Row> RowsOf(string path, Columns columns, TextEncoding encoding, int room)
    {
        var usual = Columns.Default;
        string[] named =
            [columns.Duration, columns.End, columns.Cause, columns.Stations, columns.CrewArrived, columns.CauseFound];
        string[] required =
        [
            columns.Start,
            .. named.Except(
                [usual.Duration, usual.End, usual.Cause, usual.Stations, usual.CrewArrived, usual.CauseFound]),
            .. columns.Factors,
            .. columns.Categories,
        ];
        var bytes = new MemoryStream(InputFile.Unpacked(InputFile.Read(path)).ToArray());
        using var table = new Table(path, bytes, encoding, Array.ConvertAll(required, Table.Heading));
        if (table.IsEmpty)
            throw new InputException(path, "it is empty");
        var places = named.Concat(required).Distinct()
            .ToDictionary(name => name, name => table.Column(Table.Heading(name)));
        if (places[columns.Duration] < 0 && places[columns.End] < 0)
        {
            throw table.Error(
                $"the header has neither '{columns.Duration}' nor '{columns.End}';"
                    + " name a column with --duration or --end");
        }

        // The column that the user chose for the length goes before the other's default.
        if (columns.End != usual.End && columns.Duration == usual.Duration)
            places[columns.Duration] = -1;
        var rows = new List<Row>();
        while (table.Next())
        {
            if (rows.Count == room)
            {
                throw table.Error(
                    $"the files hold more than {MostRows:#,0} disruptions, the most that are read;"
                        + " leave out the oldest");
            }

            rows.Add(new(
                At(columns.Start), At(columns.Duration), At(columns.End), At(columns.Cause), At(columns.Stations),
                At(columns.CrewArrived),
                At(columns.CauseFound), [.. columns.Factors.Select(At)], [.. columns.Categories.Select(At)]));
        }

        return rows;

        Cell At(string name) => Cell.Of(table, places[name], name);
    }

    private static bool HoldsNumbers(IEnumerable<Cell> column, Numbers numbers)
    {
        var filled = column.Where(cell => !cell.IsEmpty).ToList();
        var words = filled.FindAll(cell => NumberIn(cell, numbers) is null);
        if (words.Count(Numbers.HasUnit) > MostlyNumbers * filled.Count)
        {
            throw words.First(Numbers.HasUnit)
                .Error("has a unit; leave it out of the column, or for categories use --category");
        }

        return words.Count > 0 && words.Count <= (1 - MostlyNumbers) * filled.Count
            ? throw words[0].Error(
                "is no number, yes or no, as the rest of its column are; for categories use --category")
            : words.Count == 0;
    }

    private static double? NumberIn(Cell cell, Numbers numbers) =>
        numbers.Find(cell) ?? (Spelling.Number(cell.Text) is var flag and (0 or 1) ? flag : null);

    // The result is null for a disruption that has no length: it is still open, or was withdrawn at once.
    private static PastDisruption? Understand(Row row, Dates dates, Numbers numbers, bool[] numeric)
    {
        var start = dates.Read(row.Start);
        var length = row.Duration.IsEmpty ? row.End : row.Duration;
        double minutes = length.IsEmpty ? 0
            : row.Duration.IsEmpty ? (dates.Read(length) - start).TotalMinutes
            : numbers.ReadDuration(length);
        if (minutes is < 0 or > Remaining.MostMinutes)
        {
            throw length.Error(
                minutes < 0 ? "puts the end before the start" : "puts the end more than a year after the start");
        }

        if (minutes == 0)
            return null;

        var factors = row.Factors.Select((cell, factor) =>
            numeric[factor]
                ? cell with { Text = NumberIn(cell, numbers)?.ToString(CultureInfo.InvariantCulture) ?? "" }
                : cell);
        var facts = new DisruptionFacts(start.DateTime, 0)
        {
            Cause = row.Cause.IsEmpty ? null : row.Cause.Text,
            Stations = Spelling.List(row.Stations.Text),

            // A length in whole minutes may fall just short of an arrival in seconds.
            CrewArrivedMinutes = AfterStart(row.CrewArrived) is not { } arrived ? null
                : arrived < minutes + 1 ? Math.Min(arrived, minutes)
                : throw row.CrewArrived.Error("is after the end; leave it empty if no crew came in time"),
            Factors = factors.Concat(row.Categories).Where(cell => !cell.IsEmpty)
                .ToDictionary(cell => cell.Column, cell => cell.Text),
        };
        return new(facts, minutes, AfterStart(row.CauseFound) ?? 0);

        double? AfterStart(Cell cell) => cell.IsEmpty ? null
            : ((dates.Find(cell) - start)?.TotalMinutes ?? numbers.FindMinutes(cell)) switch
            {
                null => throw cell.Error("is neither a date with a time nor a number of minutes after the start"),
                < 0 => throw cell.Error("is before the start"),
                var after => after,
            };
    }

    private sealed record Row(
        Cell Start, Cell Duration, Cell End, Cell Cause, Cell Stations, Cell CrewArrived, Cell CauseFound,
        Cell[] Factors, Cell[] Categories);
}
