using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Storage;
using RailOps.Tests.Checking;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

/// <summary>What a train loses beyond the plans in force is its own delay, and what they make it wait is not.</summary>
public sealed class TimeLostTests
{
    private static readonly Railway Lone = new(
        "One train", TinyLine.Line.Stations, TinyLine.Line.Sections,
        [TinyLine.Run("up", "A - 8:00 1", "B 8:10 8:11 1", "C 8:21 - 1")]);

    [Fact]
    public async Task A_train_that_is_reported_an_hour_late_pays_no_long_delay()
    {
        await using var rig = await Start(Lone);

        var plan = await rig.Step("9:00", Left("up", "A", "9:00"));

        Assert.Equal([new TimeLoss("up", "A", 3600)], await Lost(rig));
        Assert.Equal(3570 + 3540, plan.Summary.Cost);
    }

    [Fact]
    public async Task Losses_add_up_over_the_plans_and_none_counts_twice()
    {
        await using var rig = await Start(Lone);
        var leaves = await AfterBlockade(rig);
        await rig.Step(Later(leaves, 300), Left("up", "A", Later(leaves, 300)));
        var atBrook = (await rig.Step(Later(leaves, 420))).Trains.Single().Calls[1];
        Assert.Equal([new TimeLoss("up", "A", 300)], await Lost(rig));

        string late = Later(atBrook.Departure, 240);
        await rig.Step(late, Came("up", "B", Clock(atBrook.Arrival)), Left("up", "B", late));
        Assert.Equal([new TimeLoss("up", "A", 300 + 240)], await Lost(rig));
    }

    [Fact]
    public async Task A_train_that_stands_while_the_plans_keep_putting_it_off_has_lost_all_of_that_time()
    {
        await using var rig = await Start(Lone);
        for (int minute = 1; minute < 12; minute++)
            await rig.Step($"8:{minute:00}");

        await rig.Step("8:12", Left("up", "A", "8:12"));

        Assert.Equal([new TimeLoss("up", "A", 720)], await Lost(rig));
    }

    [Fact]
    public async Task A_forecast_counts_until_a_report_shows_it_wrong()
    {
        await using var rig = await Start(Lone);
        var late = new TrainUpdate
        {
            Train = new() { Id = "up" },
            Calls = { new CallUpdate { Station = "A", Departure = At("8:50") } },
        };
        await rig.Step("7:55", late);
        Assert.Equal([new TimeLoss("up", "A", 3000)], await Lost(rig));

        await rig.Step("8:01", Left("up", "A", "8:00"));
        Assert.Empty(await Lost(rig));
    }

    [Fact]
    public async Task A_wait_that_the_plan_imposed_is_no_loss()
    {
        await using var rig = await Start(Lone);
        var leaves = await AfterBlockade(rig);

        await rig.Step(Later(leaves, 60), Left("up", "A", Clock(leaves)));

        Assert.True(leaves >= At("8:20"));
        Assert.Empty(await Lost(rig));
    }

    /// <summary>Holds the train for twenty minutes, and gives the time at which the plan then has it leave.</summary>
    private static async Task<Timestamp> AfterBlockade(Rig rig)
    {
        await rig.Step("7:55", Blocked("A", "B", "8:20"));
        var plan = await rig.Step("8:20", new Clearance { Id = "block" });
        return plan.Trains.Single().Calls[0].Departure;
    }

    private static string Later(Timestamp time, int seconds) => Clock(new() { Seconds = time.Seconds + seconds });

    private static async Task<IReadOnlyList<TimeLoss>> Lost(Rig rig) =>
        (await rig.Part<Archive>().SituationAsync((await rig.State()).Step)).Scenario.TimeLost;
}
