using RailOps.Formats;
using RailOps.Synthetic;
using RailOps.Tests.Formats.Crews;

namespace RailOps.Tests.Formats;

public sealed class SampleTests : IDisposable
{
    private static readonly Railway Sample = SampleRailway.Build();

    private readonly Scratch _files = new();

    public static TheoryData<string> Scenarios =>
        [.. Directory.GetFiles(Places.InRepository("samples/scenarios")).Select(path => Path.GetFileName(path))];

    public void Dispose() => _files.Dispose();

    [Fact]
    public void The_committed_files_are_what_the_generators_make()
    {
        AssertCurrent("railway.json", path => RailwayFile.Write(path, Sample));
        AssertCurrent("nijmegen-oss/railway.json", path => RailwayFile.Write(path, NijmegenOss.Railway));
        foreach (int number in Enumerable.Range(1, 4))
        {
            AssertCurrent($"nijmegen-oss/experiment-{number}.json", path =>
                ScenarioFile.Write(path, NijmegenOss.Experiment(number)));
        }

        void AssertCurrent(string name, Action<string> write)
        {
            write(_files.PathOf("made.json"));
            Recorded.AssertCurrent($"samples/{name}", File.ReadAllText(_files.PathOf("made.json")));
        }
    }

    [Fact]
    public void The_committed_crews_are_what_the_generator_makes_and_read_back_as_that()
    {
        var made = GeneratedDuties.For(Sample);
        var now = ServiceTime.At(8, 0);
        var missing = made.Duties.Where(duty => duty.Start >= now + 900 && duty.Parts.Count > 0)
            .MinBy(duty => duty.Start)!;
        CrewFolder.Write(_files.PathOf(""), made);
        ScenarioFile.Write(
            _files.PathOf("missing-driver.json"),
            new Scenario(now) { Name = "A driver is missing (generated duties)", CrewAbsences = [new(missing.Id)] });

        foreach (string name in _files.Names)
            Recorded.AssertCurrent($"samples/crews/{name}", File.ReadAllText(_files.PathOf(name)).Replace("\r", ""));
        var (read, warnings) = CrewFolder.Read(Places.InRepository("samples/crews"), Sample);

        Assert.Empty(warnings);
        Assert.Equal(TinyCrews.Stored(made), TinyCrews.Stored(read));
        Assert.Contains(read.Duties, duty => duty.Parts.Count == 0);
        var scenario = ScenarioFile.Read(Places.InRepository("samples/crews/missing-driver.json"), Sample, read);
        Assert.True(Checker.Check(Sample, scenario with { CrewAbsences = [] }, new Plan()).Valid);
        Assert.False(Checker.Check(Sample, scenario, new Plan()).Valid);
    }

    [Fact]
    public void No_blocking_times_overlap_in_the_timetables() =>
        Assert.All([Sample, NijmegenOss.Railway, LargeStation.Railway], railway =>
            {
                var times = new BlockingTimes(Day.Of(railway, new(default), new()));
                var pairs = times
                    .All()
                    .Where(time => !IsOfTrailingPortion(railway.Timetable, time))
                    .GroupBy(time => time.Place, (_, uses) => uses.OrderBy(use => times.TimeOf(use.From)).ToList())
                    .SelectMany(uses => uses.Zip(uses.Skip(1)))
                    .ToList();

                Assert.NotEmpty(pairs);
                Assert.Empty(
                    pairs
                        .Where(pair => times.TimeOf(pair.First.Until) > times.TimeOf(pair.Second.From))
                        .Select(pair =>
                            $"{pair.First.Place.Id} {new ServiceTime(times.TimeOf(pair.Second.From))}"
                                + $" {times.TimeOf(pair.First.Until) - times.TimeOf(pair.Second.From)}"
                        ));
            });

    [Fact]
    public void Trains_keep_their_distance_on_every_track_without_being_forgiven()
    {
        var rows = Sample.Timetable.Rows;
        var policy = new Policy();
        foreach (var track in CallIndex.Range(0, rows.Length)
            .Where(r => !rows[r].IsLast && Sample.Timetable.Formations.LeaderOf(r) == r)
            .GroupBy(r => (rows[r].Section, rows[r].Track)))
        {
            CallIndex[] legs = [.. track.OrderBy(r => rows[r].Departure)];
            Assert.All(legs.Zip(legs.Skip(1)), pair =>
            {
                var (first, second) = pair;
                int spare = rows[first].Forward == rows[second].Forward
                    ? Math.Min(rows[second].Departure - rows[first].Departure, rows[second.Next].Arrival
                        - rows[first.Next].Arrival)
                        - policy.Headway
                    : rows[second].Departure - rows[first.Next].Arrival - policy.OpposingGap;
                Assert.InRange(spare, 0, int.MaxValue);
            });
        }
    }

    [Fact]
    public void Units_have_time_to_turn_and_clear_every_platform_without_being_forgiven()
    {
        var timetable = Sample.Timetable;
        var rows = timetable.Rows;
        var stays = timetable.AllCalls.Where(row => !rows[row].IsFirst || timetable.Previous(rows[row].Train).IsNone)
            .Select(arrival =>
            {
                var row = rows[arrival];
                var departure = row.IsLast && timetable.Next(row.Train) is { Exists: true } next
                    ? timetable.FirstRow(next)
                    : arrival;
                var leaving = rows[departure];
                Assert.Equal(row.Call.Platform, leaving.Call.Platform);
                Assert.True(leaving == row || leaving.Departure - row.Arrival >= new Policy().TurnTime);
                int from = row.IsFirst ? row.Departure : row.Arrival;
                var train = timetable.Formations.Of(arrival.Previous).Concat(timetable.Formations.Of(departure))
                    .FirstOrDefault(departure);
                return (
                    row.Station, row.Call.Platform, Train: train, From: from, To: Math.Max(from, leaving.Departure));
            });

        // The portions of a train hold their platform together.
        var trains = stays.GroupBy(
            stay => (stay.Station, stay.Platform, stay.Train),
            (key, units) =>
                (key.Station, key.Platform, From: units.Min(unit => unit.From), To: units.Max(unit => unit.To)));
        foreach (var platform in trains.OrderBy(stay => stay.From).GroupBy(stay => (stay.Station, stay.Platform)))
        {
            Assert.All(platform.Zip(platform.Skip(1)), pair =>
                Assert.True(pair.Second.From - pair.First.To >= new Policy().PlatformGap));
        }
    }

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void Each_scenario_fits_the_railway_and_disturbs_it(string name)
    {
        var scenario = ScenarioFile.Read(Places.InRepository($"samples/scenarios/{name}"), Sample);

        Assert.NotNull(scenario.Name);
        Assert.False(Checker.Check(Sample, scenario, new Plan()).Valid);
    }

    // Where the sample is in detail its portions are coupled, and so have the blocking times of their trains.
    private static bool IsOfTrailingPortion(Timetable timetable, BlockingTime time) =>
        Events.RowOf(time.From.Event) is var row && timetable.Formations.LeaderOf(row) != row;
}
