using System.IO.Compression;
using System.Text;
using RailOps.Displib;
using RailOps.Feeds;
using RailOps.Forecasting;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Importing.AsRun;
using RailOps.Learning;
using RailOps.Passengers;
using RailOps.Ras;
using RailOps.Storage;
using RailOps.Tests.Checking;
using RailOps.Tests.Displib;
using RailOps.Tests.Forecasting;
using RailOps.Tests.Formats;
using RailOps.Tests.Importing;
using RailOps.Tests.Learning;
using RailOps.Tests.Ras;

namespace RailOps.Tests.Fuzzing;

/// <summary>What a reader lets through is also put to its first use, which must not crash either.</summary>
public sealed class FileTests : IDisposable
{
    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_railway() =>
        Fuzzer.Run(Tiny.RailwayText, 600, bytes => Checker.Check(RailwayFile.Read(Named(bytes)), new(default), new()));

    [Fact]
    public void A_railway_in_detail() =>
        Fuzzer.Run(Sample("nijmegen-oss/railway.json"), 60, bytes =>
            Checker.Check(RailwayFile.Read(Named(bytes)), new(default), new()));

    [Fact]
    public void A_map_as_XML_and_as_PBF()
    {
        using var feed = new TinyGtfs();
        string folder = feed.Folder();
        string xml = new TinyMap()
            .Way("maxspeed=80,tracks=1,electrified=no", (-200, 0), (5400, 0), (5560, 0), (5700, 0), (17_000, 0))
            .Way("service=siding", (5400, 0), (5450, 5), (5650, 5), (5700, 0))
            .Way("railway=platform,ref=1", (5500, -3), (5600, -3)).Around("railway=platform")
            .Node(5560, 0, "railway=stop,ref=1").ToString();
        Fuzzer.Run(xml, 100, Import);
        Fuzzer.Run(MapFileTests.Pbf(xml), 30, Import);

        void Import(byte[] map) => new GtfsImport(folder, new() { Tracks = _files.Save(map) }).On(TinyGtfs.Monday);
    }

    [Fact]
    public void A_table_of_actual_times()
    {
        string table = RunDays.Table(RunDays.Times(Tiny.Railway, days: 2, (day, _, _, _) => 200 * day));
        Fuzzer.Run(table, 150, bytes => LearnedRailway
            .From([new ActualDay(RunDays.First, Tiny.Railway, AsRunFile.Read(_files.Save(bytes)))])
            .ApplyTo(Tiny.Railway));
    }

    [Fact]
    public void A_scenario() => Fuzzer.Run(
        Tiny.ScenarioText.With("\"costs\": {", """
            "frequency": [{ "station": "b", "from": "a", "start": "7:00", "end": "10:00", "gap": 300, "cost": 2.5 }],
            "skippedStops": [{ "station": "b", "cost": 300 }], "wrongDepot": 5000, "costs": {
            """),
        600,
        bytes => Checker.Check(Tiny.Railway, ScenarioFile.Read(Named(bytes), Tiny.Railway), new()));

    [Fact]
    public void A_scenario_with_pins()
    {
        var railway = RailwayFile.Read(Named(Sample("railway.json")));
        Fuzzer.Run(Sample("scenarios/overruled.json"), 200, bytes =>
            Checker.Check(railway, ScenarioFile.Read(Named(bytes), railway), new()));
    }

    [Fact]
    public void A_plan()
    {
        var scenario = Tiny.ReadScenario(Tiny.ScenarioText);
        Fuzzer.Run(Tiny.PlanText, 600, bytes =>
            Checker.Check(Tiny.Railway, scenario, PlanFile.Read(_files.Save(bytes), Tiny.Railway)));
    }

    [Fact]
    public void A_compressed_file() =>
        Fuzzer.Run(OutputFile.Packed(file => file.Write(Encoding.UTF8.GetBytes(Tiny.RailwayText))), 200, bytes =>
            RailwayFile.Read(_files.Save(bytes, "a.gz")));

    [Theory]
    [InlineData("agency")]
    [InlineData("routes")]
    [InlineData("calendar")]
    [InlineData("calendar_dates")]
    [InlineData("frequencies")]
    [InlineData("stops")]
    [InlineData("trips")]
    [InlineData("stop_times")]
    public void A_table_of_GTFS(string table)
    {
        using var feed = new TinyGtfs()
            .Add("calendar_dates", "service_id,date,exception_type\nall,20300604,2\n")
            .Add("frequencies", "trip_id,start_time,end_time,headway_secs\nfast,10:00:00,12:00:00,3600\n");
        string folder = feed.Folder();
        Fuzzer.Run(feed.Files[table], 80, bytes =>
        {
            File.WriteAllBytes(Path.Join(folder, $"{table}.txt"), bytes);
            Import(folder);
        });
    }

    [Fact]
    public void A_zip_of_GTFS()
    {
        using var feed = new TinyGtfs();
        Fuzzer.Run(File.ReadAllBytes(feed.Zip(name => [name])), 200, bytes => Import(_files.Save(bytes, "feed.zip")));
    }

    [Theory]
    [InlineData("timetable.mca", 120)]
    [InlineData("timetable.msn", 40)]
    public void A_file_of_CIF(string name, int cases)
    {
        string schedules = _files.Save(Sample("cif/timetable.mca"), "timetable.mca");
        Fuzzer.Run(Sample($"cif/{name}"), cases, bytes =>
        {
            _files.Save(bytes, name);
            Import(schedules);
        });
    }

    [Fact]
    public void Corrections_to_an_import_and_their_unit_diagrams()
    {
        using var feed = new TinyGtfs().Run("later", "D 8:50", "C 9:00");
        string folder = feed.Folder();
        Fuzzer.Run(OverrideTests.Whole, 300, bytes => ImportWith(bytes, "feed.overrides.json"));
        feed.Save("""{ "diagrams": "units.csv" }""", "feed.overrides.json");
        Fuzzer.Run(DiagramTests.Table, 100, bytes => ImportWith(bytes, "units.csv"));

        void ImportWith(byte[] bytes, string name)
        {
            feed.Save(bytes, name);
            var day = new RailOps.Importing.GtfsImport(folder, new()).Require(TinyGtfs.Monday);
            Assert.All(day.SideEffects, effect => Assert.NotEmpty(effect.Text));
            Checker.Check(day.Railway, new(default), new());
        }
    }

    [Fact]
    public void The_shapes_of_a_feed()
    {
        using var feed = new TinyGtfs().Set("trips", "shape_id", "line", "all");
        string folder = feed.Folder();
        Fuzzer.Run(GuessTests.Shapes + GuessTests.Line("line", 6, 60), 100, bytes =>
        {
            File.WriteAllBytes(Path.Join(folder, "shapes.txt"), bytes);
            Import(folder);
        });
    }

    [Fact]
    public void A_table_of_demand() =>
        Fuzzer.Run("from,to,passengers,start,end\nA,C,12.5,7:30,8:00\nC,A,3,,\n", 400, bytes =>
            DemandFile.Read(Named(bytes), TinyLine.Line));

    [Fact]
    public void Past_disruptions() =>
        Fuzzer.Run(Generated.Csv(12), 400, bytes => HistoryFile.Read([_files.Save(bytes)], Generated.Columns));

    [Fact]
    public void A_problem_of_DISPLIB() =>
        Fuzzer.Run(
            Sample("displib.json"), 100, bytes => DispatchTests.Solve(ProblemFile.Read(_files.Save(bytes)), work: 1));

    [Fact]
    public void A_solution_of_DISPLIB()
    {
        var problem = ProblemFile.Read(_files.Save(Sample("displib.json")));
        Fuzzer.Run(
            Tiny.Written(SolutionFile.Write, DispatchTests.Solve(problem)!),
            400,
            bytes => SolutionChecker.Check(problem, SolutionFile.Read(_files.Save(bytes))));
    }

    [Fact]
    public void A_workbook() =>
        Fuzzer.Run(Sample("metro.xlsx"), 30, bytes => IncidentFile.Read(_files.Save(bytes, "line.xlsx")));

    /// <summary>Damage within the zip, where no checksum gives it away.</summary>
    [Theory]
    [InlineData("xl/workbook.xml")]
    [InlineData("xl/sharedStrings.xml")]
    [InlineData("xl/worksheets/sheet1.xml")]
    [InlineData("xl/worksheets/sheet8.xml")]
    [InlineData("xl/worksheets/sheet9.xml")]
    public void A_part_of_a_workbook(string part)
    {
        string path = _files.Save(Sample("metro.xlsx"), "line.xlsx");
        using var sound = ZipFile.OpenRead(Places.InRepository("samples/metro.xlsx"));
        Fuzzer.Run(new StreamReader(sound.GetEntry(part)!.Open()).ReadToEnd(), 10, bytes =>
        {
            using (var book = ZipFile.Open(path, ZipArchiveMode.Update))
            {
                book.GetEntry(part)!.Delete();
                using var entry = book.CreateEntry(part).Open();
                entry.Write(bytes);
            }

            IncidentFile.Read(path);
        });
    }

    [Theory]
    [InlineData(SolutionWriter.Schedule)]
    [InlineData(SolutionWriter.Duties)]
    public void A_solution_of_RAS(string ending)
    {
        var incident = IncidentFile.Read(Places.InRepository("samples/metro.xlsx"));
        string folder = OutputFile.Folder(_files.PathOf("solution"));
        SolutionWriter.Write(folder, "metro.xlsx", RecoveryTests.Solve(incident, work: 1).Day);
        string path = Directory.GetFiles(folder, $"*{ending}").Single();
        Fuzzer.Run(File.ReadAllBytes(path), 60, bytes =>
        {
            File.WriteAllBytes(path, bytes);
            Evaluator.Evaluate(incident, SolutionReader.Read(folder, "metro"), Rules.Strict);
        });
    }

    [Fact]
    public void A_recording()
    {
        string path = _files.PathOf("feed.jsonl");
        Recording.Append(path, [new(DateTimeOffset.UnixEpoch, "text"u8.ToArray()), new(null, new byte[] { 255, 0 })]);
        Fuzzer.Run(File.ReadAllBytes(path), 400, bytes => _ = Recording.Read(_files.Save(bytes)).ToList());
    }

    [Fact]
    public void A_backup() =>
        Fuzzer.Run(File.ReadAllBytes(Surviving.BackupTests.Stored("v1/railops.backup")), 60, bytes =>
            _ = BackupFile.Read(_files.Save(bytes)).ToList());

    private static void Import(string feed) =>
        Checker.Check(
            RailOps.Importing.TimetableImport.Open(feed, new())
                .Require(TinyGtfs.Monday).Railway,
            new(default),
            new());

    private static Document Named(byte[] bytes) => new("file", bytes);

    private static byte[] Sample(string name) => File.ReadAllBytes(Places.InRepository($"samples/{name}"));
}
