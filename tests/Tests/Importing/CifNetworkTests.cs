using static RailOps.Tests.Importing.TinyCif;

namespace RailOps.Tests.Importing;

public sealed class CifNetworkTests : IDisposable
{
    private readonly TinyCif _cif = new();

    public void Dispose() => _cif.Dispose();

    [Fact]
    public void A_fast_train_passes_the_halts_and_signals_that_only_other_trains_list()
    {
        var railway = _cif.Run("C10001", "A 0800", "J 0805", "K 0807", "Z 0812")
            .Run("C10002", "A 0900", "J 0905", "HALT 0906H-0907", "K 0910H", "Z 0915")
            .Run("C10003", "Z 1000", "K 1005", "SIGNAL 1006-1010 +A", "J 1013", "A 1018").On();

        Assert.Equal(["A", "J", "HALT", "SIGNAL", "K", "Z"], Way(railway, "C10001"));
        Assert.Equal(Way(railway, "C10001"), Way(railway, "C10002"));
        Assert.Equal(5, railway.Sections.Count);
    }

    [Fact]
    public void The_signals_of_the_two_directions_are_on_one_line()
    {
        var railway = _cif.Run("C10001", "A 0800", "J 0805", "DOWN 0812", "K 0815", "Z 0820")
            .Run("C10002", "Z 0900", "K 0905", "UP 0912", "J 0915", "A 0920").On();

        Assert.Equal(["A", "J", "UP", "DOWN", "K", "Z"], Way(railway, "C10001"));
        Assert.True(railway.FindStation("UP") is { CanTurn: false, Crossover: false, Platforms.Count: 2 });
        Assert.Equal(5, railway.Sections.Count);
    }

    [Theory]
    [InlineData("B 0910-0912", "K 0922")]
    [InlineData("B 0906-0909 +T_RM", "K 0910")]
    public void A_way_that_is_far_slower_or_needs_a_reversal_is_another_line(string between, string rejoins)
    {
        var railway = _cif.Run("C10001", "A 0800", "J 0805", "K 0807", "Z 0812")
            .Run("C10002", "A 0900", "J 0905", between, rejoins, "Z 0930").On();

        Assert.Equal(["A", "J", "K", "Z"], Way(railway, "C10001"));
    }

    [Fact]
    public void Overrides_outrank_the_ways_that_the_schedules_suggest()
    {
        _cif.Run("C10001", "A 0800", "J 0805", "K 0808", "Z 0812")
            .Run("C10002", "A 0900", "J 0905", "B 0907-0908", "K 0910", "Z 0915");
        _cif.Files.Save(
            """{ "sections": [{ "from": "J", "to": "K", "direct": true, "tracks": 1 }] }""", "tiny.overrides.json");

        var railway = _cif.On();

        Assert.Equal(["A", "J", "K", "Z"], Way(railway, "C10001"));
        Assert.Single(railway.Sections, section => section.Tracks == 1);
    }

    [Fact]
    public void Fast_and_slow_lines_are_four_tracks()
    {
        var railway = _cif.Run("C10001", "A 0800 =FL", "J 0805", "Z 0812")
            .Run("C10002", "A 0900 =DSL", "J 0906", "Z 0915").On();

        Assert.Equal(["AJ 4", "JZ 2"], railway.Sections.Select(line => $"{line.From}{line.To} {line.Tracks}"));
    }

    [Fact]
    public void No_train_turns_at_a_junction_and_every_date_has_the_same_railway()
    {
        var monday = Import(Sample, "2030-06-03");
        var sunday = Import(Sample, "2030-06-09");

        Assert.True(monday.FindStation("CALDRJN") is { CanTurn: false, Platforms: [] });
        Assert.Equal(["1", "2", "3"], monday.FindStation("DUNMERE")!.Platforms.Select(platform => platform.Id).Order());
        Assert.Equal(
            monday.Sections.Select(line => (line.From, line.To, line.Tracks)),
            sunday.Sections.Select(line => (line.From, line.To, line.Tracks)));
    }

    private static string[] Way(Railway railway, string train) =>
        [.. railway.FindTrain(train)!.Calls.Select(call => call.Station)];
}
