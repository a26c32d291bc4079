using System.Text.Json;
using RailOps.Feeds;
using RailOps.Feeds.NetworkRail;
using RailOps.Formats;
using RailOps.Tests.Formats;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Feeds;

/// <summary>
/// On a summer's day, two trains are described as 2A01: one in the morning, and one at the same time on another line.
/// </summary>
public sealed class NetworkRailTests : IDisposable
{
    private const string Corpus = """
        {"TIPLOCDATA":[{"STANOX":"00100","TIPLOC":"ASTON","3ALPHA":" "},
          {"STANOX":"00200","TIPLOC":"BRKSDG","3ALPHA":" "},
        {"STANOX":"00200","TIPLOC":"BROOK","3ALPHA":"BRK"},{"STANOX":"00300","TIPLOC":"COLE"},
          {"STANOX":" ","TIPLOC":"FAR"}]}
        """;

    private static readonly Railway Railway = Timetables.Of(
        [
            Run("C1", "ASTON - 8:00 1", "BRK 8:10 8:12 1", "COLE 8:22 - 1") with { Name = "2A01" },
            Run("C2", "ASTON - 9:00 1", "BRK 9:10 9:12 1", "COLE 9:22 - 1") with { Name = "2A01" },
            Run("C3", "FAR - 8:00 1", "AWAY 8:10 - 1") with { Name = "2A01" },
        ],
        "2030-06-03", "Europe/London", "1", "2");

    private readonly Scratch _scratch = new();

    private Listener Listener
    {
        get => field ??= Listen();
        set;
    }

    [Theory]
    [InlineData("B", "0010", "0020", "CA 0010 0020")]
    [InlineData("F", "0010", "", "CA 0010 0099")]
    [InlineData("T", "", "0020", "CA 0099 0020")]
    [InlineData("C", "0010", "", "CB 0010 -")]
    [InlineData("I", "", "0020", "CC - 0020")]
    [InlineData("E", "0005", "0020", "CA 0010 0020")]
    public void Each_type_of_step_is_an_event_at_its_time_plus_its_offset(
        string type, string from, string to, string step)
    {
        Listener = Listen(Smart(type, from, to, "A", "-20"));
        Listener.Hear(Step("8:09", "CA 0005 0010"));

        Assert.Equal(["C1 arrived BRK 08:10:40 2"], Listener.Hear(Step("8:11", step)));
    }

    [Fact]
    public void One_step_may_be_several_events_and_a_route_may_be_timed_at_its_first_step()
    {
        Listener = Listen(
            Smart("B", "0010", "0020", "C", "+5"), Smart("D", "0005", "0020", "D", "+0", stanox: "00100"));
        Listener.Hear(Step("8:01", "CA 0005 0010"));

        Assert.Equal(
            ["C1 arrived BRK 08:11:05 2", "C1 departed ASTON 08:01 2"], Listener.Hear(Step("8:11", "CA 0010 0020")));
    }

    [Fact]
    public void Place_and_time_choose_between_trains_of_one_description_and_the_rest_is_counted()
    {
        Listener = Listen(Smart("B", "0010", "0020", "A", "0"));

        Assert.Equal(["C1 arrived BRK 08:45 2"], Listener.Hear(Step("8:45", "CA 0010 0020")));
        Assert.Equal(["C2 arrived BRK 09:08 2"], Listener.Hear(Step("9:08", "CA 0010 0020")));
        Assert.Empty(Listener.Hear(Step("9:08", "CA 0010 0020")));
        Assert.Empty(Listener.Hear(Step("15:00", "CA 0010 0020")));
        Assert.Empty(Listener.Hear(Step("9:08", "CA 0010 0020", "****")));
        Assert.Empty(Listener.Hear(Step("9:08", "CA 0010 0020").Replace("Q1", "Q2")));
        Assert.Empty(
            Listener.Hear("""[{"CT_MSG":{"report_time":"9999"}},{"SF_MSG":{}},7,{"CA_MSG":{"time":"noon"}}]"""));
        Assert.Equal(
            (3, 1, 2, 4),
            (Listener.Status.Matched, Listener.Status.Unmatched, Listener.Status.Rejected, Listener.Status.Ignored));
    }

    [Fact]
    public void A_berth_map_as_a_spreadsheet_saves_it_does_the_same()
    {
        string map = _scratch.Save(
            "\uFEFFArea;From;To;Station;Event;Platform;Offset\r\nq1;10;20;brk;Pass;2;30\r\n;;\r\n", "berths.csv");
        Listener = new(new NetworkRailAdapter(null, null, map), Railway);

        Assert.Equal(
            ["C1 arrived BRK 08:11:30 2", "C1 departed BRK 08:11:30 2"], Listener.Hear(Step("8:11", "CA 0010 0020")));
        string bad = _scratch.Save("from,to,station,event\n1,2,BRK,leave\n", "bad.csv");
        Assert.EndsWith(
            "bad.csv:2: event must be arrival, departure or pass, not 'leave'",
            Assert.Throws<InputException>(() => new NetworkRailAdapter(null, null, bad)).Message);
    }

    [Fact]
    public void A_movement_has_Londons_clock_for_its_times_and_needs_no_activation() => Assert.Equal(
        ["C1 departed BRK 08:58 2"],
        Listener.Hear(
            Trust("0003", "872A01MA03", ("event_type", "DEPARTURE"), ("loc_stanox", "00200"), (
                "actual_timestamp", Shown("8:58")),
                ("planned_timestamp", ""), ("timetable_variation", "46"), ("variation_status", "LATE"),
                ("platform", " 2"))));

    [Fact]
    public void An_activation_names_the_schedule_whatever_the_headcode_and_later_messages_alter_it()
    {
        const string Id = "879Z99MA03";
        Listener = Listen(Smart("B", "0010", "0020", "A", "0"));
        Listener.Hear(
            Trust("0001", Id, ("train_uid", "C2"), ("origin_dep_timestamp", Shown("9:00")), (
                "tp_origin_timestamp", "2030-06-02")));

        Assert.Equal(
            ["C2: BRK /x, COLE x/x"],
            Listener.Hear(Trust("0002", Id, ("loc_stanox", "00200"), ("dep_timestamp", Shown("9:12")))));
        Assert.Equal(
            ["C2:"], Listener.Hear(Trust("0005", Id, ("loc_stanox", "00200"), ("dep_timestamp", Shown("9:12")))));
        Assert.Equal(
            ["C2: ASTON x/x, BRK x/"],
            Listener.Hear(Trust("0006", Id, ("loc_stanox", "00200"), ("dep_timestamp", Shown("9:12")))));
        Listener.Hear(Trust("0007", Id, ("revised_train_id", "875Z00MA03")));
        Assert.Equal(["C2 arrived BRK 09:11 2"], Listener.Hear(Step("9:11", "CA 0010 0020", "5Z00")));
    }

    [Theory]
    [InlineData("A00202", true, true)]
    [InlineData("A00202", true, false)]
    [InlineData("A00202", false, true)]
    [InlineData("A00202_20300603_20300603", true, true)]
    [InlineData("4711", true, true)]
    [InlineData("4711", true, false)]
    public void The_planned_cancellation_of_a_superseded_schedule_leaves_its_successor_running(
        string id, bool heard, bool successorFirst)
    {
        Listener = ListenTo(id);
        string[] successor = heard ? [Activation("872A011A03", "A00202")] : [];
        string[] superseded = [Activation("872A01MA03", "L02351"), Cancellation("872A01MA03", "ON CALL")];

        string[] messages = successorFirst ? [.. successor, .. superseded] : [.. superseded, .. successor];
        string[] told = [.. messages.SelectMany(message => Listener.Hear(message))];

        Assert.DoesNotContain("x", told.LastOrDefault(""));
        Assert.Equal([$"{id}: ASTON /x, BRK x/x"], Listener.Hear(Cancellation("872A011A03", "AT ORIGIN")));
    }

    [Theory]
    [InlineData("L02351")]
    [InlineData("L02351_20300101_20301231")]
    [InlineData("4711")]
    public void A_planned_cancellation_without_a_successor_cancels_its_train(string id)
    {
        Listener = ListenTo(id);
        Listener.Hear(Activation("872A01MA03", "L02351"));

        Assert.Equal([$"{id}: ASTON /x, BRK x/x"], Listener.Hear(Cancellation("872A01MA03", "ON CALL")));
    }

    [Fact]
    public void A_headcode_alone_cancels_no_train_that_runs_under_another_id_and_none_by_plan()
    {
        Listener = ListenTo("A00202");

        Assert.Empty(Listener.Hear(Cancellation("872A01MA03", "ON CALL")));
        Assert.Contains("no activation has said of which schedule", Listener.Status.LastNotUnderstood);
        Listener.Hear(Activation("872A011A03", "A00202"));
        Assert.Empty(Listener.Hear(Cancellation("872A01MA03", "AT ORIGIN")));
    }

    [Fact]
    public void An_id_that_begins_with_a_UID_is_found_by_its_activation()
    {
        Listener = ListenTo("A00202_20300603_20300603");
        Listener.Hear(Activation("879Z99MA03", "A00202"));

        string[] told = Listener.Hear(
            Trust("0003", "879Z99MA03", ("event_type", "DEPARTURE"), ("loc_stanox", "00100"), (
                "actual_timestamp", Shown("9:01"))));

        Assert.Equal(["A00202_20300603_20300603 departed ASTON 09:01"], told);
    }

    [Fact]
    public void The_recorded_describer_gives_its_six_events_through_SMART_and_CORPUS()
    {
        string[] stations =
            ["CHDWLHT - 10:40 -", "GODMAYS 10:43 10:43 -", "SVNKNGS 10:45 10:45 -", "ILFEMUD 10:47 - -"];
        var railway = Timetables.Of(
            [Run("1P20", stations), Run("2W63", stations), Run("5G92", stations)], "2017-01-19", "Europe/London");
        var listener = new Listener(
            new NetworkRailAdapter(Sample("smart-excerpt.json"), Sample("corpus.json.gz"), null), railway);

        string[] events =
        [
            .. Recording.Read(Sample("td-2017-01-19.jsonl.gz"))
                .SelectMany(frame => listener.Hear(frame.Body.ToArray())),
        ];

        Assert.Equal(6, events.Length);
        Assert.Equal(
            (5, 0, 0, 11_323),
            (listener.Status.Matched, listener.Status.Unmatched, listener.Status.Rejected, listener.Status.Ignored));
    }

    [Theory]
    [InlineData("trust-2017-01-18-winter.jsonl.gz", "2017-01-18", 1408)]
    [InlineData("trust-2019-06-08-summer.jsonl.gz", "2019-06-08", 69)]
    public void Recorded_movements_fall_at_the_time_of_their_messages_in_either_season(
        string file, string date, int messages)
    {
        var frames = Recording.Read(Sample(file)).Select(frame => frame.Body.ToArray()).ToList();
        var moves = frames
            .SelectMany(frame => JsonElement.Parse(frame).EnumerateArray())
            .Where(message => message.GetProperty("header").Text("msg_type") == "0003")
            .DistinctBy(move => move.GetProperty("body").Text("train_id")[2..6]);
        var trains = moves
            .Select(move =>
                (move.GetProperty("body").Text("train_id")[2..6],
                    move.GetProperty("header").Time("msg_queue_timestamp")!.Value, move))
            .Select(one =>
                (
                    one.Item1,
                    (IEnumerable<(string, long)>)
                        [
                            ("in", one.Value), (one.move.GetProperty("body").Text("loc_stanox"), one.Value),
                            ("out", one.Value),
                        ]));
        var listener = new Listener(
            new NetworkRailAdapter(null, null, null), Timetables.Of(trains, date, "Europe/London"));

        var offsets = frames.SelectMany(frame => listener.Hear(frame)).Where(line => !line.Split(' ')[0].EndsWith(':'))
            .Select(line => line.Split(' '))
            .Select(seen => ServiceTime.Parse(seen[3])
                - listener.Day.Railway.FindTrain(seen[0])!.Calls[1].Arrival!.Value).Order().ToList();

        Assert.Equal(
            (messages, 0),
            (listener.Counts.Matched + listener.Counts.Unmatched + listener.Status.Ignored, listener.Counts.Rejected));
        Assert.InRange(offsets.Count, messages / 3, messages);
        Assert.InRange(offsets[offsets.Count / 2], -120, 120);
    }

    public void Dispose() => _scratch.Dispose();

    private static string Sample(string name) => Support.Places.Shared($"data/feeds/network-rail/{name}");

    private static object Smart(
        string type, string from, string to, string happens, string offset, string stanox = "00200") =>
            new
            {
                STEPTYPE = type,
                FROMBERTH = from,
                TOBERTH = to,
                STANOX = stanox,
                EVENT = happens,
                PLATFORM = "2",
                BERTHOFFSET = offset,
                TD = "Q1",
            };

    private Listener Listen(params object[] smart) =>
        new(
            new NetworkRailAdapter(
                _scratch.Save(JsonSerializer.Serialize(new { BERTHDATA = smart }), "smart.json"),
                _scratch.Save(Corpus),
                null),
            Railway);

    private Listener ListenTo(string id) => new(
        new NetworkRailAdapter(null, _scratch.Save(Corpus), null),
        Timetables.Of(
            [Run(id, "ASTON - 9:00 1", "BRK 9:10 - 1") with { Name = "2A01" }], "2030-06-03", "Europe/London", "1"));

    private string Activation(string id, string uid) =>
        Trust("0001", id, ("train_uid", uid), ("origin_dep_timestamp", Shown("9:00")));

    private string Cancellation(string id, string type) =>
        Trust("0002", id, ("canx_type", type), ("loc_stanox", "00100"), ("dep_timestamp", Shown("9:00")));

    private string Shown(string time) => $"{1000 * (Listener.At(time) + 3600)}";

    private string Step(string time, string step, string description = "2A01") =>
        step.Replace("-", "").Split(' ') is [var type, var from, var to]
            ? $$$"""[{"{{{type}}}_MSG":{"time":"{{{Listener.At(time)}}}000","area_id":"Q1","""
                + $$$""" "from":"{{{from}}}","to":"{{{to}}}","descr":"{{{description}}}"}}]"""
            : throw new ArgumentException(step);

    private string Trust(string type, string id, params (string Name, string Value)[] body) =>
        JsonSerializer.Serialize(
            new[]
            {
                new
                {
                    header = new { msg_type = type, msg_queue_timestamp = $"{Listener.At("9:00")}000" },
                    body = body.Append(("train_id", id)).ToDictionary(),
                },
            });
}
