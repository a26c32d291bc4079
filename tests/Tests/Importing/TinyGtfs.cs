using System.IO.Compression;
using System.Text;
using RailOps.Importing;
using RailOps.Importing.Evidence;
using RailOps.Importing.Gtfs;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Importing;

/// <summary>
/// A feed in a folder: a stopping train from Ash to Dock and back, and an express. Only Bjørk has platforms.
/// </summary>
internal sealed class TinyGtfs : IDisposable
{
    public const string Times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n";

    public static readonly DateOnly Monday = new(2030, 6, 3);

    private readonly Scratch _scratch = new();

    public Dictionary<string, string> Files { get; } =
        new()
        {
            ["agency"] = "agency_id,agency_name,agency_timezone\nN,North Rail,Europe/Oslo\n",
            ["routes"] = "route_id,agency_id,route_short_name,route_type\nR,N,Local,2\nX,N,Express,2\n",
            ["calendar"] =
                "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
                + "all,1,1,1,1,1,1,1,20300101,20301231\n",
            ["stops"] =
                "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code\n"
                + "A,Ash,60,10.0,,,\nB1,Bjørk,60,10.1,0,B,1\nB2,Bjørk,60,10.1,0,B,2\nB,Bjørk,60,10.1,1,,\nC,Cedar,60,"
                + "10.2,,,\n"
                + "D,Dock,60,10.3,,,\n",
            ["trips"] =
                "route_id,service_id,trip_id,trip_short_name,block_id\nR,all,out,2A01,\nR,all,back,2A02,\nX,all,fast,"
                    + "1X01,\n",
            ["stop_times"] =
                Times
                + Trip("out", "A 8:00", "B1 8:10 8:11", "C 8:20", "D 8:30")
                + Trip("back", "D 8:40", "C 8:50", "B2 9:00 9:01", "A 9:10")
                + Trip("fast", "A 9:00", "D 9:21"),
        };

    public Encoding Encoding { get; set; } = new UTF8Encoding(false);

    /// <summary>Each call is its stop and one or two times. They are numbered 10, 20 and so on.</summary>
    public static string Trip(string id, params string[] calls) =>
        string.Concat(
            calls
                .Select(call => call.Split(' '))
                .Select(
                    (call, index) =>
                        $"{id},{Time(call.ElementAtOrDefault(1))},{Time(call.Skip(1).LastOrDefault())},{call[0]},"
                            + $"{10 * (index + 1)}\n"));

    /// <summary>Each call as its station and times, in brackets if it is passed.</summary>
    public static string Calls(Train train) =>
        string.Join(
            ", ",
            train.Calls.Select(call =>
                $"{call.Station}"
                    + $" {string.Join('-', new[] { call.Arrival, call.Departure }.OfType<ServiceTime>().Distinct())}"
                        is var text
                && call.Passes
                    ? $"({text})"
                    : text));

    public string PathOf(string name) => _scratch.PathOf(name);

    public string Save(string text, string name) => _scratch.Save(text, name);

    public string Save(byte[] bytes, string name) => _scratch.Save(bytes, name);

    public TinyGtfs With(string table, string old, string replacement)
    {
        Assert.Contains(old, Files[table], StringComparison.Ordinal);
        Files[table] = Files[table].Replace(old, replacement, StringComparison.Ordinal);
        return this;
    }

    public TinyGtfs Add(string table, string rows)
    {
        Files[table] = Files.GetValueOrDefault(table) + rows;
        return this;
    }

    /// <summary>Sets a column, which is added if need be, in the rows that have all of these values.</summary>
    public TinyGtfs Set(string table, string column, string value, params string[] having)
    {
        var rows = Files[table].TrimEnd('\n').Split('\n').Select(row => row.Split(',').ToList()).ToList();
        if (!rows[0].Contains(column))
            rows[0].Add(column);
        var chosen = rows.FindAll(row => having.All(row.Contains));
        Assert.NotEmpty(chosen);
        foreach (var row in chosen)
        {
            row.AddRange(Enumerable.Repeat("", rows[0].Count - row.Count));
            row[rows[0].IndexOf(column)] = value;
        }

        Files[table] = string.Concat(rows.Select(row => $"{string.Join(',', row)}\n"));
        return this;
    }

    public TinyGtfs Run(string id, params string[] calls) =>
        Add("trips", $"R,all,{id},,\n").Add("stop_times", Trip(id, calls));

    public string Folder()
    {
        string folder = Directory.CreateDirectory(PathOf("feed")).FullName;
        foreach (var (table, text) in Files)
            File.WriteAllText(Path.Join(folder, $"{table}.txt"), text, Encoding);
        return folder;
    }

    /// <param name="paths">Gives the entries for a table's file name.</param>
    public string Zip(Func<string, string[]> paths)
    {
        using var zip = ZipFile.Open(PathOf("feed.zip"), ZipArchiveMode.Create);
        foreach (var (table, text) in Files)
        {
            foreach (string path in paths($"{table}.txt"))
            {
                using var entry = zip.CreateEntry(path).Open();
                entry.Write(path.Contains("._", StringComparison.Ordinal) ? [0, 5, 22, 7] : Encoding.GetBytes(text));
            }
        }

        return PathOf("feed.zip");
    }

    public GtfsImport Read(RouteFilter? filter = null, params IFactSource[] sources) =>
        new(Folder(), new() { Filter = filter ?? RouteFilter.Usual, Sources = sources });

    public Railway Import(string? overrides = null, DateOnly? date = null)
    {
        if (overrides is not null)
            Save(overrides, "feed.overrides.json");
        return Read().Require(date ?? Monday).Railway;
    }

    public void Dispose() => _scratch.Dispose();

    private static string Time(string? time) => time is null ? "" : $"{time}:00";
}
