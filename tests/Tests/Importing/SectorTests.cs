using RailOps.Rescheduling;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Importing;

public sealed class SectorTests : IDisposable
{
    private readonly TinyGtfs _feed = new TinyGtfs().Run("short", "S 12:00", "D 12:20");

    [Theory]
    [InlineData("0,B,1AB")]
    [InlineData("0,B,1 A-C")]
    [InlineData("0,B,1a")]
    [InlineData("0,B,1 Süd")]
    [InlineData("4,B1,")]
    [InlineData("4,B1,A")]
    [InlineData("0,B1,")]
    public void A_train_whose_platform_is_closed_is_not_sent_to_a_part_of_it(string part)
    {
        var railway = _feed.Add("stops", $"S,Bjørk,60,10.1,{part}\n").Import();
        var closure = new PlatformClosure("B", "1", ServiceTime.At(7, 0), ServiceTime.At(10, 0));
        var closed = new Scenario(closure.Start) { Disruptions = [closure] };
        var request = new Request(closed) { WorkLimit = 20, Workers = 1 };

        var plan = new Rescheduler(railway).Solve(request, TestContext.Current.CancellationToken).Plan!;

        Assert.Equal(
            [("1", "B1"), ("2", "B2")],
            railway.FindStation("B")!.Platforms.Select(platform => (platform.Id, platform.Stop)));
        Assert.Equal(
            ("1", "S"), (railway.FindTrain("short")!.Calls[0].Platform, railway.FindTrain("short")!.Calls[0].Stop));
        Assert.Equal("2", plan.Trains.Single(train => train.Id == "out").Calls[1].Platform);
    }

    [Theory]
    [InlineData("1AB", "1CD", null, "1 2")]
    [InlineData("1a", "1b", null, "1a 2 1b")]
    [InlineData("1", "11", null, "1 2 11")]
    [InlineData("1", "1a", """{ "stations": [{ "id": "B", "platforms": ["1", "1a", "2"] }] }""", "1 2 1a")]
    public void Codes_are_one_platform_only_where_they_show_sectors_and_no_override_parts_them(
        string one, string other, string? overrides, string platforms)
    {
        var railway = _feed.Set("stops", "platform_code", one, "B1").Add("stops", $"S,Bjørk,60,10.1,0,B,{other}\n")
            .Import(overrides);

        Assert.Equal(platforms, string.Join(' ', railway.FindStation("B")!.Platforms.Select(platform => platform.Id)));
    }

    [Fact]
    public void Closing_a_sector_closes_its_platform()
    {
        const string Closure =
            """{ "type": "platformClosure", "station": "B", "platform": "1ab", "start": "7:00", "end": "9:00" }""";
        var railway = _feed.Add("stops", "S,Bjørk,60,10.1,0,B,1AB\n").Import();

        var scenario = Tiny.ReadScenario($$"""{ "now": "7:00", "disruptions": [{{Closure}}] }""", railway);

        Assert.Equal("1", ((PlatformClosure)scenario.Disruptions[0]).Platform);
    }

    public void Dispose() => _feed.Dispose();
}
