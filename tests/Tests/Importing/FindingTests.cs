using RailOps.Importing.Evidence;
using RailOps.Importing.Inference;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class FindingTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    [Fact]
    public void Each_source_outranks_those_below_it_in_whatever_order_they_come()
    {
        var map = new Source(facts => facts.Section("C", "B").Tracks.Add(1, Basis.Mapped, "The map has one."));
        var days = new Source(facts => facts.Section("B", "C").LeastTracks.Add(3, Basis.Learned, "Trains met."));

        Assert.Equal(("2 tracks", Basis.Guessed), Tracks());
        Assert.Equal(("1 track", Basis.Mapped), Tracks(map));
        Assert.Equal(("3 tracks", Basis.Learned), Tracks(days, map));
        _feed.Save("""{ "sections": [{ "from": "B", "to": "C", "tracks": 2 }] }""", "feed.overrides.json");
        Assert.Equal(("2 tracks", Basis.Overridden), Tracks(map, days));

        (string, Basis) Tracks(params IFactSource[] sources) => _feed.Read(null, sources).Require(Monday).Findings
            .Where(finding => finding is { Topic: Topic.Tracks, Stations: ["B", "C"] })
            .Select(finding => (finding.Value, finding.Basis)).Single();
    }

    [Fact]
    public void Trains_that_were_seen_to_turn_outrank_a_map_without_points()
    {
        var source = new Source(facts =>
        {
            facts.Station("C").CanTurn.Add(true, Basis.Learned, "Trains turned there.");
            facts.Station("C").Crossover.Add(false, Basis.Mapped, "No points are near.");
            facts.Station("C").LeastPlatforms.Add(3, Basis.Learned, "Three trains stood there.");
        });

        var cedar = _feed.Read(null, source).Require(Monday).Railway.FindStation("C")!;

        Assert.Equal((true, true, 3), (cedar.CanTurn, cedar.Crossover, cedar.Platforms.Count));
    }

    [Fact]
    public void Every_section_station_and_link_has_a_finding_and_the_doubtful_come_first()
    {
        var findings = _feed.Read().Require(Monday).Findings;

        Assert.Equal(
            "Way 4, Tracks 3, Turning 4, Crossover 4, Yard 4, Platforms 4, UnitLink 1",
            string.Join(", ", findings.CountBy(one => one.Topic).OrderBy(one => one.Key).Select(Counted)));
        Assert.Equal(findings.Select(one => one.Doubt).OrderDescending(), findings.Select(one => one.Doubt));
        Assert.All(findings, finding => Assert.Matches(@"^[A-Z0-9].*\.$", finding.Why));
        Assert.Equal(Basis.Read, findings.Single(one => one is { Topic: Topic.Platforms, Stations: ["B"] }).Basis);

        static string Counted(KeyValuePair<Topic, int> topic) => $"{topic.Key} {topic.Value}";
    }

    [Fact]
    public void The_override_of_each_finding_changes_it()
    {
        _feed.Add("stops", "E,Elm,60.03,10.25,,,\n").Run("round", "C 6:00", "E 6:06", "D 6:12")
            .Run("late", "D 11:00", "C 11:10");

        // Where there is no other way, the user has to name a station for it.
        foreach (var finding in _feed.Read().Require(Monday).Findings.Where(one => !one.Override.Contains("BETWEEN")))
        {
            _feed.Save(finding.Override, "feed.overrides.json");
            var feed = _feed.Read();
            Assert.DoesNotContain(feed.Require(Monday).Findings, other =>
                (other.Topic, other.Subject, other.Value) == (finding.Topic, finding.Subject, finding.Value));
            Assert.DoesNotContain(feed.Warnings.All, warning => warning.Contains("skipped"));
        }
    }

    public void Dispose() => _feed.Dispose();

    private sealed class Source(Action<Facts> describe) : IFactSource
    {
        public void Describe(ILines lines, Facts facts) => describe(facts);
    }
}
