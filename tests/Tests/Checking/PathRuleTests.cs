using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

/// <summary>On a line from A through B and C to D, with a loop from B through X to D and a yard at B.</summary>
public class PathRuleTests
{
    private static readonly Train[] Trains =
    [
        Run("main", "A - 8:00 -", "B 8:10 8:11 -", "C 8:20 8:21 -", "D 8:30 - -") with { Line = "M" },
        Run("round", "A - 9:00 -", "B 9:10 9:11 -", "X 9:23 9:24 -", "D 9:36 - -") with { Line = "R" },
        Run("back", "D - 10:00 -", "X 10:12 10:13 -", "B 10:25 10:26 -", "A 10:36 - -") with { Line = "R" },
    ];

    private static readonly Railway Loop = LoopWith();
    private static readonly Diversion ByX = Diversion.Along("main", ["B", "X", "D"]);

    private static readonly Plan Diverted = new()
    {
        Trains = [new("main", Calls("A - 8:00 -", "B 8:10 8:11 -", "X 8:23 8:24 -", "D 8:36 - -"))],
        Diversions = [ByX],
    };

    private static readonly Plan RunsEmpty = new()
    {
        EmptyRuns = [new("ecs", Calls("D - 8:35 -", "X 8:47 8:48 -", "B 9:00 - -")) { Stock = "EMU" }],
        Turns = [new("D", "main", "ecs")],
        Shunts = [new("B", "ecs", ShuntDirection.ToYard)],
    };

    public static TheoryData<string, bool, bool> PinCases => new()
    {
        { "by X", true, false }, { "not by X", false, true }, { "no diversion", false, true },
        { "no diversion of the train", false, true }, { "no diversion of its line", false, true },
        { "no diversion of another line", true, true }, { "its line by X", true, false },
        { "its line by X later", true, true }, { "keeps running", true, true }, { "cancelled", false, false },
    };

    [Fact]
    public void A_diversion_pays_for_itself_its_missed_stop_its_standing_and_its_delay()
    {
        var verdict = Accepts(Calm, Diverted, Loop);

        Assert.Equal((1800 + 3600 + 60 + 360, 1, 0), (verdict.Cost, verdict.Diversions, verdict.CancelledLegs));
    }

    [Fact]
    public void An_empty_run_pays_for_itself_its_legs_its_standing_and_its_shunt()
    {
        var verdict = Accepts(Calm, RunsEmpty, Loop);

        Assert.Equal((1800 + (2 * 600) + 60 + 7200, 1), (verdict.Cost, verdict.EmptyRuns));
    }

    [Fact]
    public void A_null_price_forbids_either()
    {
        var forbidding = Calm with { Policy = new() { Costs = new() { Diversion = null, EmptyRun = null } } };

        Refuses(forbidding, Diverted, "route: train main is diverted, which the policy forbids", Loop);
        Refuses(forbidding, RunsEmpty, "route: train ecs runs empty, which the policy forbids", Loop);
    }

    [Theory]
    [InlineData(null, null, true, true)]
    [InlineData(null, "freight", false, true)]
    [InlineData("EMU", "freight", true, true)]
    [InlineData("emu ", "freight", true, true)]
    [InlineData("DMU", null, false, false)]
    public void A_section_s_stocks_outrank_what_the_timetable_shows(
        string? stock, string? category, bool diverts, bool runsEmpty)
    {
        var railway = LoopWith(stock is null ? null : [stock], category);

        Assert.Equal(diverts ? [] : ["route"], Broken(Calm, Diverted, railway));
        Assert.Equal(runsEmpty ? [] : ["route"], Broken(Calm, RunsEmpty, railway));
    }

    [Theory]
    [MemberData(nameof(PinCases))]
    public void A_pin_on_diversions_tells_a_diverted_train_from_one_on_its_own_way(
        string name, bool diverted, bool asPlanned)
    {
        var pattern = new LinePattern("M", LineAction.Divert, At("8:11"), At("9:00"))
        {
            Station = "B",
            Via = ["X"],
            To = "D",
        };
        var pin = name switch
        {
            "by X" => new Pin(ByX),
            "not by X" => new Pin(ByX, Forbidden: true),
            "no diversion" => new Pin(new Diverting(), Forbidden: true),
            "no diversion of the train" => new Pin(new Diverting { Train = "main" }, Forbidden: true),
            "no diversion of its line" => new Pin(new Diverting { Line = "M" }, Forbidden: true),
            "no diversion of another line" => new Pin(new Diverting { Line = "R" }, Forbidden: true),
            "its line by X" => new Pin(pattern),
            "its line by X later" => new Pin(pattern with { Start = At("8:11:01") }),
            _ => new Pin(new Cancellation("main", "B", "D"), Forbidden: name == "keeps running"),
        };

        Assert.Equal(diverted ? [] : ["pin"], Broken(Calm with { Pins = [pin] }, Diverted, Loop));
        Assert.Equal(asPlanned ? [] : ["pin"], Broken(Calm with { Pins = [pin] }, new Plan(), Loop));
    }

    [Theory]
    [InlineData("B", "8:35", false, true)]
    [InlineData("B", "8:35:01", false, false)]
    [InlineData("X", "8:00", false, false)]
    [InlineData("B", "8:00", true, false)]
    [InlineData("X", "8:00", true, true)]
    public void A_pin_on_an_empty_run_names_its_ends_and_its_time(string to, string start, bool forbidden, bool valid)
    {
        var pin = new Pin(new EmptyMove("D", to) { Stock = "EMU", NotBefore = At(start) }, forbidden);

        Assert.Equal(valid ? [] : ["pin"], Broken(Calm with { Pins = [pin] }, RunsEmpty, Loop));
    }

    [Theory]
    [InlineData("EMU", true)]
    [InlineData(null, false)]
    public void An_empty_run_takes_a_spare_unit_only_if_that_has_a_stock_type(string? stock, bool valid)
    {
        var yard = new Yard(1) { Spare = new Dictionary<string, int> { [stock ?? ""] = 1 } };
        var railway = new Railway(
            "With spares", [.. Loop.Stations.Select(one => one with { Yard = yard })], Loop.Sections, Trains);
        var plan = new Plan
        {
            EmptyRuns = [RunsEmpty.EmptyRuns[0] with { Stock = stock }],
            Shunts = [new("D", "ecs", ShuntDirection.FromYard), new("B", "ecs", ShuntDirection.Stable)],
        };

        Assert.Equal(valid ? [] : ["yard"], Broken(Calm, plan, railway));
        Assert.Equal(valid, Referee.Judge([(railway, Calm, plan)])[0].Valid);
    }

    [Fact]
    public void A_station_that_is_gone_round_loses_its_service_until_the_next_train_stops()
    {
        var railway = Loop.With(Run("later", "B - 8:41 -", "C 8:50 - -"));

        var period = Assert.Single(UnservedPeriod.AllOf(Day.Of(railway, Calm, Diverted)));
        var priced = Calm with { Policy = new() { UnservedMinute = 10 } };

        Assert.Equal(
            ("C", At("8:20").Seconds, 1800), (railway.Stations[period.Station].Id, period.From, period.Seconds));
        Assert.Equal(300, Accepts(priced, Diverted, railway).Cost - Accepts(Calm, Diverted, railway).Cost);
    }

    [Theory]
    [InlineData(1, false, true)]
    [InlineData(1, true, false)]
    [InlineData(2, false, false)]
    [InlineData(2, true, true)]
    public void A_track_or_a_platform_on_the_new_way_binds_only_while_the_train_goes_that_way(
        int number, bool forbidden, bool kept)
    {
        Station[] stations = [.. Loop.Stations.SkipLast(1), new("X") { Platforms = [new("1"), new("2")] }];
        var trains = Trains.Select(train => train with
        {
            Calls = [.. train.Calls.Select(call => call.Station == "X" ? call with { Platform = "1" } : call)],
        });
        var railway = new Railway("Loop", stations, Loop.Sections, [.. trains]);
        var calls = Diverted.Trains[0].Calls.Select(call => call.Station == "X" ? call with { Platform = "1" } : call);
        var plan = Diverted with { Trains = [new("main", [.. calls])] };

        foreach (var use in (Decision[])[new PlatformUse("main", "X", $"{number}"), new TrackUse("main", "X", number)])
        {
            var pinned = Calm with { Pins = [new Pin(use, forbidden)] };
            Assert.Equal(kept ? [] : ["pin"], Broken(pinned, plan, railway));
            Accepts(pinned, new Plan(), railway);
        }
    }

    [Fact]
    public void An_order_or_a_connection_on_the_new_way_binds_only_while_the_train_goes_that_way()
    {
        (Pin Pin, bool Kept)[] cases =
        [
            (new Pin(new DepartureOrder("X", "main", "round")), true),
            (new Pin(new DepartureOrder("X", "main", "round"), Forbidden: true), false),
            (new Pin(new DepartureOrder("X", "round", "main")), false),
            (new Pin(new HeldConnection("X", "main", "round", 3600)), true),
            (new Pin(new HeldConnection("X", "main", "round", 3700)), false),
            (new Pin(new HeldConnection("X", "round", "main", 0)), false),
        ];

        foreach (var (pin, kept) in cases)
        {
            Assert.Equal(kept ? [] : ["pin"], Broken(Calm with { Pins = [pin] }, Diverted, Loop));
            Accepts(Calm with { Pins = [pin] }, new Plan(), Loop);
        }
    }

    private static PlannedCall[] Calls(params string[] calls) =>
        [.. Run("", calls).Calls.Select(call => new PlannedCall(call.Station, call.Arrival, call.Departure))];

    private static Railway LoopWith(string[]? stocks = null, string? categoryOfMain = null) => new(
        "Loop",
        [new("A"), new("B") { Yard = new(1) }, new("C"), new("D"), new("X")],
        [
            new("A", "B"), new("B", "C"), new("C", "D"), new("B", "X") { Stocks = stocks },
            new("X", "D") { Stocks = stocks },
        ],
        [Trains[0] with { Category = categoryOfMain }, .. Trains[1..]]);
}
