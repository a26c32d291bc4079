using System.Text.Json;
using RailOps.Synthetic;

namespace RailOps.Tests.Checking;

public class RandomCaseTests
{
    private static readonly (Railway Railway, Scenario Scenario)[] Small = Generate(CaseSize.Small, 500);
    private static readonly (Railway Railway, Scenario Scenario)[] Medium = Generate(CaseSize.Medium, 40);

    [Fact]
    public void An_undisturbed_day_needs_no_change() => Assert.All(Small.Concat(Medium), drawn =>
    {
        var verdict = Checker.Check(drawn.Railway, drawn.Scenario with { Disruptions = [], Delays = [] }, new Plan());
        Assert.Empty(verdict.Violations);
        Assert.Equal(0, verdict.Cost);
    });

    [Fact]
    public void Every_scenario_has_a_valid_plan() => Assert.All(Small.Concat(Medium), drawn =>
        Assert.Empty(
            Checker.Check(drawn.Railway, drawn.Scenario, Mutator.Pause(drawn.Railway, drawn.Scenario)).Violations));

    [Fact]
    public void Nearly_every_scenario_needs_a_change()
    {
        int disturbed = Small.Count(drawn => !Checker.Check(drawn.Railway, drawn.Scenario, new Plan()).Valid);
        Assert.InRange(disturbed, Small.Length * 85 / 100, Small.Length);
    }

    [Fact]
    public void Cases_keep_to_their_size()
    {
        Assert.All(Small, drawn =>
            Assert.True(drawn.Railway is { Stations.Count: >= 4 and <= 7, Trains.Count: >= 6 and <= 12 }));
        Assert.All(Medium, drawn =>
            Assert.True(drawn.Railway is { Stations.Count: >= 8 and <= 14, Trains.Count: >= 30 and <= 80 }));
    }

    [Fact]
    public void A_seed_always_gives_the_same_case()
    {
        Assert.Equal(Text(Small[7]), Text(RandomCase.Generate(7, CaseSize.Small)));
        Assert.NotEqual(Text(Small[7]), Text(Small[8]));

        static string Text((Railway Railway, Scenario Scenario) drawn) => JsonSerializer.Serialize<object[]>(
            [
                drawn.Railway.Stations, drawn.Railway.Sections, drawn.Railway.Trains, drawn.Scenario,
                .. drawn.Scenario.Disruptions,
            ]);
    }

    [Fact]
    public void Small_cases_cover_every_feature()
    {
        var features = new Dictionary<string, Func<Railway, Scenario, bool>>
        {
            ["junction"] = (r, _) =>
                StationIndex.Range(0, r.Stations.Count).Any(s => r.Network.Neighbours(s).Count > 2),
            ["loop"] = (r, _) => r.Sections.Count >= r.Stations.Count,
            ["single track"] = (r, _) => r.Sections.Any(s => s.Tracks == 1),
            ["third track"] = (r, _) => r.Timetable.Rows.Any(row => row.Track == 3),
            ["fourth track"] = (r, _) => r.Timetable.Rows.Any(row => row.Track == 4),
            ["restricted platform"] = (r, _) => r.Stations.Any(s => s.Platforms.Any(p => p.From is not null)),
            ["spare unit"] = (r, _) => r.Stations.Any(s => s.Yard?.Spare.Count > 0),
            ["two stock types"] = (r, _) => r.Trains.DistinctBy(t => t.Stock).Count() > 1,
            ["passing call"] = (r, _) => r.Timetable.Rows.Any(row => row.Call.Passes),
            ["second visit"] = (r, _) => r.Trains.Any(t => t.Calls.DistinctBy(c => c.Station).Count() < t.Calls.Count),
            ["midnight"] = (r, _) =>
                r.Trains.Any(t => t.Calls[0].Departure?.Seconds < 86_400 && t.Calls[^1].Arrival?.Seconds > 86_400),
            ["turnaround across platforms"] = (r, s) => Day.Of(r, s, new Plan()).Links.Any(link => link.Split),
            ["tight turnaround"] = (r, _) => r.Trains.Any(
                t => t.Next is not null && r.FindTrain(t.Next)!.Calls[0].Departure - t.Calls[^1].Arrival < 300),
            ["one track left"] = (_, s) => s.Disruptions.Any(d => d is Blockade { TracksLeft: 1 }),
            ["via"] = (_, s) => s.Disruptions.Any(d => d is LineDisruption { Via.Count: > 0 }),
            ["closure"] = (_, s) => s.Disruptions.Any(d => d is StationClosure),
            ["speed restriction"] = (_, s) => s.Disruptions.Any(d => d is SpeedRestriction),
            ["later start"] = (_, s) => s.Disruptions.Any(d => d.Start > s.Now),
            ["all day"] = (_, s) => s.Disruptions.Any(d => d.End - s.Now > 6 * 3600),
            ["two kinds of delay"] = (_, s) => s.Delays.DistinctBy(d => d.Kind).Count() > 1,
            ["costs by category"] = (_, s) => s.Policy.CostsByCategory.Count > 0,
            ["skipping"] = (_, s) => s.Policy.Costs.SkippedStop is not null,
        };
        Assert.All(features, feature =>
            Assert.True(Small.Count(d => feature.Value(d.Railway, d.Scenario)) >= 10, feature.Key));
    }

    private static (Railway, Scenario)[] Generate(CaseSize size, int count) =>
        [.. Enumerable.Range(0, count).Select(seed => RandomCase.Generate(seed, size))];
}
