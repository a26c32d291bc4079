using ClosedXML.Excel;
using RailOps.Formats;

namespace RailOps.Tests.Formats.Crews;

public sealed class DutyTableTests
{
    private const string Table = "duties.csv";

    private readonly TinyCrews _crews = new(Table);

    [Fact]
    public void A_table_gives_the_same_duties_as_TODS()
    {
        Assert.Equal(TinyCrews.Usual, _crews.Duties);
        Assert.Empty(_crews.Warnings);
    }

    [Fact]
    public void A_duty_is_named_once_and_the_timetable_gives_what_is_left_out()
    {
        var crews = new TinyCrews().Add(
            "Monday.csv",
            "Duties for Monday", "", "duty;role;base;person;train;to", "7.0;Guard;dock;P1;back;cedar", ";;;;2a01;");

        Assert.Equal(["7 guard A 08:00: work out A-D, work back D-C; C 08:50"], crews.Duties);
        Assert.Equal(("D", "P1"), (crews.Roster.Duties[0].Base, crews.Roster.Duties[0].Person));
    }

    [Fact]
    public void A_workbook_may_hold_times_and_numbers_as_such()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Notes");
        var sheet = book.AddWorksheet("Duties");
        sheet.Cell("A1").InsertData((object?[][])
        [
            ["Duty", "Activity", "Train", "From", "Departure", "To", "Arrival"],
            [3, null, "1X01", "Ash", new TimeSpan(9, 0, 0), "Dock", 561 / 1440.0],
            [4, "Spare", null, "Ash", new TimeSpan(24, 30, 0), null, 27 / 24.0],
        ]);
        sheet.Column("G").Style.NumberFormat.NumberFormatId = 20;
        var bytes = new MemoryStream();
        book.SaveAs(bytes);

        var (roster, _) = new TinyCrews().Read(new Document("Duties.xlsx", bytes.ToArray()));

        Assert.Equal([TinyCrews.Usual[2], "4 driver A 24:30: ; A 27:00"], roster.Duties.Select(TinyCrews.Text));
    }

    [Fact]
    public void The_place_of_an_error_does_not_give_the_name_of_a_sheet_which_may_be_a_persons()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("zqx").Cell(1, 1).InsertData(new string[][] { ["duty", "train"], ["1", "no such train"] });
        var bytes = new MemoryStream();
        book.SaveAs(bytes);
        var file = new Document("duties.xlsx", bytes.ToArray());

        var error = Assert.Throws<InputException>(() => new TinyCrews().Read(file));

        Assert.Equal("duties.xlsx, first sheet:2", error.Place);
    }

    [Fact]
    public void Times_tell_apart_trains_with_one_number_and_calls_at_one_station_even_after_midnight()
    {
        var calls = "A B C B C".Split(' ').Select((station, index) => new TrainCall(
            station, ServiceTime.At(23, 50 + (10 * index)), ServiceTime.At(23, 51 + (10 * index))));
        var day = new Train("day", [new("A", null, ServiceTime.At(9, 0)), new("B", ServiceTime.At(9, 10), null)]);
        var night = new Railway(
            "Night",
            [new("A"), new("B"), new("C")],
            [new("A", "B"), new("B", "C")],
            [day with { Name = "1X01" }, new Train("night", [.. calls]) { Name = "1X01" }]);
        var crews = new TinyCrews { On = night }.Add(
            Table, "duty,train,from,start,to,end", "1,1X01,A,23:51,C,0:30", "1,,C,0:35,A,1:00", "2,1X01,B,0:21,C,");

        Assert.Equal(
            [
                "1 driver A 23:51: work night A-C, work night C-C, taxi 24:35+1500 C-A; A 25:00",
                "2 driver B 24:21: work night B-C #2; C 24:30",
            ],
            crews.Duties);
        Assert.StartsWith($"{Table}:5: give the train's id or the times", crews.Add(Table, "3,1X01,A,,B,").Refusal);
    }

    [Theory]
    [InlineData("2A01,Ash,7:58", "2A1,Ash,7:58", ":3: train: there is no train '2A1'; did you mean '2A01'?")]
    [InlineData("Dock,8:40", "Duck,8:40", ":4: from: there is no station 'Duck'; did you mean 'Dock'?")]
    [InlineData("8:40", "8.40", ":4: start must be a time such as 9:05 or 25:10, not '8.40'")]
    [InlineData("2,ride", "2,sleep", ":6: on a train the activity is 'work' or 'ride', not 'sleep'")]
    [InlineData("work,1X01", "work,", ":9: train is empty")]
    [InlineData("9:05,Ash,9:25", ",Ash,", ":5: a row without a train needs a start or an end")]
    [InlineData("7:55,\n1,work,2A01,Ash,7:58,Dock,8:30,", "7:55,P1\n1,,2A01,,,,,P2", ":3: this duty has another")]
    [InlineData("Activity", "Activty", ":1: there is no column 'activty'; did you mean 'activity'?")]
    [InlineData("Duty,", "Dienst,", ": no header with a column 'duty'")]
    public void What_does_not_fit_is_refused_with_its_row(string part, string replacement, string expected) =>
        Assert.StartsWith(Table + expected, _crews.With(Table, part, replacement).Refusal);

    [Fact]
    public void A_duty_that_only_signs_on_and_off_is_a_stand_by_with_a_warning()
    {
        _crews.Add(Table, "4,sign on,,Ash,9:00,,,", "4,sign off,,,,Ash,17:00,");

        Assert.Equal("4 driver A 09:00: ; A 17:00", _crews.Duties[3]);
        Assert.StartsWith($"{Table}:10: a duty only signs on or off", Assert.Single(_crews.Warnings));
    }

    [Fact]
    public void A_duty_has_a_limited_number_of_rows() => Assert.Equal(
        $"{Table}:1010: a duty may have at most 1,000 rows",
        _crews.Add(Table, [.. Enumerable.Repeat("4,break,,Ash,9:00,,9:30,", 1001)]).Refusal);

    [Fact]
    public void A_folder_has_its_duties_once()
    {
        Assert.Equal("crews: it has no run_events.txt, duties.csv or duties.xlsx", new TinyCrews("rules.json").Refusal);
        Assert.Equal(
            "crews: its duties could be in duties.csv or run_events.txt; keep one of them",
            new TinyCrews(Table, "run_events.txt").Refusal);
        Assert.Equal(TinyCrews.Usual, _crews.Add("~$duties.xlsx", "lock").Add("stock.csv", "x").Duties);
    }
}
