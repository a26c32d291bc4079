using RailOps.Formats;

namespace RailOps.Ras;

/// <summary>Reads the nodes and links, with their prices and the incidents at them.</summary>
internal sealed class LineSheets
{
    private const string Start = "start_time_seconds", End = "end_time_seconds", From = "link_start_node",
        To = "link_end_node";
    private const string Extended = "extended_run_time_seconds";
    private const int MostTracks = 64;

    public LineSheets(Workbook book, string path)
    {
        foreach (var row in book.Rows("NODE", "code", "eb_tracks", "wb_tracks"))
            AddNode(row);
        foreach (var row in book.Rows("LINK", "start_node", "end_node", "direction"))
            AddLink(row);
        ReadTimes(book);
        foreach (var row in book.Rows(
            "BASE_STATION_VALUE", "node", "direction", "start_timeband_seconds", "end_timeband_seconds", "bsv"))
        {
            NodeOf(row).Values.Add(
                (row.Direction(), BandOf(row, "bsv", "start_timeband_seconds", "end_timeband_seconds")));
        }

        foreach (var row in book.OptionalRows("STATION_EXTENDED_DWELL", "node", Start, End, Extended))
            NodeOf(row).LongDwells.Add(BandOf(row, Extended));
        foreach (var row in book.OptionalRows("EXTENDED_RUN_TIME", From, To, Start, End, Extended))
            LinkOf(row).SlowRuns.Add(BandOf(row, Extended) with { Until = row.Required(End) - 1 });
        ReadFrequency(book, path);
    }

    public Dictionary<string, TimingPoint> Nodes { get; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<(TimingPoint From, TimingPoint To), LineLink> Links { get; } = [];

    public List<Band> Frequency { get; } = [];

    public TimingPoint NodeOf(Row row, string column = "node") => row.Find(column, "node", Nodes);

    public static void AddTrack(Row row, TimingPoint node, Direction direction, string track)
    {
        if (!node.Tracks.Contains((direction, track)))
        {
            node.Tracks.Add(
                node.Tracks.Count < MostTracks
                    ? (direction, track)
                    : throw row.Error($"{node.Code} has over {MostTracks} tracks"));
        }
    }

    private static Band BandOf(Row row, string value, string start = Start, string end = End) =>
        row.Required(start) <= row.Required(end)
            ? new(row.Required(start), row.Required(end), row.Required(value))
            : throw row.Error($"{end} is before {start}");

    private static int MannerOf(Row row, string train = "") =>
        LineLink.Manner(row.Stops($"start_activity{train}"), row.Stops($"end_activity{train}"));

    private void AddNode(Row row)
    {
        string code = row.Text("code");
        var node = new TimingPoint(code)
        {
            Name = row["name"] is "" ? code : row["name"],
            Latitude = row.Number("latitude"),
            Longitude = row.Number("longitude"),
        };
        foreach (var (direction, side) in ((Direction, string)[])[(Direction.East, "eb"), (Direction.West, "wb")])
        {
            // A spreadsheet with a decimal comma makes the number 3.4 of the list 3,4.
            foreach (string track in row[$"{side}_tracks"]
                .Split([',', '.', ';', ' '], StringSplitOptions.RemoveEmptyEntries))
            {
                AddTrack(row, node, direction, track);
            }

            if (row[$"st_{side}"] is not ("" or "0"))
                node.ShortTurns.Add(direction);
            node.HasSiding |= row[$"st_{side}"].Equals("SA", StringComparison.OrdinalIgnoreCase);
        }

        if (!Nodes.TryAdd(code, node))
            throw row.Error($"node {Names.Quote(code)} is listed twice");
    }

    private void AddLink(Row row)
    {
        var link = new LineLink(NodeOf(row, "start_node"), NodeOf(row, "end_node"))
        {
            Direction = row["direction"].Equals("BOTH", StringComparison.OrdinalIgnoreCase) ? null : row.Direction(),
            Metres = row.Number("distance_meters"),
        };
        if (link.From == link.To || !Links.TryAdd((link.From, link.To), link))
            throw row.Error($"the link from {link.From.Code} to {link.To.Code} is listed twice, or leads nowhere");
    }

    private LineLink LinkOf(Row row) =>
        Links.GetValueOrDefault((NodeOf(row, From), NodeOf(row, To)))
            ?? throw row.Error($"there is no link from {row[From]} to {row[To]}");

    private void ReadTimes(Workbook book)
    {
        const string Front = "_train_front", Behind = "_train_behind", Run = "minimum_run_time_seconds",
            Gap = "minimum_headway_seconds";
        foreach (var row in book.Rows("MINIMUM_RUN_TIME", From, To, "start_activity", "end_activity", Run))
            LinkOf(row).Runs[MannerOf(row)] = row.Required(Run);
        string[] activities =
        [
            .. from train in (string[])[Front, Behind] from end in (string[])["start", "end"]
               select $"{end}_activity{train}",
        ];
        foreach (var row in book.Rows("HEADWAY", [From, To, Gap, .. activities]))
            LinkOf(row).Headways[MannerOf(row, Front), MannerOf(row, Behind)] = row.Required(Gap);
    }

    // Only the sheet's name says where the frequency counts: at the first node westbound, and at the second eastbound.
    private void ReadFrequency(Workbook book, string path)
    {
        const string Ending = "_TARGET_FREQUENCY", Threshold = "threshold_headway_seconds";
        string sheet = book.Sheets.FirstOrDefault(name => name.EndsWith(Ending, StringComparison.Ordinal)) ?? "";
        if (sheet.Split('_') is not [var west, var east, _, _]
            || !Nodes.TryGetValue(west, out var one)
            || !Nodes.TryGetValue(east, out var other))
        {
            throw new InputException(path, $"there is no sheet named after two nodes, such as PADTLL_WCHAPXR{Ending}");
        }

        one.Measured = Direction.West;
        other.Measured = Direction.East;
        Frequency.AddRange(
            book.Rows(sheet, Start, End, Threshold).Select(row => BandOf(row, Threshold)).OrderBy(band => band.From));
        Frequency[0] = Frequency is []
            ? throw new InputException(path, $"the sheet {sheet} is empty")
            : Frequency[0] with { From = 0 };
    }
}
