using System.IO.Compression;
using System.Text;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Synthetic;
using static RailOps.Tests.Importing.TinyCif;

namespace RailOps.Tests.Importing;

public sealed class CifReadingTests : IDisposable
{
    private readonly TinyCif _cif = new();

    public void Dispose() => _cif.Dispose();

    [Fact]
    public void The_sample_is_what_its_generator_makes()
    {
        Recorded.AssertCurrent("samples/cif/timetable.mca", SampleCif.Timetable());
        Recorded.AssertCurrent("samples/cif/timetable.msn", SampleCif.Stations());
    }

    [Fact]
    public void A_schedule_gives_working_times_platforms_a_headcode_and_stock()
    {
        var railway = _cif.Run(
            new CifTrain("C10001", "1A23") { Operator = "GW", Traction = "EMU387" },
            "A 2350H @1", "J 2355H", "B 2359H-0001 @2", "C 0005-0007 +OP", "D 0010-0011 +R", "E 0015-0016 +T_N",
            "F 0020 @10A").On();

        var train = railway.Trains.Single();
        Assert.Equal(("C10001", "1A23", "GW EMU 387", "GW A-F"), (train.Id, train.Name, train.Stock, train.Line));
        Assert.Equal(
            [
                "A 23:50:30", "(J 23:55:30)", "B 23:59:30-24:01", "(C 24:05-24:07)", "D 24:10-24:11", "(E 24:15-24:16)",
                "F 24:20",
            ],
            Calls(railway, "C10001"));
        Assert.Equal(("1", "2", "10A"), (train.Calls[0].Platform, train.Calls[2].Platform, train.Calls[^1].Platform));
        Assert.Equal("Europe/London", railway.TimeZone);
    }

    [Theory]
    [InlineData("2030-06-03", "A 08:00")]
    [InlineData("2030-06-04", "A 08:10")]
    [InlineData("2030-06-05", null)]
    [InlineData("2030-06-06", null)]
    [InlineData("2030-06-07", "A 08:20")]
    [InlineData("2030-06-08", null)]
    [InlineData("2030-06-28", "A 08:00")]
    [InlineData("2030-07-01", null)]
    public void Plans_rank_as_cancellation_then_new_then_overlay_then_permanent(string date, string? start)
    {
        var bus = new CifTrain("C10001", "0B00") { Dates = CifDates.Only("300606", 'O'), Kind = "5BR" };
        _cif.Run("C10001", CifDates.Only("300605", 'C'))
            .Run("C10001", CifDates.Only("300607", 'N'), "A 0820", "B 0830")
            .Run("C10001", new CifDates("300604", "300607", Plan: 'O'), "A 0810", "B 0820")
            .Run(bus, "A 0800", "B 0900")
            .Run("C10001", new CifDates("300603", "300628", "1111100"), "A 0800", "B 0810")
            .Run("C20000", new CifDates("300101", "999999"), "B 0900", "A 0910");

        var railway = _cif.On(date);

        Assert.Equal(start, railway.FindTrain("C10001") is null ? null : Calls(railway, "C10001")[0]);
        Assert.Equal(date == "2030-06-06" ? ["C10001"] : [], railway.OtherTrips);
    }

    [Theory]
    [InlineData("2030-03-30", "C10003 23:30")]
    [InlineData("2030-03-31", "C10001 01:30", "C10002 03:00", "C10003 23:30")]
    [InlineData("2030-10-26", "C10001 24:30", "C10003 23:30")]
    [InlineData("2030-10-27", "C10002 03:00", "C10003 23:30")]
    public void When_the_clocks_change_a_train_leaves_at_the_time_that_they_show(string date, params string[] starts)
    {
        var sundays = CifDates.Year with { Days = "0000001" };
        _cif.Run("C10001", sundays, "A 0030", "B 0040").Run("C10002", sundays, "A 0300", "B 0310")
            .Run("C10003", "A 2330", "B 2340");

        Assert.Equal(starts, _cif.On(date).Trains.Select(train => $"{train.Id} {train.Calls[0].Departure}").Order());
    }

    [Fact]
    public void Buses_ships_and_paths_for_use_as_required_are_left_out_and_the_rest_can_be_chosen()
    {
        CifTrain[] trains =
        [
            new("B10000", "0B00") { Kind = "BBS" }, new("S10000", "0S00") { Kind = "S" },
            new("Q10000", "") { Kind = "FB0", Characteristics = "Q" },
            new("F10000", "") { Kind = "FB0", Operator = "ZZ" },
            new("E10000", "5A00") { Kind = "PEE" }, new("M10000", "2I00") { Kind = "POL", Operator = "TW" },
            new("P10000", "2A00") { BankHoliday = 'X' },
        ];
        foreach (var (index, train) in trains.Index())
            _cif.Run(train, $"A 1{index}00", $"B 1{index}10");

        Assert.Equal(
            ["freight", "empty", "metro", "rail"], _cif.On("2030-05-27").Trains.Select(train => train.Category));
        Assert.Equal(["F10000", "M10000"], Ids(_cif.On(options: new() { Filter = new(["zz", "TW"], []) })));
        Assert.Equal(["E10000", "P10000"], Ids(_cif.On(options: new() { Filter = new([], ["rail,Empty"]) })));
        Assert.EndsWith(
            "there is no operator 'GW'; its codes are TW, ZA, ZZ",
            Refusal(_cif.Save(), new() { Filter = new(["GW"], []) }));
        Assert.Contains(
            TimetableImport.Open(_cif.Save(), new()).NotUsed,
            line => line.EndsWith("runs only as required: 'Q10000'", StringComparison.Ordinal));
    }

    [Fact]
    public void Updates_that_are_appended_to_a_full_extract_revise_and_delete_its_schedules()
    {
        _cif.Writer.Header("DFROC1A");
        _cif.Run("C10001", "A 0800", "B 0810").Run("C10002", "A 0900", "B 0910").Writer.Trailer();
        string full = _cif.Text;
        _cif.Writer.Header("DFROC1B", follows: "DFROC1A");
        _cif.Run(new CifTrain("C10001", "2A00") { Transaction = 'R' }, "A 0805", "B 0815")
            .Run(new CifTrain("C10002", "") { Transaction = 'D', Dates = new("300101", "", "") }).Writer.Trailer();
        string update = _cif.Text[full.Length..];

        Assert.Equal(["C10001 08:05"], _cif.On().Trains.Select(train => $"{train.Id} {train.Calls[0].Departure}"));
        Assert.Contains("update.cif:1: this is an update", Refusal(_cif.Files.Save(update, "update.cif")));
        Assert.EndsWith(
            "this update follows 'DFROC1A', but the extract before it is 'DFROC1B'",
            Refusal(_cif.Files.Save(full + update + update, "twice.cif")));
    }

    [Theory]
    [InlineData("a zip")]
    [InlineData("a gzip without a telling name")]
    [InlineData("Windows")]
    [InlineData("an editor")]
    public void The_sample_reads_alike_from(string source)
    {
        string schedules = source switch
        {
            "Windows" => $"\uFEFF{SampleCif.Timetable().ReplaceLineEndings("\r\n")}\r\n",
            "an editor" => string.Join('\n', SampleCif.Timetable().Split('\n').Select(line => line.TrimEnd())),
            _ => $"/!! Start of file\n{SampleCif.Timetable()}/!! End of file\n",
        };
        _cif.Files.Save(SampleCif.Stations(), "toc-full.MSN");
        string path = source == "a gzip without a telling name"
            ? _cif.Files.Save(
                OutputFile.Packed(file => file.Write(Encoding.UTF8.GetBytes(SampleCif.Timetable()))), "toc-full.gz")
            : _cif.Files.Save(schedules, "toc-full.MCA");
        if (source == "a zip")
        {
            using var zip = ZipFile.Open(_cif.Files.PathOf("feed.zip"), ZipArchiveMode.Create);
            zip.CreateEntryFromFile(path, "feed/RJTTF123.MCA");
            zip.CreateEntryFromFile(_cif.Files.PathOf("toc-full.MSN"), "feed/RJTTF123.MSN");
            zip.CreateEntry("__MACOSX/feed/._RJTTF123.MCA");
            path = _cif.Files.PathOf("feed.zip");
        }

        Assert.True(TimetableImport.IsAt(path));
        Assert.Equal(Written(Sample), Written(path));

        static byte[] Written(string from) =>
            OutputFile.Packed(file => RailwayFile.Write(file, Import(from, "2030-06-03")));
    }

    [Theory]
    [InlineData("0800", "0860", "4:11: the departure must be a time such as 0715 or 0715H, but it is '0860'")]
    [InlineData("300101301231", "300101300231", "2:16: the last date must be a date as YYMMDD, but it is '300231'")]
    [InlineData("1111 P", "11   P", "2:22: the days run must be seven times 0 or 1, but it is '11111'")]
    [InlineData(" P\n", "\n", "2:80: the STP indicator must be P, O, N or C, but it is blank")]
    [InlineData("LTB", "/TB", "6: the schedule that begins on line 2 must end with an LT record before this")]
    [InlineData("LOA", "LIA", "4: this LI record must come after an LO")]
    [InlineData("ZZ", "QS", "6: CIF has no record that begins with 'QS'")]
    [InlineData("ZZ", "", " the file is cut short: it has no ZZ record at its end")]
    public void A_fault_is_refused_with_its_place(string sound, string faulty, string message)
    {
        _cif.Writer.Header().Schedule(new("C10001", "2A00"), "A 0800", "B 0810").Trailer();

        Assert.EndsWith($"bad.cif:{message}", Refusal(_cif.Files.Save(_cif.Text.Replace(sound, faulty), "bad.cif")));
    }

    [Fact]
    public void A_schedule_whose_times_run_backwards_is_left_out_with_a_warning()
    {
        _cif.Run("C10001", "A 0800", "B 0750").Run("C10002", "A 0900", "B 0910");

        Assert.Equal(["C10002"], Ids(_cif.On()));
        Assert.EndsWith(
            "tiny.cif:1: a schedule is left out, as its times run backwards: 'C10001'",
            TimetableImport.Open(_cif.Save(), new()).Warnings.All.Single());
    }

    [Fact]
    public void A_date_without_trains_is_refused_with_those_that_have_some()
    {
        _cif.Run("C10001", new CifDates("300601", "300610"), "A 0800", "B 0810")
            .Run("C10001", CifDates.Only("300603", 'C'));

        Assert.EndsWith(
            "there is no service on 2030-06-03; trains run on 2030-06-01 to 2030-06-02, 2030-06-04 to 2030-06-10",
            Refusal(_cif.Save()));
    }

    private static string Refusal(string path, ImportOptions? options = null) =>
        Assert.Throws<InputException>(() => Import(path, "2030-06-03", options)).Message;
}
