using RailOps.Formats;
using RailOps.Importing.AsRun;
using RailOps.Learning;
using RailOps.Tests.Importing;
using RailOps.Tests.Surviving;

namespace RailOps.Tests.Learning;

public sealed class LearningTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    public void Dispose() => _feed.Dispose();

    [Fact]
    public void A_train_is_expected_to_lose_what_it_usually_loses_and_one_never_seen_does_as_the_others()
    {
        var railway = _feed.Run("later", "A 12:00", "B1 12:10 12:11", "C 12:20", "D 12:30").Import();

        var learned = RunDays.Learn(railway, days: 8, (day, train, station, _) =>
            train != "out" ? null : (10 * day) + (station is "C" or "D" ? 240 : 0));

        Assert.InRange(DelayAtDock(railway, learned.Times, "out", "8:01"), 60 + 180, 60 + 240);
        Assert.InRange(DelayAtDock(railway, learned.Times, "later", "12:01"), 60 + 150, 60 + 260);
        Assert.InRange(DelayAtDock(railway, LearnedTimes.None, "out", "8:01"), 50, 60);
        Assert.True(learned.Accuracy.Error < learned.Accuracy.BaselineError / 4);
    }

    [Fact]
    public void A_late_train_makes_up_on_each_leg_what_late_trains_have_made_up_there()
    {
        var railway = _feed.Import();

        var learned = RunDays.Learn(railway, days: 5, (_, _, station, _) => station is "C" or "D" ? 180 : 300);

        Assert.Equal(
            [600, 420, 600, null], learned.ApplyTo(railway).FindTrain("out")!.Calls.Select(call => call.MinRun));
    }

    [Fact]
    public void A_halt_on_a_single_line_gets_a_loop_if_trains_cross_there_daily()
    {
        var guessed = SingleLine();

        var learned = RunDays.Learn(guessed, days: 3, (_, train, _, _) => train == "up10" ? 1200 : 0);

        Assert.Equal(
            (1, 2), (guessed.FindStation("C")!.Platforms.Count, Corrected(learned).FindStation("C")!.Platforms.Count));
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(2, 1)]
    public void A_section_gets_a_second_track_if_trains_meet_on_it_daily(int daysWithMeeting, int tracks)
    {
        var guessed = SingleLine();
        var learned = RunDays.Learn(guessed, days: 3, (day, train, _, _) =>
            train == "up10" && day < daysWithMeeting ? 480 : 0);

        Assert.Equal(1, Between(guessed, "C", "D").Tracks);
        Assert.Equal(tracks, Between(Corrected(learned), "C", "D").Tracks);
    }

    [Fact]
    public void A_closer_headway_is_learned_unless_an_override_says_otherwise()
    {
        var guessed = _feed.Run("behind", "A 8:05", "B1 8:15 8:16", "C 8:25", "D 8:35").Import();

        var learned = RunDays.Learn(guessed, days: 3, (_, train, _, _) => train == "out" ? 170 : 0);

        Assert.Null(Between(guessed, "C", "D").Headway);
        Assert.Equal(120, Between(Corrected(learned), "C", "D").Headway);
        _feed.Save("""{ "sections": [{ "from": "C", "to": "D", "headway": 240 }] }""", "feed.overrides.json");
        Assert.Equal(240, Between(Corrected(learned), "C", "D").Headway);
    }

    [Fact]
    public void A_station_gets_a_platform_for_a_train_that_is_overtaken_there_daily()
    {
        var guessed = _feed.Run("behind", "A 8:15", "B1 8:25 8:26", "C 8:35 8:36", "D 8:45").Import();

        var learned = RunDays.Learn(guessed, days: 3, (_, train, station, kind) =>
            train == "out" && (station, kind) is ("C", EventKind.Departure) or ("D", _) ? 1200 : 0);

        Assert.Equal(
            (2, 3), (guessed.FindStation("C")!.Platforms.Count, Corrected(learned).FindStation("C")!.Platforms.Count));
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(600, "back")]
    public void A_guessed_unit_link_goes_if_the_next_train_does_not_wait_for_the_late_one(int nextDelay, string? next)
    {
        var guessed = _feed.Import();

        var learned = RunDays.Learn(guessed, days: 2, (_, train, _, _) => train == "out" ? 900 : nextDelay);

        Assert.Equal(("back", next), (guessed.FindTrain("out")!.Next, Corrected(learned).FindTrain("out")!.Next));
    }

    [Fact]
    public void The_file_is_refused_if_it_is_edited_newer_or_of_another_railway()
    {
        string path = _feed.PathOf("learned.json");
        LearnedFile.Write(path, RunDays.Learn(_feed.Import(), days: 2, (_, _, _, _) => 60));
        string text = File.ReadAllText(path);

        Assert.Contains("edited", Refusal(text.Replace("2030-06-03", "2030-06-02")));
        Assert.Contains("needs a newer RailOps", Refusal(text.Replace("learned/1", "learned/2")));
        Assert.Contains("'railops learn' makes one", Refusal("date,trip_id\n"));
        var read = LearnedFile.Read(InputFile.Read(path));
        Assert.Throws<InputException>(() => read.RequireFit(Synthetic.SampleRailway.Build(), path));

        string Refusal(string content) =>
            Assert.Throws<InputException>(() => LearnedFile.Read(InputFile.Read(_feed.Save(content, "bad")))).Message;
    }

    [Fact]
    public void A_file_of_the_first_version_gives_the_times_that_it_gave()
    {
        var learned = LearnedFile.Read(InputFile.Read(BackupTests.Stored("v2/learned.json")));

        Assert.Equal(220, DelayAtDock(_feed.Import(), learned.Times, "out", "8:01"));
    }

    private static Section Between(Railway railway, string one, string other) =>
        railway.Sections.Single(section => (section.From, section.To) == (one, other)
            || (section.From, section.To) == (other, one));

    private static int DelayAtDock(Railway railway, LearnedTimes learned, string train, string left)
    {
        var now = ServiceTime.Parse(left);
        var scenario = new Scenario(now) { Observed = [new(train, "A", EventKind.Departure, now)] };
        int arrival = Events.Arrival(railway.Timetable.FindRow(train, "D"));
        var expected = new ExpectedTimes(Day.Of(railway, scenario, new Plan()), learned);
        return expected.TimeOf(arrival) - railway.Timetable.Rows.Planned(arrival);
    }

    private Railway SingleLine()
    {
        _feed.With("stop_times", TinyGtfs.Trip("fast", "A 9:00", "D 9:21"), TinyGtfs.Trip("fast", "A 9:15", "D 9:36"));
        for (int hour = 10; hour < 18; hour++)
        {
            _feed.Run($"up{hour}", $"A {hour}:00", $"B1 {hour}:10", $"C {hour}:20", $"D {hour}:30")
                .Run($"down{hour}", $"D {hour}:33", $"C {hour}:40", $"B2 {hour}:48", $"A {hour}:56");
        }

        return _feed.Import();
    }

    private Railway Corrected(LearnedRailway learned) =>
        _feed.Read(null, new LearnedFacts(learned)).Require(TinyGtfs.Monday).Railway;
}
