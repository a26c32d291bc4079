using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class RoundTripTests
{
    [Fact]
    public void Each_kind_of_file_is_written_back_to_the_byte()
    {
        Assert.Equal(RailwayText, Written(RailwayFile.Write, Tiny.Railway));
        Assert.Equal(ScenarioText, Written(ScenarioFile.Write, ReadScenario(ScenarioText)));
        Assert.Equal(PlanText, Written(PlanFile.Write, ReadPlan(PlanText)));
    }

    [Fact]
    public void A_railway_s_keys_fill_the_fields_they_name()
    {
        var railway = Tiny.Railway;
        var train = Tiny.Railway.Trains[0];

        Assert.Equal((47.5, -8.25), (railway.Stations[0].Latitude, railway.Stations[0].Longitude));
        Assert.Equal(["a"], railway.Stations[1].Platforms[0].From!);
        Assert.Equal(new Section("a", "b") { Tracks = 4, Headway = 120, Kilometres = 7.5 }, railway.Sections[0]);
        Assert.Equal(("L1", "local", "emu", "x12"), (train.Line, train.Category, train.Stock, train.Next));
        Assert.Equal(new TrainCall("a", null, ServiceTime.At(9, 0)) { Track = 3, MinRun = 500 }, train.Calls[0]);
    }

    [Fact]
    public void A_category_overrides_the_costs_field_by_field()
    {
        var policy = ReadScenario(ScenarioText).Policy;

        Assert.Equal((0.5, 13, 17), (policy.Costs.ArrivalDelay, policy.Costs.Turn, policy.Costs.SkippedStop));
        Assert.Equal(policy.Costs with { Turn = 0 }, policy.CostsByCategory["local"]);
        Assert.Equal(policy.Costs with { SkippedStop = null }, policy.CostsByCategory["night"]);
    }

    [Fact]
    public void An_empty_live_past_stays_distinct_from_none()
    {
        var scenario = new Scenario(ServiceTime.At(9, 0));

        Assert.Null(ReadScenario(Written(ScenarioFile.Write, scenario)).Observed);
        Assert.Empty(ReadScenario(Written(ScenarioFile.Write, scenario with { Observed = [] })).Observed!);
    }

    [Fact]
    public void Any_text_survives_as_a_name()
    {
        const string name =
            "\"\\ </script> \n\t\0 \u2028 東京 🚆 // no comment, and longer than any buffer for short texts";

        Assert.Equal(name, ReadScenario(Written(ScenarioFile.Write, new Scenario(default) { Name = name })).Name);
    }

    [Fact]
    public void Repeated_names_share_one_string() =>
        Assert.Same(Tiny.Railway.Stations[1].Id, Tiny.Railway.Trains[1].Calls[1].Station);

    [Theory]
    [InlineData("nl/railway.json.gz", "nl/scenarios/*.json", "nl/plans")]
    [InlineData("houten/railway.json", "houten/cancel-*.json", "houten/plans")]
    public void Real_files_are_read_and_keep_their_meaning_when_written(
        string railwayFile, string scenarios, string plans)
    {
        string data = Places.Shared("data");
        var railway = RailwayFile.Read(Path.Combine(data, railwayFile));
        var again = ReadRailway(Written(RailwayFile.Write, railway));
        Assert.Equal(railway.Timetable.Rows, again.Timetable.Rows);

        Assert.NotEmpty(Directory.GetFiles(data, scenarios));
        foreach (string path in Directory.GetFiles(data, scenarios))
        {
            var scenario = ScenarioFile.Read(path, railway);
            string planPath = Path.Combine(data, plans, Path.GetFileName(path) + ".gz");
            var plan = File.Exists(planPath) ? PlanFile.Read(planPath, railway) : new Plan();
            using var files = new Scratch();
            PlanFile.Write(files.PathOf("plan.json.gz"), plan);

            var before = Checker.Check(railway, scenario, plan);
            var after = Checker.Check(
                again, ReadScenario(Written(ScenarioFile.Write, scenario), again),
                PlanFile.Read(files.PathOf("plan.json.gz"), again));
            Assert.Equal((File.Exists(planPath), before.Cost), (after.Valid, after.Cost));
        }
    }
}
