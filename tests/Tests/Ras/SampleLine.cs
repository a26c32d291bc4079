using ClosedXML.Excel;
using RailOps.Ras;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Ras;

/// <summary>
/// The workbook of <c>samples/metro.xlsx</c>: nine stations, a junction and a depot, a train every four minutes for two
/// hours, and a crowd at Market from 07:00.
/// </summary>
internal sealed class SampleLine
{
    public const int Now = 7 * 3600;

    private const int First = 6 * 3600, Interval = 240, Trains = 30;
    private const string Id = "TRAIN_COURSE_ID", Window = "START_TIME_SECONDS END_TIME_SECONDS",
        Extended = "EXTENDED_RUN_TIME_SECONDS";
    private const string Ends = "LINK_START_NODE LINK_END_NODE";

    private static readonly string[] Eastbound =
        ["WEST", "MILL", "PARK", "JN", "HALL", "MARKET", "BRIDGE", "DOCK", "FERRY", "EAST"];
    private static readonly string[] Activities = ["PASS", "STOP"];

    public SampleLine()
    {
        Sheet("NODE", "NAME CODE EB_TRACKS WB_TRACKS LATITUDE LONGITUDE ST_EB ST_WB");
        Sheet("LINK", "START_NODE END_NODE DIRECTION DISTANCE_METERS");
        Sheet("MINIMUM_RUN_TIME", $"{Ends} START_ACTIVITY END_ACTIVITY MINIMUM_RUN_TIME_SECONDS");
        Sheet("HEADWAY", $"{Ends} START_ACTIVITY_TRAIN_FRONT END_ACTIVITY_TRAIN_FRONT START_ACTIVITY_TRAIN_BEHIND"
            + " END_ACTIVITY_TRAIN_BEHIND"
            + " MINIMUM_HEADWAY_SECONDS");
        Sheet("BASE_STATION_VALUE", "NODE DIRECTION START_TIMEBAND_SECONDS END_TIMEBAND_SECONDS BSV");
        Sheet("HALL_BRIDGE_TARGET_FREQUENCY", $"{Window} THRESHOLD_HEADWAY_SECONDS").Add([7200, 93_600, 270]);
        Sheet("TRAIN_HEADER", $"{Id} DIRECTION CATEGORY");
        Sheet("TRAIN_SCHEDULE", $"{Id} SEQ NODE ARRIVAL_SECONDS DEPARTURE_SECONDS Track Activity");
        Sheet("ROLLING_STOCK_DUTY", $"DUTY_ID SEQ START_NODE EVENT_TYPE {Id}")
            .Add(["Reserve", 1, "DEPOT", "RESERVE", null]);
        Sheet("REALIZED_SCHEDULE", $"{Id} SEQ NODE ARRIVAL_SECONDS DEPARTURE_SECONDS TRACK");
        Sheet("STATION_EXTENDED_DWELL", $"NODE {Window} {Extended}").Add(["MARKET", Now, Now + 1200, 300]);
        Sheet("EXTENDED_RUN_TIME", $"{Ends} {Window} {Extended}");
        Sheet("LATE_DEPARTURE", $"{Id} DEPARTURE_DELAY_SECONDS");
        Sheet("TRAIN_EXTENDED_DWELL", $"{Id} NODE {Extended}");
        AddLine();
        AddDuties();
    }

    /// <summary>The first row of each is its header.</summary>
    public Dictionary<string, List<object?[]>> Sheets { get; } = [];

    public List<object?[]> this[string sheet] => Sheets[sheet];

    public static SampleLine Calm()
    {
        var line = new SampleLine();
        line["STATION_EXTENDED_DWELL"].RemoveAt(1);
        return line;
    }

    public string Save(string path)
    {
        using var book = new XLWorkbook();
        foreach (var (name, rows) in Sheets)
            book.AddWorksheet(name).Cell(1, 1).InsertData(rows);
        book.Properties.Author = "";
        book.Properties.LastModifiedBy = "";
        book.SaveAs(path);
        return path;
    }

    public Incident Read()
    {
        using var files = new Scratch();
        return IncidentFile.Read(Save(files.PathOf("line.xlsx")));
    }

    private List<object?[]> Sheet(string name, string header) => Sheets[name] = [header.Split()];

    private void AddLine()
    {
        foreach (var (place, code) in Eastbound.Prepend("DEPOT").Index())
        {
            string? shared = code switch { "DEPOT" => "1,2", "WEST" or "EAST" => "1,2,3", _ => null };
            int? turns = code is "PARK" or "DOCK" ? 3 : null;
            this["NODE"]
                .Add(
                    [
                        code[0] + code[1..].ToLowerInvariant(), code, shared ?? "1", shared ?? "2", 54.5,
                        2 + (0.02 * place), turns, turns,
                    ]);
            foreach (string direction in code is "DEPOT" or "JN" ? [] : (string[])["EB", "WB"])
            {
                this["BASE_STATION_VALUE"]
                    .Add([code, direction, 0, 86_400, code is "HALL" or "MARKET" or "BRIDGE" ? 90 : 20]);
            }
        }

        foreach (var (west, east) in Eastbound.Prepend("DEPOT").Zip(Eastbound))
        {
            AddLink(west, east, "EB");
            AddLink(east, west, "WB");
        }
    }

    private void AddLink(string from, string to, string direction)
    {
        this["LINK"].Add([from, to, direction, 1300]);
        foreach (var (start, end) in Activities.SelectMany(_ => Activities, (start, end) => (start, end)))
        {
            this["MINIMUM_RUN_TIME"]
                .Add([from, to, start, end, 70 + (start == "STOP" ? 15 : 0) + (end == "STOP" ? 15 : 0)]);
            this["HEADWAY"]
                .AddRange(
                    Activities.SelectMany(
                        _ => Activities,
                        (one, other) =>
                            (object?[])
                                [
                                    from, to, start, end, one, other, end == "STOP" && other == "PASS" ? 105 : 90,
                                ]));
        }
    }

    // A round trip takes an hour, so fifteen sets make two each.
    private void AddDuties()
    {
        for (int train = 0; train < Trains; train++)
        {
            int leaves = First + (train * Interval);
            int set = train % 15;
            if (train < 15)
                AddCourse($"out{set}", set, "EB", ["DEPOT", "WEST"], leaves - 240);
            AddCourse($"E{train}", set, "EB", Eastbound, leaves);
            AddCourse($"W{train}", set, "WB", [.. Eastbound.Reverse()], leaves + 1860);
            if (train >= 15)
                AddCourse($"in{set}", set, "WB", ["WEST", "DEPOT"], leaves + 3540);
        }
    }

    private void AddCourse(string id, int set, string direction, string[] nodes, int time)
    {
        this["TRAIN_HEADER"].Add([id, direction, nodes.Length == 2 ? "EE" : "OO"]);
        this["ROLLING_STOCK_DUTY"].Add([$"Duty_{set}", this["ROLLING_STOCK_DUTY"].Count, nodes[0], "TRAIN", id]);
        bool begun = time <= Now;
        foreach (var (index, node) in nodes.Index())
        {
            int? arrival = index == 0 ? null : time += 110;
            int? departure = index == nodes.Length - 1 ? null : time += index == 0 || node == "JN" ? 0 : 45;
            int track = node is "WEST" or "EAST" ? 1 + (set % 3) : direction == "EB" ? 1 : 2;
            this["TRAIN_SCHEDULE"].Add(
                [id, index + 1, node, arrival, departure, track, node == "JN" ? "PASS" : "STOP"]);
            if (begun)
            {
                this["REALIZED_SCHEDULE"]
                    .Add(
                        [
                            id, index + 1, node, arrival <= Now ? arrival : null, departure <= Now ? departure : null,
                            null,
                        ]);
            }
        }
    }
}
