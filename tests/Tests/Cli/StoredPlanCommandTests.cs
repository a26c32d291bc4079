namespace RailOps.Tests.Cli;

public sealed class StoredPlanCommandTests : IDisposable
{
    private static readonly string[] Blockade =
    [
        "--railway", Places.InRepository("samples/railway.json"),
        "--scenario", Places.InRepository("samples/scenarios/blockade.json"),
    ];

    private static readonly string[] Solve = ["solve", .. Blockade, "--out", "out.json", "--work-limit", "10"];
    private static readonly string[] Stored = ["--contingency", Places.InRepository("samples/contingency-plans.csv")];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task The_stored_plans_that_fit_are_priced_and_one_can_be_adopted()
    {
        var compared = (await _here.Run([.. Solve, .. Stored, "--json"])).Json;
        var adopted = await _here.Run([.. Solve, .. Stored, "--adopt", "am2 all trains turn"]);
        var written = (await _here.Run(["check", .. Blockade, "--plan", "out.json", "--json"])).Json;

        var plans = compared.GetProperty("contingencyPlans").EnumerateArray().ToList();
        Assert.Equal(
            [("AM1 Expresses over the heath", true), ("AM2 All trains turn", false)],
            plans.Select(plan =>
                (plan.GetProperty("name").GetString(), plan.GetProperty("diversions").GetInt32() > 0)));
        Assert.Equal(compared.GetProperty("ownCost").GetDouble(), compared.GetProperty("cost").GetDouble());
        Assert.Equal(plans[1].GetProperty("cost").GetDouble(), written.GetProperty("cost").GetDouble());
        Assert.Matches("RailOps's own .*\n  Stored: AM1 Expresses over the heath ", adopted.Output);
        Assert.Contains("it is pinned that line IC1 turns at Ashwick", File.ReadAllText(_here["out.json"]));
        Assert.Equal(
            ["bra", "ott"],
            written.GetProperty("unserved").EnumerateArray()
                .Select(one => one.GetProperty("station").GetString()).Order());
        Assert.Equal(
            4, Assert.Single(written.GetProperty("buses").EnumerateArray()).GetProperty("stops").GetArrayLength());
    }

    [Fact]
    public async Task A_stored_plan_that_cannot_be_kept_is_told_of_and_the_own_plan_is_written()
    {
        File.WriteAllText(_here["plans.csv"], """
            plan,disruption,place,place_to,line,action,station,to,platform
            Both,blocked,Ashwick,Marrowgate,IC1,turn,Ashwick,Marrowgate,1
            ,,,,IC1,turn,Ashwick,Marrowgate,3
            """);

        var run = await _here.Run([.. Solve, "--contingency", "plans.csv"]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("warning: the stored plan 'Both' gives no plan: ", run.Errors);
    }

    [Fact]
    public async Task Only_a_plan_that_fits_can_be_adopted()
    {
        var run = await _here.Run([.. Solve, .. Stored, "--adopt", "KA1 Expresses call at Fernhithe"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--adopt: there is no fitting plan 'KA1", run.Errors);
    }

    [Fact]
    public async Task The_binder_covers_every_kind_and_its_table_loads_and_keeps_what_a_planner_has_edited()
    {
        string[] binder =
        [
            "contingency", "--railway", "railway.json", "--out", "binder", "--start", "9:05", "--work-limit", "5",
            "--json",
        ];
        string table = _here["binder/contingency-plans.csv"];

        var made = (await _here.Run(binder)).Json;
        File.WriteAllText(
            table, File.ReadAllText(table).Replace("002 Birch – Cedar blocked", "Ours", StringComparison.Ordinal));
        var again = (await _here.Run(binder)).Json;
        var solved = await _here.Run(
            ["solve", .. Workspace.Inputs, "--out", "out.json", "--work-limit", "5", "--contingency", table]);

        Assert.Equal(
            (3, 10, 10),
            (made.GetProperty("sections").GetInt32(), made.GetProperty("sheets").GetInt32(),
                again.GetProperty("kept").GetInt32()));
        Assert.Matches(
            "(?s)<h2>Blocked from.*<h2>One track left from.*002-birch-cedar-one-track.*<h2>Station closed"
                + " from.*s003-cedar-closed",
            File.ReadAllText(_here["binder/index.html"]));
        Assert.Contains("Stored: Ours, 09:05 to 11:05", solved.Output);
        Assert.Contains("S,turn,Birch,Cedar", File.ReadAllText(_here[again.GetProperty("plans").GetString()!]));
    }
}
