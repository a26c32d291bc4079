using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>Reads unit diagrams from a table that has a row for each train of each unit.</summary>
internal static class DiagramTable
{
    private const int MostRows = 1_000_000;

    public static List<UnitDiagram> Read(Document file, TripNames trains, Warnings warnings)
    {
        using var table =
            new Table(file.Name, new MemoryStream(InputFile.Unpacked(file).ToArray()), "diagram", "train");
        if (table.IsEmpty)
            throw new InputException(file.Name, "the file is empty");
        int nameColumn = table.Column("diagram");
        int trainColumn = table.Column("train");
        int daysColumn = table.Column("days");
        int stockColumn = table.Column("stock");
        int lengthColumn = table.Column("length");
        OrderedDictionary<(string Name, string Days), UnitDiagram> diagrams = [];
        UnitDiagram? diagram = null;
        for (int rows = 1; table.Next(); rows++)
        {
            if (rows > MostRows)
                throw table.Error($"there are more than {MostRows:#,0} rows, the most that are read");

            // People name a diagram and its days on its first row only, and merged cells are saved that way too.
            string name = table[nameColumn] == "" && diagram is not null ? diagram.Name : table.Text(nameColumn);
            var days = table[daysColumn] == "" && name == diagram?.Name
                ? diagram.Days
                : Weekdays.Parse(table[daysColumn]) ?? throw table.Expected(daysColumn, Weekdays.Wanted);
            var key = (name, string.Join(' ', days.Order()));
            if (!diagrams.TryGetValue(key, out diagram))
                diagrams[key] = diagram = new(name, days);
            AddUnit(table, stockColumn, lengthColumn, diagram);
            AddTrain(table, table[trainColumn], diagram, trains, warnings);
        }

        if (string.Join(", ", table.UnreadColumns) is not "" and var unread)
            warnings.Add(file.Name, 0, "columns other than diagram, train, days, stock and length are ignored", unread);
        return [.. diagrams.Values];
    }

    private static void AddUnit(Table table, int stockColumn, int lengthColumn, UnitDiagram diagram)
    {
        string? stock = table[stockColumn] == "" ? diagram.Stock : table[stockColumn];
        int? length = table.WholeNumber(lengthColumn) ?? diagram.Length;
        if (length is < 1 or > Limits.Length)
            throw table.Expected(lengthColumn, $"from 1 to {Limits.Length:#,0} metres");
        if ((diagram.Stock ?? stock) != stock || (diagram.Length ?? length) != length)
            throw table.Error($"diagram {Names.Quote(diagram.Name)} has another stock or length on an earlier row");
        diagram.Stock = stock;
        diagram.Length = length;
    }

    private static void AddTrain(Table table, string train, UnitDiagram diagram, TripNames trains, Warnings warnings)
    {
        string file = table.Name;
        int line = table.Line;
        if (train == "")
            return;

        // Spreadsheets turn train 3501 into 3501.0.
        string plain = Table.NumberIn(train) is { } number && double.IsInteger(number) ? $"{number:0}" : train;
        if ((trains.Find(train, Error) ?? trains.Find(plain, Error)) is { } named)
            diagram.Trains.Add(named);
        else
            warnings.Add(table, "a row is skipped, as the timetable has no such train", train);

        InputException Error(string cause) => new(file, line, cause);
    }
}
