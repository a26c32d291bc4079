using RailOps.Hosting;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

/// <summary>The contingency plans that a railway has stored, as the room offers them.</summary>
public class StoredPlanTests
{
    private const string Heading = "plan,disruption,place,place_to,line,action,station,to,via\n";

    public const string Plans = Heading + """
        Turn all,blocked,Ashwick,Marrowgate,IC1,turn,Ashwick,Marrowgate,
        Turn all,blocked,Ashwick,Marrowgate,IC2,turn,Ashwick,Marrowgate,
        Turn all,blocked,Ashwick,Marrowgate,L3,turn,Ashwick,Marrowgate,
        Over the heath,blocked,Ashwick,Marrowgate,IC2,divert,Ashwick,Marrowgate,Saxby
        Branch,station closed,Pennock,,L6,cancel,Millbeck,Gullwick,
        """;

    [Fact]
    public async Task Declaring_offers_the_plans_that_fit_and_each_is_priced_and_can_be_adopted()
    {
        using var files = new Scratch();
        await using var room =
            await RoomRig.Start(Solver.WholeSample, "8:00", $"Room:Contingency={files.Save(Plans, "plans.csv")}");
        var disruption =
            new { type = "blockade", from = "Brackwater", to = "Otterby", start = "8:20", until = "10:00" };

        Assert.Contains(
            "Stored plans fit this: Turn all; Over the heath.",
            (await room.Write("disruptions", new { disruption })).Remarks);
        Assert.Equal(2, (await room.Get("status")).List("disruptions")[0].List("storedPlans").Length);
        var compared = (await room.Post("what-if", new { })).Body;
        var plans = compared.List("plans");
        Assert.True(compared.GetProperty("inForce").GetProperty("passengers").Number("affected") > 0);
        var turning = plans.Single(plan => plan.Text("stored") == "Turn all");
        var heath = plans.Single(plan => plan.Text("stored") == "Over the heath");
        Assert.Equal("", plans[0].Text("stored"));
        Assert.True(plans[0].Number("cost") <= heath.Number("cost") && heath.Number("cost") < turning.Number("cost"));
        Assert.Equal(0, turning.Number("diversions"));

        Assert.NotEmpty(await room.Actions("diversion"));
        await room.Decide("what-if/adopt", new { plan = turning.Text("id") });
        Assert.Empty(await room.Actions("diversion"));
        Assert.Contains(
            "line L3 turns at Ashwick, and is cancelled from there to Marrowgate",
            (await room.Get("status")).Each("pins", "text"));
        Assert.StartsWith("desk 1 adopted a plan: the stored plan Turn all", (await room.Log())[0]);
    }

    [Fact]
    public async Task A_plan_that_a_pin_rules_out_is_explained_and_a_broken_table_spares_the_others()
    {
        using var files = new Scratch();
        files.Save(Plans, "good.csv");
        files.Save(Heading + "Typo,blocked,Ashwik,Marrowgate,L3,cancel,Ashwick,Marrowgate,", "bad.CSV");
        files.Save("locked", "~$good.xlsx");
        await using var room = await RoomRig.Start(Solver.WholeSample, "8:00", $"Room:Contingency={files.PathOf("")}");
        await room.Decide("pins", new { pin = new { type = "noDiversion", line = "IC2" } });
        var disruptions = new[] { new { type = "blockade", from = "ash", to = "mar", start = "8:20", until = "9:30" } };

        await room.Decide(
            "disruptions",
            new
            {
                disruption = new
                {
                    type = "stationClosure",
                    station = "Pennock",
                    start = "2030-06-04 08:00",
                    until = "2 h",
                },
            });
        var compared = await room.Post("what-if", new { disruptions });

        Assert.Equal(["Turn all"], compared.Body.Each("plans", "stored").Where(name => name != ""));
        Assert.Contains("The stored plan Over the heath cannot be followed", compared.Remarks);
        Assert.Matches(
            "bad.CSV.*2.*Ashwik", Assert.Single(await room.Alarms(), alarm => alarm.Contains("Stored plans")));
    }

    [Fact]
    public async Task An_edit_is_picked_up_and_all_its_plans_are_priced_and_a_bad_one_leaves_the_last_good_plans()
    {
        using var files = new Scratch();
        string path = files.Save(Plans, "plans.csv");
        await using var room =
            await RoomRig.Start(Solver.WholeSample, "8:00", $"Room:Contingency={path}", "Room:TrialWork=4");
        var disruption = new { type = "blockade", from = "ash", to = "mar", start = "8:20", until = "9:00" };
        await room.Decide("disruptions", new { disruption });
        string[] names = ["A", "B", "C", "D", "E", "F"];
        string edited = Heading + string.Concat(names.Select(name => $"{name},blocked,ash,mar,L3,cancel,ash,mar,\n"));

        files.Save(edited, "plans.csv");
        Assert.Equal(names, await Offered());

        files.Save(edited + "G,blocked,Ashwik,mar,L3,cancel,ash,mar,", "plans.csv");
        Assert.Matches("last good ones stay in use.*plans.csv.*8.*Ashwik", Assert.Single(await Warnings()));
        var priced = (await room.Post("what-if", new { })).Body.Each("plans", "stored");
        Assert.Equal(names, priced.Where(name => name != "").Order());

        File.Delete(path);
        Assert.Contains(await Warnings(), warning => warning.Contains("no such file"));
        Assert.Equal(names, await Offered());

        files.Save(Plans, "plans.csv");
        Assert.Empty(await Warnings());
        Assert.Equal(["Turn all", "Over the heath"], await Offered());

        async Task<string[]> Offered() =>
            [.. (await room.Get("status")).List("disruptions")[0].List("storedPlans").Select(name => $"{name}")];
        async Task<string[]> Warnings() => Array.FindAll(await room.Alarms(), alarm => alarm.Contains("Stored plans"));
    }

    [Fact]
    public async Task A_missing_file_or_an_empty_folder_stops_the_start()
    {
        using var files = new Scratch();
        foreach (string path in (string[])[files.PathOf("none.csv"), files.PathOf("")])
        {
            var error = await Assert.ThrowsAsync<SettingException>(() => Rig.Bare($"Room:Contingency={path}"));
            Assert.Contains("Room:Contingency", error.Message);
            Assert.Contains(path, error.Message);
        }
    }
}
