using RailOps.Formats;
using RailOps.StateTracker;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

/// <summary>The stopping train out to Dock could go back as the 8:40 or as the 8:50.</summary>
public sealed class DiagramTests : IDisposable
{
    public const string Table = """
        Diagram,Days,Train,Stock,Length
        NR1,Mon-Fri,2A01,Class 75,106
        ,,later,,
        NR1,"Sat, Sun",2A02,Class 69,
        ,,2A01,,
        """;

    private readonly TinyGtfs _feed = new TinyGtfs().Run("later", "D 8:50", "C 9:00", "B2 9:10", "A 9:20");

    [Fact]
    public void Each_day_that_is_served_has_its_own_diagrams_and_all_the_overrides()
    {
        _feed.Save(Table, "units.csv");
        _feed.Save(
            """{ "diagrams": "units.csv", "stations": [{ "id": "Dock", "turnTime": 420 }] }""", "feed.overrides.json");
        var served = new ConfiguredTimetable(
            new TrackerSettings { Railway = _feed.Folder() }, new DateTimeOffset(2030, 6, 3, 5, 0, 0, TimeSpan.Zero));

        var week = Enumerable.Range(0, 7).Select(day => served.On(Monday.AddDays(day))!.Value.Loaded.Railway).ToList();

        Assert.Empty(served.TakeWarnings());
        Assert.All(week, railway => Assert.Equal(420, railway.FindStation("D")!.TurnTime));
        Assert.Equal(
            [.. Enumerable.Repeat("later Class 75 106", 5), "back Class 69 ", "back Class 69 "],
            week.Select(railway => railway.FindTrain("out")!).Select(one => $"{one.Next} {one.Stock} {one.Length}"));
    }

    [Fact]
    public void A_number_names_the_trip_that_has_it_on_each_date()
    {
        _feed.Add("calendar", "sunday,0,0,0,0,0,0,1,20300101,20301231\nweek,1,1,1,1,1,1,0,20300101,20301231\n")
            .With("trips", "R,all,back", "R,week,back").Add("trips", "R,sunday,sunday-back,2A02,\n")
            .Add("stop_times", Trip("sunday-back", "D 10:40", "C 10:50"));

        Assert.Equal("back", Import("diagram,train\n1,2A01\n1,2A02\n").FindTrain("out")!.Next);
        Assert.Equal("sunday-back", _feed.Import(date: Monday.AddDays(-1)).FindTrain("out")!.Next);
    }

    [Fact]
    public void A_number_may_be_written_as_a_spreadsheet_does()
    {
        _feed.Set("trips", "trip_short_name", "3501", "later");

        Assert.Equal("later", Import("diagram,train\n1,out\n1,3501.0\n").FindTrain("out")!.Next);
    }

    [Fact]
    public void A_train_in_two_diagrams_has_two_units_and_divides()
    {
        var railway = Import("diagram;train\n1;2A01\n1;2A02\n2;2A01\n2;later\n");

        Assert.Equal(("back", "later"), (railway.FindTrain("out")!.Next, railway.FindTrain("out+1")!.Next));
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
    }

    [Fact]
    public void No_link_is_guessed_where_a_diagram_goes_on_from_elsewhere()
    {
        Assert.Null(Import("diagram,train\n1,out\n1,fast\n").FindTrain("out")!.Next);
        Assert.Empty(_feed.Read().Warnings.All);
    }

    [Theory]
    [InlineData("diagram,train\n1,out\n1,9Z99\n", "units.csv:3: a row is skipped, as the timetable has no such train")]
    [InlineData("diagram,train\n1,back\n1,later\n", "units.csv:3: this is skipped, as this train leaves before")]
    [InlineData("diagram,train,stok\n1,out,DMU\n", "are ignored: 'stok'")]
    public void A_row_that_does_not_fit_is_warned_of(string table, string warning)
    {
        Import(table);

        Assert.Contains(warning, Assert.Single(_feed.Read().Warnings.All));
    }

    [Theory]
    [InlineData("diagram,trip\n1,out\n", "units.csv:1: the header has no column 'train'")]
    [InlineData("diagram,train\n,out\n", "units.csv:2: diagram is empty")]
    [InlineData("diagram,train,days\n1,out,SX\n", "units.csv:2: days must be days such as Mon-Fri")]
    [InlineData("diagram,train,length\n1,out,0\n", "units.csv:2: length must be from 1 to")]
    [InlineData("diagram,train,stock\n1,out,A\n1,back,B\n", "units.csv:3: diagram '1' has another stock")]
    public void A_table_that_cannot_be_read_is_refused(string table, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => Import(table)).Message);

    public void Dispose() => _feed.Dispose();

    private Railway Import(string table)
    {
        _feed.Save(table, "units.csv");
        return _feed.Import("""{ "diagrams": "units.csv" }""");
    }
}
