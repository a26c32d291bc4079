using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class WayTests
{
    // From A to D there are two ways of two sections. From D to G the way with the fewest sections is the longer. S is
    // a stub off B.
    private static readonly Railway Loops =
        Of(
            "A B 5", "B D 5", "A C 5", "C D 6", "D E 20", "E G 20", "D F 4",
            "F H 4", "H G 4", "B S 1", "G K 30", "G L 1", "L K 1");

    [Theory]
    [InlineData("A", "", "D", "They are A – B – D (10 km); or A – C – D (11 km)")]
    [InlineData("D", "", "G", "They are D – E – G (40 km); or D – F – H – G (12 km)")]
    [InlineData("A", "\"B\"", "G", "They are B – D – E – G (45 km); or B – D – F – H – G (17 km)")]
    [InlineData("A", "\"S\"", "D", "this way doubles back: A – B – S – B – D")]
    [InlineData("A", "\"S\"", "B", "this way doubles back: A – B – S – B")]
    public void A_way_that_is_in_doubt_is_refused_with_its_stations(string from, string via, string to, string message)
    {
        foreach (string type in (string[])
            [
                "\"blockade\"", "\"trackClosure\", \"track\": 1", "\"speedRestriction\", \"extraSeconds\": 60",
            ])
        {
            Assert.EndsWith(message, Refusal(() => Read(type, from, via, to)), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("A", "\"C\"", "D", "A – C – D")]
    [InlineData("D", "\"E\"", "G", "D – E – G")]
    [InlineData("D", "\"F\"", "G", "D – F – H – G")]
    [InlineData("S", "", "D", "S – B – D")]
    [InlineData("G", "", "K", "G – K")]
    public void A_way_that_is_clear_is_the_one_disrupted(string from, string via, string to, string way) =>
        Assert.Equal(way, Ways.Text(Loops.Network, Read("\"blockade\"", from, via, to).Stations(Loops.Network)));

    [Fact]
    public void A_scenario_made_in_code_is_refused_too_but_a_stored_disruption_keeps_its_way()
    {
        var blockade = new Blockade("D", "G", ServiceTime.At(8, 0), ServiceTime.At(9, 0));
        var stored = blockade with { KeepsItsWay = true };
        var scenario = new Scenario(default) { Disruptions = [blockade] };

        var refusal = Assert.Throws<ModelException>(() => Checker.Check(Loops, scenario, new Plan()));

        Assert.Equal("disruptions[0].via", refusal.Place);
        Assert.True(Checker.Check(Loops, new Scenario(default) { Disruptions = [stored] }, new Plan()).Valid);
        Assert.Equal("D – E – G", Ways.Text(Loops.Network, stored.Stations(Loops.Network)));
    }

    [Fact]
    public void On_any_network_a_way_is_clear_only_if_no_other_has_as_few_sections_or_fewer_kilometres()
    {
        int clear = 0;
        int doubtful = 0;
        foreach (var random in Enumerable.Range(0, 300).Select(seed => new Random(seed)))
        {
            var pairs = from one in Enumerable.Range(0, 7) from other in Enumerable.Range(0, one) select (one, other);
            var joined = pairs.Where(pair => pair.one == pair.other + 1 || random.Next(5) == 0);
            var network = Of([.. joined.Select(pair => $"{pair.one} {pair.other} {random.Next(1, 9)}")]).Network;
            var from = network.Find("0", "");
            var to = network.Find("6", "");
            var all = Every(network, [from], to).OrderBy(way => way.Count).ToList();
            bool hasRival = all.Skip(1)
                .Any(way =>
                    way.Count == all[0].Count || Ways.Kilometres(network, way) < Ways.Kilometres(network, all[0]));

            var rivals = Ways.Rivals(network, from, to);

            Assert.Equal(hasRival && all[0].Count > 2, rivals.Count > 1);
            Assert.Equal(all[0], rivals[0]);
            Assert.All(rivals, way => Assert.Contains(all, way.SequenceEqual));
            clear += rivals.Count == 1 ? 1 : 0;
            doubtful += rivals.Count > 1 ? 1 : 0;
        }

        Assert.True(clear > 30 && doubtful > 30);
    }

    // Depth first and in file order, so that of equal ways the first is the one that a breadth-first search finds.
    private static IEnumerable<List<StationIndex>> Every(Network network, List<StationIndex> way, StationIndex to) =>
        way[^1] == to
            ? [way]
            : network.Neighbours(way[^1]).Where(next => !way.Contains(next.Station))
                .SelectMany(next => Every(network, [.. way, next.Station], to));

    private static Railway Of(params string[] sections)
    {
        var parts = Array.ConvertAll(sections, section => section.Split(' '));
        return new(
            "Loops",
            [.. parts.SelectMany(part => part[..2]).Distinct().Select(id => new Station(id))],
            [.. parts.Select(part => new Section(part[0], part[1]) { Kilometres = Table.NumberIn(part[2]) })],
            []);
    }

    private static LineDisruption Read(string type, string from, string via, string to)
    {
        string disruption =
            $$"""
            { "type": {{type}}, "from": "{{from}}", "via": [{{via}}], "to": "{{to}}",
              "start": "8:00", "end": "9:00" }
            """;
        return (LineDisruption)ReadScenario($$"""{ "now": "8:00", "disruptions": [{{disruption}}] }""", Loops)
            .Disruptions[0];
    }
}
