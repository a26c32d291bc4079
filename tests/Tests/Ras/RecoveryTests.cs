using RailOps.Ras;

namespace RailOps.Tests.Ras;

public class RecoveryTests
{
    [Fact]
    public void A_calm_day_is_left_as_it_is()
    {
        var calm = SampleLine.Calm().Read();

        var day = Solve(calm).Day;

        Assert.Equal(calm.Courses.Count, day.Journeys.Count);
        Assert.All(day.Journeys, journey => Assert.Equal(
            journey.Course.Calls.Select(call => (call.Arrival, call.Departure, call.Track)),
            journey.Visits.Select(visit => (visit.Arrival, visit.Departure, visit.Track))));
    }

    [Fact]
    public void Trains_pass_a_crowded_station_and_iterating_pays()
    {
        List<double> costs = [];

        var recovery = new Recovery(new SampleLine().Read(), Rules.Strict) { WorkLimit = 300, Improved = costs.Add };
        var result = recovery.Solve(default, TestContext.Current.CancellationToken)!;

        Assert.Contains(
            result.Day.Journeys, journey => journey.Visits.Any(visit => visit is { Node: "MARKET", Stops: false }));
        Assert.True(result.Cost < costs[0] && result.Cost == costs[^1]);
    }

    [Fact]
    public void A_reserve_runs_empty_to_stand_in_for_sets_that_are_late()
    {
        var line = SampleLine.Calm();
        line["LATE_DEPARTURE"].AddRange(["W12", 900], ["W13", 900], ["W14", 900]);

        var day = Solve(line.Read(), 300).Day;

        Assert.Contains(day.Journeys, journey =>
            journey is { Course.IsExtra: true, Visits: [{ Node: "DEPOT" }, _], Next: not null });
        Assert.Equal(16, day.Duties.Count);
    }

    [Fact]
    public void Trains_turn_short_of_a_link_that_takes_most_of_an_hour_and_none_is_cancelled_for_free()
    {
        var line = SampleLine.Calm();
        line["EXTENDED_RUN_TIME"]
            .AddRange(
                ["DOCK", "FERRY", SampleLine.Now, SampleLine.Now + 3600, 3000],
                ["FERRY", "DOCK", SampleLine.Now, SampleLine.Now + 3600, 3000]);

        var day = Solve(line.Read(), 600).Day;
        var free = Solve(line.Read(), 300, Rules.Reference).Day;

        Assert.Contains(
            day.Journeys, journey => journey.Visits[^1].Node == "DOCK" && journey.Next!.Visits[0].Node == "DOCK");
        Assert.Equal(
            [true, false],
            ((RailOps.Ras.JudgedDay[])[day, free])
                .Select(one => one.Cancelled.Exists(course => course.CarriesPassengers)));
    }

    [Fact]
    public void A_work_limit_gives_the_same_solution_every_time()
    {
        var incident = new SampleLine().Read();

        Assert.Equal(Visits(), Visits());

        List<Visit> Visits() => [.. Solve(incident).Day.Journeys.SelectMany(journey => journey.Visits)];
    }

    [Theory]
    [InlineData("samples/metro.xlsx", 16)]
    [InlineData("data/ras2022/ELIZABETH_LINE_DATA_INCIDENT_ABWDXR.xlsx", 4)]
    public void Incidents_at_other_places_and_times_are_solved(string workbook, int cases)
    {
        var read = IncidentFile.Read(
            workbook.StartsWith("data", StringComparison.Ordinal)
                ? Places.Shared(workbook)
                : Places.InRepository(workbook));
        foreach (int seed in Enumerable.Range(0, cases))
            Assert.True(Solve(RandomIncident.On(read, seed), 20).Valid, $"seed {seed}");
    }

    internal static Evaluation Solve(Incident incident, long work = 100, Rules rules = Rules.Strict)
    {
        var result = new Recovery(incident, rules) { WorkLimit = work }.Solve(
            default, TestContext.Current.CancellationToken);
        Assert.NotNull(result);
        return result;
    }
}
