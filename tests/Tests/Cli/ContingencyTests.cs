using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RailOps.Cluster;
using RailOps.Formats;
using RailOps.Tests.Checking;

namespace RailOps.Tests.Cli;

public sealed partial class ContingencyTests : IDisposable
{
    private static readonly string Railway = Places.InRepository("samples/railway.json");

    private static readonly string[] Blockades = ["contingency", "--only", "blocked", "--out", "binder"];

    private readonly Workspace _here = new("<b>");

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task Each_chosen_section_gets_a_plan_that_check_accepts_and_the_index_ranks_them()
    {
        var run = await Binder(
            "--section", "ashwick/Otterby", "--section", "pen/gul", "--start", "17:00", "--minutes", "60");

        string[] ranked =
            [.. Links().Matches(File.ReadAllText(_here["binder/index.html"])).Select(link => link.Groups[1].Value)];
        List<double> costs = [];
        foreach (string name in ranked)
        {
            var check = await _here.Run(
                "check", "--railway", Railway, "--scenario", $"binder/{name}.scenario.json", "--plan",
                $"binder/{name}.plan.json",
                "--json");
            Assert.Equal(0, check.ExitCode);
            costs.Add(check.Json.GetProperty("cost").GetDouble());
        }

        Assert.Equal((0, 3, "024-pennock-gullwick"), (run.ExitCode, ranked.Length, ranked[^1]));
        Assert.Equal(costs.OrderDescending(), costs);
        Assert.Contains("blocked until 18:00, so", File.ReadAllText(_here[$"binder/{ranked[0]}.html"]));
    }

    [Fact]
    public async Task It_goes_on_after_a_kill_and_makes_again_what_is_damaged_or_was_for_other_options()
    {
        using (var killed = new Child(
            "dotnet",
            [
                Workspace.Railops, "contingency", "--only", "blocked", "--railway", Railway, "--out", _here["binder"],
                "--work-limit", "10",
            ]))
        {
            await killed.SaysAsync("3 of 28");
        }

        Assert.InRange(Kept(await Binder()), 3, 28);
        File.WriteAllText(_here["binder/024-pennock-gullwick.record.json"], "{ \"cost\": ");
        Assert.Equal(27, Kept(await Binder()));
        Assert.Equal(1, Kept(await Binder("--section", "pen/gul")));
        Assert.Equal(28, Links().Count(File.ReadAllText(_here["binder/index.html"])));
        Assert.Equal(0, Kept(await Binder("--section", "pen/gul", "--minutes", "30")));

        static int Kept(Result run) => run.Json.GetProperty("kept").GetInt32();
    }

    [Fact]
    public async Task A_sheet_for_another_time_or_policy_joins_the_binder_and_nothing_is_dropped()
    {
        await Binder("--section", "pen/gul", "--section", "ash/bra");
        string morning = File.ReadAllText(_here["binder/024-pennock-gullwick.html"]);

        await Binder("--section", "pen/gul", "--start", "17:00");

        string index = File.ReadAllText(_here["binder/index.html"]);
        Assert.Equal(
            ["007-ashwick-brackwater", "024-pennock-gullwick", "024-pennock-gullwick-1700-120min"],
            Links().Matches(index).Select(link => link.Groups[1].Value));
        Assert.Matches("(?s)<h2>Blocked from 08:00 to 10:00.*<h2>Blocked from 17:00 to 19:00", index);
        Assert.Equal(morning, File.ReadAllText(_here["binder/024-pennock-gullwick.html"]));
        Assert.Contains("<a href='index.html'>", morning);
        Assert.Equal(1, (await Binder("--section", "pen/gul", "--start", "17:00")).Json.GetProperty("kept").GetInt32());

        File.WriteAllText(_here["policy.json"], """{ "turnTime": 400 }""");
        await Binder("--section", "pen/gul", "--policy", "policy.json");
        index = File.ReadAllText(_here["binder/index.html"]);
        Assert.Equal(3, Links().Count(index));
        Assert.Contains("Brackwater</a> (other inputs)", index);
    }

    [Fact]
    public async Task Where_two_stations_may_mean_several_ways_each_is_planned()
    {
        var ring = new Railway(
            "Ring",
            [new("A"), new("B"), new("C"), new("D")],
            [new("A", "B"), new("B", "C"), new("C", "D"), new("D", "A")],
            [TinyLine.Run("1", "A - 8:10 -", "B 8:20 8:21 -", "C 8:30 - -")]);
        RailwayFile.Write(_here["ring.json"], ring);

        var run = await _here.Run([.. Blockades, "--railway", "ring.json", "--section", "A/C", "--work-limit", "5"]);

        Assert.Equal((0, 4), (run.ExitCode, Links().Count(File.ReadAllText(_here["binder/index.html"]))));
    }

    [Fact]
    public async Task A_binder_from_a_newer_RailOps_is_left_as_it_is()
    {
        const string Newer = """{ "format": "railops.contingency/2" }""";
        string record =
            Path.Join(Directory.CreateDirectory(_here["binder"]).FullName, "024-pennock-gullwick.record.json");
        File.WriteAllText(record, Newer);

        var run = await Binder();

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("gullwick.record.json: 'railops.contingency/2' needs a newer RailOps", run.Errors);
        Assert.Equal([Newer], Directory.GetFiles(_here["binder"]).Select(File.ReadAllText));
    }

    [Fact]
    public async Task A_section_that_is_given_more_time_keeps_its_plan_and_the_others_their_places()
    {
        string[] command =
        [
            .. Blockades, "--railway", Railway, "--minutes", "20", "--json", "--section", "pen/gul",
        ];
        string[] both = [.. command, "--section", "ash/bra", "--time-limit", "0.1"];
        await _here.Run(both);

        Assert.Equal(0, (await _here.Run([.. command, "--time-limit", "0.2"])).Json.GetProperty("kept").GetInt32());
        Assert.Equal(2, Links().Count(File.ReadAllText(_here["binder/index.html"])));
        Assert.Equal(2, (await _here.Run(both)).Json.GetProperty("kept").GetInt32());
    }

    [Fact]
    public async Task A_plan_that_two_rounds_leave_jammed_is_searched_for_long_enough_to_get_other_cuts()
    {
        await _here.Run(
            "contingency", "--only", "blocked", "--railway", Places.Shared("data/nl/railway.json.gz"), "--out",
            "binder", "--section",
            "De Vink/Voorschoten",
            "--work-limit", "400");

        Assert.Contains(
            "\"jammed\":false", File.ReadAllText(Directory.GetFiles(_here["binder"], "*.record.json").Single()));
    }

    [Fact]
    public async Task Names_stay_text_in_the_index_and_out_of_the_file_names()
    {
        var run = await _here.Run(
            "contingency", "--railway", "railway.json", "--out", "binder", "--start", "9:00", "--work-limit", "5");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(
            "<a href='001-bash-bbirch.html'>&lt;b&gt;Ash – &lt;b&gt;Birch</a>",
            File.ReadAllText(_here["binder/index.html"]));
    }

    [Fact]
    public async Task Shortcomings_are_counted_for_each_section_and_a_record_without_them_still_opens()
    {
        // The train has left when the line ahead closes, and with no yard at Brook it can only be stabled there or wait
        // for two hours.
        var lone = new Railway(
            "Lone line",
            [new("Aston"), new("Brook") { Platforms = [new("1")] }, new("Cole")],
            [new("Aston", "Brook"), new("Brook", "Cole")],
            [TinyLine.Run("1", "Aston - 7:55 -", "Brook 8:05 8:06 1", "Cole 8:16 - -")]);
        RailwayFile.Write(_here["lone.json"], lone);
        File.WriteAllText(_here["policy.json"], """{ "costs": { "shunt": 1000000 } }""");
        string[] command =
        [
            .. Blockades, "--railway", "lone.json", "--policy", "policy.json", "--work-limit", "5",
        ];

        var run = await _here.Run(command);

        var record = JsonNode.Parse(File.ReadAllText(_here["binder/002-brook-cole.record.json"]))!.AsObject();
        Assert.Equal("""{"anHourLate":1,"heldLong":0,"unitsLeft":0}""", record["shortcomings"]!.ToJsonString());
        Assert.StartsWith("1 poor plan of 2: 1 train an hour late or more", run.Output);
        Assert.Contains(
            "Cole</a></td><td class='flagged'>1</td><td class='plain'>0</td>",
            File.ReadAllText(_here["binder/index.html"]));
        Assert.Contains("⚠ 1 train an hour late or more", File.ReadAllText(_here["binder/002-brook-cole.html"]));

        // This is the record as it was written before shortcomings were counted, when the default prices were others
        // too.
        foreach (string key in (string[])["shortcomings", "defaults", "kind", "diversions", "plan"])
            Assert.True(record.Remove(key), key);
        File.WriteAllText(_here["binder/002-brook-cole.record.json"], record.ToJsonString());
        await _here.Run([.. command, "--section", "Aston/Brook"]);
        Assert.Contains(
            "Cole</a> (outdated)</td><td>?</td><td>?</td><td>?</td>", File.ReadAllText(_here["binder/index.html"]));

        Assert.Equal(1, (await _here.Run([.. command, "--json"])).Json.GetProperty("kept").GetInt32());
        Assert.Contains("Cole</a></td><td class='flagged'>1</td>", File.ReadAllText(_here["binder/index.html"]));
    }

    [Fact]
    public async Task A_section_that_was_planned_with_other_default_prices_is_planned_afresh()
    {
        await Binder("--section", "pen/gul");
        string path = _here["binder/024-pennock-gullwick.record.json"];
        string fresh = File.ReadAllText(path);
        var record = JsonNode.Parse(fresh)!;
        record["defaults"] = "0123456789abcdef";
        record["cost"] = 1;
        File.WriteAllText(path, record.ToJsonString());

        var run = await Binder("--section", "pen/gul");

        Assert.Equal(0, run.Json.GetProperty("kept").GetInt32());
        Assert.Equal(fresh, File.ReadAllText(path));
    }

    [Theory]
    [InlineData("--section", "Ashwik/bra", "there is no station 'Ashwik'; did you mean 'Ashwick'?")]
    [InlineData("--section", "Ashwick", "give two different stations with a slash between them")]
    [InlineData("--station", "Ashwik", "--station: there is no station 'Ashwik'")]
    [InlineData("--station", "Ashwick", "--only leaves nothing to plan")]
    [InlineData("--start", "noon", "--start must be a time")]
    [InlineData("--policy", "none.json", "none.json: cannot read it")]
    public async Task Bad_usage_is_refused(string option, string value, string message)
    {
        var run = await Binder(option, value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Errors);
    }

    [GeneratedRegex("href='([^'#]+)\\.html'")]
    private static partial Regex Links();

    private Task<Result> Binder(params string[] more) =>
        _here.Run([.. Blockades, "--railway", Railway, "--work-limit", "10", "--json", .. more]);
}
