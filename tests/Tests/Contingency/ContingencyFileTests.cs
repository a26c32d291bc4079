using System.Text;
using ClosedXML.Excel;
using RailOps.Formats;
using RailOps.Tests.Cli;
using RailOps.Tests.Fuzzing;
using RailOps.Tests.Reporting;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Contingency;

public sealed class ContingencyFileTests
{
    private const string Header = "plan,disruption,place,place_to,line,action,station,to,via,start,end\n";

    [Theory]
    [InlineData(
        Header + "North,blocked,Birch,Cedar,S,divert,Birch,Dell,Fir,start+5,end-10\nNorth,blocked,Birch,Cedar,X,every"
            + " second")]
    [InlineData("""
        Plans for the winter

        Plan;Disruption;Place;Place to;Line;Action;Station;To;Via;Start;End;Checked by
        North;Blockade;birch ;CEDAR;s;Diverted;Ash;Elm;fir;5;End − 10 min;
        ;;;;;;;;;;;
        ;;;;X;everySecond;;;;;;the planning office
        """)]
    public void A_table_reads_as_planners_write_it_and_a_diversion_gets_its_exact_way(string text)
    {
        var plan = Assert.Single(Read(text));

        Assert.Equal(
            [
                new Pin(
                    new LinePattern("S", LineAction.Divert, At("8:35"), At("10:50"))
                    {
                        Station = "Birch",
                        Via = ["Fir"],
                        To = "Dell",
                    }),
                new Pin(new LinePattern("X", LineAction.EverySecond, At("8:30"), At("11:00"))),
            ],
            plan.PinsFor(Bypass.Blocked.Disruptions[0], Bypass.Railway));
    }

    [Fact]
    public void A_workbook_is_read_from_its_sheet_of_plans()
    {
        using var here = new Workspace();
        using var book = new XLWorkbook();
        book.AddWorksheet("Read me").Cell(1, 1).Value = "Approved for the winter timetable";
        book.AddWorksheet("Plans").Cell(1, 1).InsertData((object[][])
        [
            ["Plan", "Disruption", "Place", "Line", "Action", "Start"],
            [12, "Station closed", "Cedar", "S", "Every second", 20],
        ]);
        book.SaveAs(here["plans.xlsx"]);

        var plan = Assert.Single(ContingencyFile.Read(here["plans.xlsx"], Bypass.Railway));

        Assert.Equal(new RelativeTime(FromEnd: false, 20), Assert.Single(plan.Patterns).Start);
    }

    [Fact]
    public void What_is_written_reads_back_and_no_name_becomes_a_formula()
    {
        using var here = new Workspace();
        var plans = Read(
            Header + "=1+1,one track,Ash,Birch,S,turn,Birch,Ash,,start-5,start+30\n\"Idle, so far\",closed,Fir");

        ContingencyFile.Write(here["plans.csv"], plans, Bypass.Railway);

        Assert.Contains("'=1+1", File.ReadAllText(here["plans.csv"]));
        Assert.Equivalent(plans, ContingencyFile.Read(here["plans.csv"], Bypass.Railway), strict: true);
        Assert.Equal([1, 0], plans.Select(plan => plan.Patterns.Count));
    }

    [Theory]
    [InlineData(
        "N,blocked,Brich,Cedar,S,cancel,Ash,Elm", "2: place: there is no station 'Brich'; did you mean 'Birch'?")]
    [InlineData("N,flooded,Birch,Cedar", "2: disruption must be one of 'blocked', 'one track', 'station closed'")]
    [InlineData("N,blocked,Birch,Dell",
        "2: more than one way leads from Birch to Dell, so name a station on yours as place_via")]
    [InlineData("N,closed,Birch,Cedar", "2: a closed station is one place")]
    [InlineData("N,closed,Birch\nN,closed,Cedar", "3: plan 'N' is for another disruption or place in an earlier row")]
    [InlineData("N,closed,Cedar,,T,cancel,Ash,Elm", "2: line: there is no line 'T'")]
    [InlineData("N,closed,Cedar,,S,turn,Birch", "2: to: it is missing")]
    [InlineData("N,closed,Cedar,,S,call,Cedar", "2: no train of line S passes Cedar without stopping")]
    [InlineData("N,closed,Cedar,,S,divert,Birch,Dell,Cedar", "2: via: this is the way that line S takes anyhow")]
    [InlineData("N,closed,Fir,,S,divert,Ash,Elm,Fir", "2: via: no open way leads from Ash to Fir")]
    [InlineData(
        "N,closed,Cedar,,S,cancel,Ash,Elm,,8:00", "2: start must be minutes from the disruption's start or end")]
    [InlineData("N,closed,Cedar,,S,cancel,Ash,Elm,,,30", "2: end must be minutes from the disruption's start or end")]
    [InlineData("N,closed,Cedar,,S,cancel,Ash,Elm,,20,start+10", "2: end must come after start")]
    [InlineData("", " it has no plans")]
    public void A_bad_row_is_refused_with_its_line_and_cause(string rows, string message) =>
        Assert.StartsWith($"plans.csv:{message}", Assert.Throws<InputException>(() => Read(Header + rows)).Message);

    [Theory]
    [InlineData("format\nN,closed,Fir,,,railops.contingency-plans/2", "needs a newer RailOps")]
    [InlineData("platfrom\nN,closed,Fir,,,1", "there is no column 'platfrom'; did you mean 'platform'?")]
    public void A_newer_format_or_a_misspelt_column_is_refused(string rest, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Read($"plan,disruption,place,line,action,{rest}")).Message);

    [Fact]
    public void A_line_that_does_not_run_today_can_be_left_out_with_a_warning()
    {
        List<string> warnings = [];

        var plans = Read(Header + "N,closed,Cedar,,Peak,cancel,Ash,Elm\n,,,,S,cancel,Ash,Elm", warnings.Add);

        Assert.Equal(["S"], plans.Single().Patterns.Select(pattern => pattern.Line));
        Assert.StartsWith("plans.csv:2: line: there is no line 'Peak'", Assert.Single(warnings));
    }

    [Fact]
    public void A_damaged_table_is_read_or_refused() => Fuzzer.Run(
        Header + "N,blocked,Birch,Cedar,S,divert,Ash,Elm,Fir,start+5,end-10\nM,closed,Cedar,,X,turn,Birch,Dell\n",
        400,
        bytes => ContingencyFile.Read(new Document("plans.csv", bytes), Bypass.Railway));

    private static List<ContingencyPlan> Read(string text, Action<string>? onIdleLine = null) =>
        ContingencyFile.Read(new Document("plans.csv", Encoding.UTF8.GetBytes(text)), Bypass.Railway, onIdleLine);
}
