using System.IO.Compression;
using System.Text;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Importing.Gtfs;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class ReadingTests : IDisposable
{
    private const string Out = "A 08:00, B 08:10-08:11, C 08:20, D 08:30";

    private static readonly Dictionary<string, Func<string, string>> Savings = new()
    {
        ["byte-order mark"] = text => $"\uFEFF{text}",
        ["Windows line ends"] = text => text.Replace("\n", "\r\n"),
        ["old Mac line ends"] = text => text.Replace('\n', '\r'),
        ["no last line end"] = text => text.TrimEnd(),
        ["trailing blank lines"] = text => $"{text}\n \n,,,\n\n",
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace("10.", "10,"),
        ["a separator line"] = text => $"sep=;\n{text.Replace(',', ';')}",
        ["tabs"] = text => text.Replace(',', '\t'),
        ["a title"] = text => $"North Rail, summer\n\n{text}",
        ["capitals in the header"] = text => text[..text.IndexOf('\n')].ToUpperInvariant() + text[text.IndexOf('\n')..],
        ["padding"] = text => text.Replace(",", " , ").Replace("\n", " \n "),
        ["quotes"] = text => $"\"{text.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"")}\"",
        ["empty last columns"] = text => text.Replace("\n", ",,\n"),
        ["shuffled rows"] = text =>
            string.Join(
                '\n',
                [
                    text.Split('\n')[0],
                    .. text.Split('\n')[1..]
                        .OrderBy(row => row.Contains(":00,", StringComparison.Ordinal) ? -row[^2] : 0),
                ]),
    };

    private readonly TinyGtfs _feed = new();

    public static TheoryData<string> WaysOfSaving => [.. Savings.Keys];

    [Theory]
    [MemberData(nameof(WaysOfSaving))]
    public void A_feed_as_people_save_it_reads_like_a_clean_one(string way)
    {
        string clean = Written(_feed.Import());
        foreach (string table in _feed.Files.Keys.ToList())
            _feed.Files[table] = Savings[way](_feed.Files[table]);

        Assert.Equal(clean, Written(_feed.Import()));
    }

    [Theory]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(65001)]
    public void Names_survive_any_encoding_with_a_byte_order_mark(int codePage)
    {
        _feed.Encoding = Encoding.GetEncoding(codePage);

        Assert.Equal("Bjørk", _feed.Import().FindStation("B")!.Name);
    }

    [Fact]
    public void The_real_files_are_found_in_a_sub_folder_beside_litter()
    {
        string zip = _feed.Zip(name => [$"export/2030/{name.ToUpperInvariant()}", $"__MACOSX/export/2030/._{name}"]);

        Assert.Equal(Out, Calls(new GtfsImport(zip, new()).Require(Monday).Railway.FindTrain("out")!));
    }

    [Fact]
    public void Two_feeds_in_one_zip_are_refused()
    {
        string zip = _feed.Zip(name => [$"summer/{name}", $"winter/{name}"]);

        Assert.EndsWith(
            "it holds 2 feeds, in summer/ and winter/; give just one",
            Refusal(() => new GtfsImport(zip, new())));
    }

    [Fact]
    public void Dates_alone_make_a_calendar_and_a_date_without_service_lists_the_others()
    {
        _feed.Files.Remove("calendar");
        _feed.Add(
            "calendar_dates", "service_id,date,exception_type\nall,20300603,1\nall,20300604,1\nall,2030-06-09,1\n");

        Assert.Equal(3, _feed.Import().Trains.Count);
        Assert.EndsWith(
            "there is no service on 2030-06-05; trains run on 2030-06-03 to 2030-06-04, 2030-06-09",
            Refusal(() => _feed.Import(date: new(2030, 6, 5))));
    }

    [Fact]
    public void A_period_includes_both_ends_and_a_date_can_be_removed()
    {
        var feed = _feed.Add("calendar_dates", "service_id,date,exception_type\nall,20300603,2\n").Read();

        Assert.Equal("trains run on 2030-01-01 to 2030-06-02, 2030-06-04 to 2030-12-31", feed.DatesAround(Monday));
        Assert.Null(feed.On(Monday));
    }

    [Theory]
    [InlineData("stops", "C,Cedar", "C,\"Cedar", "stops.txt:6: the quote before 'Cedar,60,10.2,,,' is never closed")]
    [InlineData("stops", "D,Dock", "D,\"Dock", "stops.txt:7: the quote before 'Dock,60,10.3,,,' is never closed")]
    [InlineData("stops", "C,Cedar", "C,Cedar, East,Side", "stops.txt:6: stop_lat must be a number, not 'East'")]
    [InlineData("stops", "stop_id", "id", "stops.txt: no header with a column 'stop_id' is among its first lines")]
    [InlineData(
        "stop_times", "8:20:00,8:20:00", "8:20:00,8:61:00", "stop_times.txt:4: departure_time must be a time such as")]
    [InlineData(
        "stop_times", "8:20:00,8:20:00", "0.347,0.347", "stop_times.txt:4: arrival_time must be a time such as")]
    [InlineData("calendar", "20301231", "12/11/2030",
        "calendar.txt:2: end_date must be a date such as 20300131, not '12/11/2030'")]
    [InlineData("agency", "Europe/Oslo", "Oslo", "agency.txt:2: agency_timezone must be a time zone")]
    [InlineData("routes", ",2\n", ",3\n", "it has route_type 3, which --route-type can choose")]
    public void A_fault_is_named_with_its_file_and_line(string table, string old, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => _feed.With(table, old, replacement).Import()), StringComparison.Ordinal);

    [Fact]
    public void A_name_may_hold_quotes_commas_and_line_ends()
    {
        var railway = _feed.With("stops", "C,Cedar", "C,\"Cedar,\n\"\"East\"\"\"")
            .With("stops", "D,Dock", "D,Dock \"B\"").Import();

        Assert.Equal(["Cedar,\n\"East\"", "Dock \"B\""], railway.Stations.Skip(2).Select(station => station.Name));
    }

    [Theory]
    [InlineData(" 8:20:00", "08:20")]
    [InlineData("8:20", "08:20")]
    [InlineData("8:20:30 AM", "08:20:30")]
    [InlineData("08.20.00", "08:20")]
    [InlineData("8:20:00.000", "08:20")]
    [InlineData("", "08:20:30")]
    public void Odd_times_are_read_and_blank_ones_interpolated(string typed, string time) => Assert.Equal(
        time,
        $"{_feed.With("stop_times", "8:20:00,8:20:00", $"{typed},{typed}").Import()
            .FindTrain("out")!.Calls[2].Arrival}");

    [Fact]
    public void Shuffled_stop_times_are_sorted_and_keep_their_numbers()
    {
        _feed
            .Add("trips", "R,all,odd,,\n")
            .Add("stop_times", "odd,7:20:00,7:20:00,C,40\nodd,7:00:00,7:00:00,A,0\nodd,7:10:00,7:10:00,B1,23\n");

        Assert.Equal(
            [("A", 0, null), ("B", 23, "B1"), ("C", 40, null)],
            _feed.Import().FindTrain("odd")!.Calls.Select(call => (call.Station, call.Sequence!.Value, call.Stop)));
    }

    [Theory]
    [InlineData("C,30\nout", "C,20\nout", "stop_times.txt:4: a trip is left out, as it repeats a stop_sequence: 'out'")]
    [InlineData("8:20:00,8:20:00", "7:20:00,7:20:00",
        "stop_times.txt:4: a trip is left out, as its times run backwards: 'out'")]
    [InlineData("8:20:00,C", "8:20:00,Z",
        "stop_times.txt:4: a trip is left out, as stops.txt lacks one of its stops: 'out at Z'")]
    [InlineData(
        "8:10:00,8:11:00,B1,20\nout,8:20:00,8:20:00,C,30\nout,8:30:00,8:30:00",
        "19:00,19:00,B1,20\nout,0:00,0:00,C,30\nout,19:10,19:10",
        "backwards: 'out'")]
    [InlineData("8:30:00,8:30:00", ",", "a trip is left out, as its first or last time is blank: 'out'")]
    public void A_senseless_trip_is_skipped_with_a_warning(string old, string replacement, string warning)
    {
        var feed = _feed.With("stop_times", old, replacement).Read();

        Assert.Equal(["back", "fast"], feed.Require(Monday).Railway.Trains.Select(train => train.Id));
        Assert.EndsWith(warning, Assert.Single(feed.Warnings.All), StringComparison.Ordinal);
    }

    [Fact]
    public void A_clock_that_starts_again_goes_on_and_two_rows_at_one_station_are_one_call() => Assert.Equal(
        "A 23:50, B 23:59-24:02, C 24:10",
        Calls(_feed.Run("night", "A 23:50", "B1 23:59", "B2 0:02", "C 0:10").Import().FindTrain("night")!));

    [Fact]
    public void Routes_are_chosen_by_type_and_agency()
    {
        _feed.With("routes", "Local,2", "Local,109").With("routes", "Express,2", "Express,1700")
            .Add("agency", "S,South Rail,Europe/Oslo\n")
            .Add("routes", "M,S,Metro,401\n").Add("trips", "M,all,tube,,\n")
            .Add("stop_times", Trip("tube", "C 6:00", "D 6:10"));

        Assert.Equal(["out", "back", "tube"], Trains(RouteFilter.Usual));
        Assert.Equal(["tube"], Trains(new(["south rail"], [])));
        Assert.Equal(["fast", "tube"], Trains(new([], ["1700", "Metro"])));
        Assert.EndsWith(
            "there is no agency 'Suoth Rail'; did you mean 'South Rail'?",
            Refusal(() => Trains(new(["Suoth Rail"], []))));

        IEnumerable<string> Trains(RouteFilter filter) =>
            _feed.Read(filter).Require(Monday).Railway.Trains.Select(train => train.Id);
    }

    [Fact]
    public void An_entrance_is_accepted_and_is_no_platform()
    {
        var station = _feed.Add("stops", "Bdoor,Bjørk north,60,10.1,2,B,\n").Import().FindStation("B")!;

        Assert.Equal([("1", "B1"), ("2", "B2")], station.Platforms.Select(platform => (platform.Id, platform.Stop)));
        Assert.Equal(["B1", "B2"], station.Codes);
    }

    [Theory]
    [InlineData("60000000,10200000", "stops.txt:6: a stop's position is not in degrees")]
    [InlineData("10.2,60", "a position is left out, as no train could get there in time: 'Cedar'")]
    public void A_position_in_the_wrong_unit_or_order_is_left_out(string position, string warning)
    {
        var feed = _feed.With("stops", "Cedar,60,10.2", $"Cedar,{position}").Read();

        Assert.Null(feed.Require(Monday).Railway.FindStation("C")!.Latitude);
        Assert.Equal(3, feed.Require(Monday).Railway.Sections.Count);
        Assert.Contains(warning, Assert.Single(feed.Warnings.All), StringComparison.Ordinal);
    }

    [Fact]
    public void A_template_first_runs_at_its_start_time_and_never_at_its_end_time()
    {
        _feed
            .Run("shuttle", "C 7:45", "D 7:55")
            .Add("frequencies", "trip_id,start_time,end_time,headway_secs\nshuttle,00:01:00,01:01:00,1800\n");

        Assert.Equal(
            ["shuttle/00:01: C 00:01, D 00:11", "shuttle/00:31: C 00:31, D 00:41"],
            _feed.Import().Trains.Where(train => train.Trip == "shuttle")
                .Select(train => $"{train.Id}: {Calls(train)}"));
    }

    [Theory]
    [InlineData("trips", "R,ALL,lost,,\n", "trips.txt:5: a trip never runs, as no calendar has its service_id: 'lost'")]
    [InlineData("frequencies", "trip_id,start_time,end_time,headway_secs\nOut,6:00,7:00,600\n",
        "trips.txt lacks its trip: 'Out'")]
    [InlineData(
        "frequencies", "trip_id,start_time,end_time,headway_secs\nout,6:00,7:00,10\n", "is under 30 seconds: 'out'")]
    public void What_can_have_no_effect_is_warned_of(string table, string rows, string warning) =>
        Assert.EndsWith(warning, _feed.Add(table, rows).Read().Warnings.All.First(), StringComparison.Ordinal);

    [Fact]
    public void The_dates_listed_are_those_near_the_one_asked_for() => Assert.Contains(
        "2030-05-27 to 2030-05-31, 2030-06-03 to 2030-06-07",
        Refusal(() =>
            _feed.With("calendar", "1,1,20300101,20301231", "0,0,20000101,99991231").Import(date: new(2030, 6, 1))),
        StringComparison.Ordinal);

    [Fact]
    public void A_stop_without_boarding_or_alighting_is_a_timing_point()
    {
        _feed
            .With("stop_times", "stop_sequence", "stop_sequence,pickup_type,drop_off_type")
            .With("stop_times", "C,30\nout", "C,30,1,1\nout")
            .With("stop_times", "B1,20", "B1,20,1,0");

        Assert.Equal("A 08:00, B 08:10-08:11, (C 08:20), D 08:30", Calls(_feed.Import().FindTrain("out")!));
    }

    [Fact]
    public void Input_past_a_limit_is_refused_before_it_is_all_read()
    {
        Assert.Contains(
            "stops.txt:8: a field is longer than",
            Refusal(() => _feed.Add("stops", new string('x', 200_000)).Import()),
            StringComparison.Ordinal);
        Assert.Contains(
            "a line is longer than 1 MB",
            Refusal(() => _feed.Add("agency", new string(',', 3 << 20)).Import()),
            StringComparison.Ordinal);

        using var other = new TinyGtfs();
        string folder = other.Folder();
        using (var huge = File.OpenWrite(Path.Join(folder, "stop_times.txt")))
            huge.SetLength(StreamedText.MaxBytes + 1);
        Assert.EndsWith(
            "stop_times.txt: it holds more than 8 GB, the most that is read",
            Refusal(() => new GtfsImport(folder, new())));
    }

    [Fact]
    public void A_zip_that_is_cut_short_or_damaged_is_refused()
    {
        byte[] zip = File.ReadAllBytes(_feed.Zip(name => [name]));
        string cut = _feed.Save(zip[..^30], "cut.zip");
        string plain = _feed.PathOf("plain.zip");
        ZipFile.CreateFromDirectory(_feed.Folder(), plain, CompressionLevel.NoCompression, includeBaseDirectory: false);
        byte[] bytes = File.ReadAllBytes(plain);
        bytes[bytes.AsSpan().IndexOf("8:20:00,C"u8) + 3] = (byte)'1';

        Assert.EndsWith(
            "it is neither a folder nor a whole zip file", Refusal(() => new GtfsImport(cut, new())));
        Assert.EndsWith(
            "stop_times.txt: it is damaged or cut short",
            Refusal(() => new GtfsImport(_feed.Save(bytes, "bad.zip"), new())));
    }

    public void Dispose() => _feed.Dispose();

    private static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    private static string Written(Railway railway)
    {
        var file = new MemoryStream();
        RailwayFile.Write(file, railway);
        return Encoding.UTF8.GetString(file.ToArray());
    }
}
