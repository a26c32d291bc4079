using ClosedXML.Excel;
using RailOps.Formats;
using RailOps.Ras;
using RailOps.Tests.Cli;
using RailOps.Tests.Room;

namespace RailOps.Tests.Ras;

public sealed class WorkbookTests : IDisposable
{
    private static readonly string Sample = Places.InRepository("samples/metro.xlsx");

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_sample_is_what_its_generator_makes()
    {
        if (Recorded.IsWanted)
            new SampleLine().Save(Sample);

        Assert.Equal(Text(new SampleLine().Read()), Text(IncidentFile.Read(Sample)));
    }

    [Fact]
    public void A_workbook_as_people_leave_it_reads_like_a_clean_one()
    {
        var line = new SampleLine();
        line["TRAIN_SCHEDULE"].Reverse(1, line["TRAIN_SCHEDULE"].Count - 1);
        line["TRAIN_SCHEDULE"].Insert(9, [null]);
        line["REALIZED_SCHEDULE"].First(row => (string?)row[2] == "JN")[3] = null;
        line["TRAIN_HEADER"].Insert(0, ["Courses, as of Monday"]);
        line["NODE"].Skip(1).Where(row => (string?)row[2] == "1,2").ToList().ForEach(row => row[2] = 1.2);
        foreach (object?[] row in line["REALIZED_SCHEDULE"].Skip(1))
        {
            (row[2], row[3], row[4]) =
                ($" {row[2]} ".ToLowerInvariant(), row[3] is int time ? $"{time}" : 0, (row[4] as int?) + 4e-12);
        }

        line.Sheets["link "] = [.. line["LINK"].Select(row => row.Reverse().Append("a note").ToArray())];
        line.Sheets.Remove("LINK");
        line.Sheets.Remove("LATE_DEPARTURE");

        Assert.Equal(Text(new SampleLine().Read()), Text(line.Read()));
    }

    [Theory]
    [InlineData("TRAIN_SCHEDULE", 2, "MIL", "sheet TRAIN_SCHEDULE:3: there is no node 'MIL'; did you mean 'MILL'?")]
    [InlineData("TRAIN_SCHEDULE", 2, "EAST", "sheet TRAIN_SCHEDULE:3: there is no link from DEPOT to EAST")]
    [InlineData("TRAIN_SCHEDULE", 3, 5, "sheet TRAIN_SCHEDULE:3: this time is before the course's last")]
    [InlineData("TRAIN_SCHEDULE", 3, "soon", "sheet TRAIN_SCHEDULE:3: arrival_seconds must be a number, not 'soon'")]
    [InlineData("TRAIN_SCHEDULE", 3, 0.25,
        "sheet TRAIN_SCHEDULE:3: arrival_seconds must be a whole number from 0 to 1,000,000")]
    [InlineData("TRAIN_HEADER", 1, "NB", "sheet TRAIN_HEADER:3: direction must be EB or WB, not 'NB'")]
    [InlineData(
        "REALIZED_SCHEDULE", 2, "EAST", "sheet REALIZED_SCHEDULE:2: the nodes of out0 are not those of its timetable")]
    [InlineData("ROLLING_STOCK_DUTY", 4, "E0", "sheet ROLLING_STOCK_DUTY:4: E0 is in a duty already")]
    public void A_fault_is_named_with_its_sheet_and_row(string sheet, int column, object value, string message)
    {
        var line = new SampleLine();
        line[sheet][2][column] = value;

        Assert.Contains(message, Assert.Throws<InputException>(line.Read).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_formula_is_not_taken_for_an_empty_cell()
    {
        using (var book = new XLWorkbook(Sample))
        {
            book.Worksheet("NODE").Cell(2, 20).Value = XLError.DivisionByZero;
            book.SaveAs(_here["aside.xlsx"]);
            book.Worksheet("REALIZED_SCHEDULE").Cell(3, 4).Value = XLError.CellReference;
            book.SaveAs(_here["failed.xlsx"]);
        }

        Assert.Equal(Text(IncidentFile.Read(Sample)), Text(IncidentFile.Read(_here["aside.xlsx"])));
        Assert.EndsWith(
            "sheet REALIZED_SCHEDULE:3: arrival_seconds is #REF!, a formula that has failed, in cell D3",
            Assert.Throws<InputException>(() => IncidentFile.Read(_here["failed.xlsx"])).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("TRAIN_SCHEDULE", "track")]
    [InlineData("NODE", "eb_tracks")]
    [InlineData("ROLLING_STOCK_DUTY", "event_type")]
    public void A_failed_formula_is_not_taken_for_a_name(string sheet, string column)
    {
        using var book = new XLWorkbook(Sample);
        var heading = book.Worksheet(sheet).Row(1).Cells().Single(cell => Table.Heading(cell.GetString()) == column);
        heading.CellBelow().Value = XLError.NoValueAvailable;
        book.SaveAs(_here["failed.xlsx"]);

        Assert.EndsWith(
            $"sheet {sheet}:2: {column} is #N/A, a formula that has failed, in cell {heading.CellBelow().Address}",
            Assert.Throws<InputException>(() => IncidentFile.Read(_here["failed.xlsx"])).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_row_of_failed_formulas_in_the_old_binary_format_is_not_taken_for_a_blank_one(bool withFormula)
    {
        File.WriteAllBytes(
            _here["old.xls"], BinaryWorkbook.WithFailedCell("LATE_DEPARTURE", "train_course_id", withFormula));
        var rows = new Workbook(_here["old.xls"], _ => true).Rows("LATE_DEPARTURE", "train_course_id");

        Assert.EndsWith(
            "sheet LATE_DEPARTURE:2: train_course_id is #REF!, a formula that has failed, in cell A2",
            Assert.Throws<InputException>(() => rows.Select(row => row.Text("train_course_id")).ToList()).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_no_workbook_is_refused()
    {
        File.WriteAllBytes(_here["cut.xlsx"], File.ReadAllBytes(Sample)[..9000]);
        File.WriteAllText(_here["text.xlsx"], "NODE,CODE");

        Assert.All(["cut.xlsx", "text.xlsx"], name =>
            Assert.Contains(
                "it is not an Excel workbook",
                Assert.Throws<InputException>(() => IncidentFile.Read(_here[name])).Message,
                StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("INCIDENT_TO_HEATHROW", 20_800.42)]
    [InlineData("INCIDENT_ABWDXR", 24_780.83)]
    [InlineData("INCIDENT_INSIDE_COS", 378_953.25)]
    [InlineData("ILL_PASSENGER", 45_314.58)]
    public void A_published_solution_has_its_price_and_breaks_only_the_strict_rules(string name, double cost)
    {
        string workbook = Places.Shared($"data/ras2022/ELIZABETH_LINE_DATA_{name}.xlsx");
        var incident = IncidentFile.Read(workbook);
        var solution = SolutionReader.Read(Places.Shared("data/ras2022/solutions"), workbook);

        var reference = Evaluator.Evaluate(incident, solution, Rules.Reference);

        Assert.Equal((true, cost, 76), (reference.Valid, reference.Cost, incident.Fleet));
        Assert.Equal(
            ["early", "overtaking"],
            Evaluator.Evaluate(incident, solution, Rules.Strict).Day.Breaches.Select(one => one.Rule).Distinct());
    }

    [Fact]
    public void A_published_workbook_that_is_saved_again_reads_the_same()
    {
        string workbook = Places.Shared("data/ras2022/ELIZABETH_LINE_DATA_ILL_PASSENGER.xlsx");
        using (var book = new XLWorkbook(workbook))
            book.SaveAs(_here["saved.xlsx"]);

        Assert.Equal(Text(IncidentFile.Read(workbook)), Text(IncidentFile.Read(_here["saved.xlsx"])));
    }

    [Fact]
    public async Task The_commands_write_a_solution_and_judge_it()
    {
        var solved = await _here.Run("ras", "solve", Sample, "--out", "best", "--work-limit", "100", "--json");
        var accepted = await _here.Run("ras", "check", Sample, "best", "--json");
        File.WriteAllLines(
            _here["best/metro_SCHEDULE.csv"],
            File.ReadAllLines(_here["best/metro_SCHEDULE.csv"])
                .Where(row => !row.StartsWith("E1,", StringComparison.Ordinal)));
        var refused = await _here.Run("ras", "check", Sample, "best", "--rules", "reference");

        Assert.Equal(
            (0, 0, solved.Json.Number("cost")), (solved.ExitCode, accepted.ExitCode, accepted.Json.Number("cost")));
        Assert.Contains(
            "<PassageIndex>", File.ReadAllText(_here["best/metro_amendments.xml"]), StringComparison.Ordinal);
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("E1 is cancelled, but has left already", refused.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_import_says_what_it_approximates_and_can_be_solved()
    {
        var imported = await _here.Run("import", Sample, "--out", "metro.json");
        var solved = await _here.Run(
            "solve",
            "--railway",
            "metro.json",
            "--scenario",
            "metro.scenario.json",
            "--out",
            "plan.json",
            "--work-limit",
            "50",
            "--report",
            "r.html");

        Assert.Equal((0, 0), (imported.ExitCode, solved.ExitCode));
        Assert.Contains("A station's long dwell is a delay", imported.Output, StringComparison.Ordinal);
        Assert.Contains("Unit of out", File.ReadAllText(_here["r.html"]), StringComparison.Ordinal);
    }

    private static string Text(Incident incident) =>
        string.Join(
            '\n',
            [
                $"{incident.Now} {incident.Fleet} {string.Concat(incident.Frequency)}",
                .. incident.Nodes.Values.Select(node =>
                    $"{node.Code} {string.Concat(node.Tracks.Order())} {string.Concat(node.Values)}"
                        + $" {string.Concat(node.LongDwells)}"),
                .. incident.Links.Values.Select(link =>
                    $"{link.To.Code} {string.Join(' ', link.Runs.Concat(link.Headways.Cast<int>()))}"),
                .. incident.Sets.SelectMany(set => set)
                    .Select(course =>
                        $"{course.Id} {string.Concat(course.Calls.Select(call => $"{call.Node.Code} {call}"))}"),
            ]);
}
