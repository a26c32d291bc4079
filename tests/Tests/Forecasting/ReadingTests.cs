using System.Text;
using RailOps.Forecasting;
using RailOps.Formats;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Forecasting;

public sealed class ReadingTests : IDisposable
{
    private const string Header = "start_time;duration_minutes;end_time;crew_arrived\n";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void The_committed_sample_is_what_the_generator_makes() =>
        Recorded.AssertCurrent("samples/disruptions.csv", Generated.Csv(400));

    [Theory]
    [InlineData("2024-03-25 14:05")]
    [InlineData("2024-03-25T14:05:00+01:00")]
    [InlineData("2024/3/25 14:05:00.000")]
    [InlineData("25-03-2024 14:05")]
    [InlineData("25.3.24 14:05")]
    [InlineData("3/25/2024 2:05\u202FPM")]
    [InlineData("25 Mar 2024 14:05")]
    [InlineData("25-Mar-24 14:05")]
    [InlineData("March 25, 2024 2:05 pm")]
    [InlineData("45376,5868055556")]
    public void A_start_keeps_its_clock_time_in_any_form(string start) =>
        Assert.Equal(new DateTime(2024, 3, 25, 14, 5, 0), Read($"{Header}{start};10")[0].Facts.Start);

    [Fact]
    public void A_later_row_or_an_option_tells_the_day_from_the_month()
    {
        Assert.Equal(2, Read($"{Header}01/02/2024 10:00;5\n13/02/2024 10:00;5")[0].Facts.Start.Month);
        Assert.Equal(1, Read($"{Header}01/02/2024 10:00;5\n02/13/2024 10:00;5")[0].Facts.Start.Month);
        Assert.Equal(1, Read($"{Header}01/02/2024 10:00;5", new(DayFirst: false))[0].Facts.Start.Month);
    }

    [Theory]
    [InlineData("90,5", 90.5)]
    [InlineData("90 min", 90)]
    [InlineData("1:30:30", 90.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1 234", 1234)]
    [InlineData("1,234\n2025-01-01 10:00;2.5", 1234)]
    [InlineData("1,234\n2025-01-01 10:00;2,5", 1.234)]
    [InlineData("N/A;2024-03-25 15:35", 90)]
    public void A_length_is_read_in_any_form(string length, double minutes) =>
        Assert.Equal(minutes, Read($"{Header}2024-03-25 14:05;{length}")[0].Minutes);

    [Theory]
    [InlineData(
        "01/02/2024 10:00;5", "2: start_time '01/02/2024 10:00' may begin with the day or the month; give --dates")]
    [InlineData("13/02/2024 10:00;5\n02/13/2024 10:00;5", "3: start_time '02/13/2024 10:00' is not a date with a time")]
    [InlineData("14:05;5", "2: start_time '14:05' is not a date with a time")]
    [InlineData("2024-03-25;5", "2: start_time '2024-03-25' is not a date with a time")]
    [InlineData(
        "2024-03-25 14:05;1,234", "2: duration_minutes '1,234' may have decimals or thousands; give --decimals")]
    [InlineData("2024-03-25 14:05;long", "2: duration_minutes 'long' is not a number of minutes")]
    [InlineData("2024-03-25 14:05;9e9", "2: duration_minutes '9e9' puts the end more than a year after the start")]
    [InlineData("2024-03-25 14:05;;2024-03-25 14:00", "2: end_time '2024-03-25 14:00' puts the end before the start")]
    [InlineData("2024-03-25 14:05;30;;45", "2: crew_arrived '45' is after the end")]
    [InlineData("2024-03-25 14:05;30;;2024-03-25 14:00", "2: crew_arrived '2024-03-25 14:00' is before the start")]
    [InlineData(
        "2024-03-25 14:05;30;;14:20", "2: crew_arrived '14:20' is neither a date with a time nor a number of minutes")]
    public void A_fault_is_named_with_its_file_and_line(string rows, string message) =>
        Assert.Contains($"past.csv:{message}", Assert.Throws<InputException>(() => Read(Header + rows)).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_spreadsheet_is_read_by_the_names_of_its_columns(string encodingName)
    {
        const string Text = "Storingen 2024\r\n\r\nBegin;Einde;Oorzaak;Plaats;Monteur;\"Afstand; km\";Spits;Lijn\r\n"
            + "25-3-2024 14:05;25-3-2024 15:05;Coördinatie;\"UT;"
            + " HTN\";25-3-2024 14:25;12,5;Ja;007\r\n;;;;;;;\r\n26-3-2024 9:00;;;;;;;\r\n";
        var encoding = Encoding.GetEncoding(encodingName);
        var columns = new Columns
        {
            Start = "begin",
            End = "Einde",
            Cause = "OORZAAK",
            Stations = "Plaats",
            CrewArrived = "Monteur",
            Factors = ["Afstand; km", "Spits"],
            Categories = ["Lijn"],
        };
        string path = _files.Save([.. encoding.GetPreamble(), .. encoding.GetBytes(Text)], "past.csv");
        var history = HistoryFile.Read([path], columns, new Notation { Encoding = TextEncoding.Named("latin1")! });
        var past = Assert.Single(history.Disruptions);

        Assert.Equal(
            (60, "Coördinatie", 20, 1),
            (past.Minutes, past.Facts.Cause, past.Facts.CrewArrivedMinutes, history.LeftOut));
        Assert.Equal(["UT", "HTN"], past.Facts.Stations);
        Assert.Equal(
            new Dictionary<string, string> { ["Afstand; km"] = "12.5", ["Spits"] = "1", ["Lijn"] = "007" },
            past.Facts.Factors);
    }

    [Fact]
    public void A_slip_does_not_turn_a_column_of_numbers_into_categories()
    {
        string path = _files.Save(Generated.Csv(30) + "2025-01-01 10:00,50,ice,,,,1O.5,no,standard,3", "past.csv");
        var error = Assert.Throws<InputException>(() => HistoryFile.Read([path], Generated.Columns));

        Assert.Contains(":32: distance_km '1O.5'", error.Message);
    }

    [Fact]
    public void Numbers_with_units_are_not_taken_for_categories()
    {
        string path = _files.Save("start_time,duration_minutes,distance\n2025-01-01 10:00,50,3.5 km", "past.csv");
        var error = Assert.Throws<InputException>(() => HistoryFile.Read([path], new() { Factors = ["distance"] }));

        Assert.Contains(":2: distance '3.5 km' has a unit", error.Message);
    }

    [Fact]
    public void A_named_column_must_be_there_and_a_packed_file_whole()
    {
        byte[] packed = OutputFile.Packed(file => file.Write(Encoding.UTF8.GetBytes(Generated.Csv(200))));

        Assert.Equal(200, HistoryFile.Read([_files.Save(packed, "past.csv.gz")], Columns.Default).Disruptions.Count);
        Assert.Contains("no column 'why'", Refusal(packed, new() { Cause = "why" }));
        Assert.Contains("cut short", Refusal(packed[..^500], Columns.Default));

        string Refusal(byte[] bytes, Columns columns) =>
            Assert.Throws<InputException>(() => HistoryFile.Read([_files.Save(bytes, "past.csv.gz")], columns)).Message;
    }

    [Fact]
    public void The_others_open_are_those_begun_and_not_over_at_the_start()
    {
        var read = Read(
            $"{Header}2024-03-25 11:00;5\n2024-03-25 10:00;60\n2024-03-25 10:30;500\n2024-03-25 10:30;1\n2024-03-26"
                + " 10:00;5");

        Assert.Equal([0, 2, 2, 1, 0], read.Select(past => past.Facts.OthersOpen));
    }

    private IReadOnlyList<PastDisruption> Read(string text, Notation? notation = null) =>
        HistoryFile.Read([_files.Save(text, "past.csv")], Columns.Default, notation).Disruptions;
}
