using RailOps.Importing.Corrections;
using RailOps.Importing.Evidence;
using static RailOps.Importing.Inference.Wording;

namespace RailOps.Importing.Inference;

/// <summary>Compares a day with and without its overrides, for the changes that no override has asked for.</summary>
internal sealed class SideEffects(DayBuilder before, DayBuilder after)
{
    private readonly Dictionary<string, Run> _runsBefore =
        before.Runs.DistinctBy(run => run.Id).ToDictionary(run => run.Id);

    private IEnumerable<(Run Before, Run After)> Runs =>
        after.Runs.Where(run => _runsBefore.ContainsKey(run.Id)).Select(run => (_runsBefore[run.Id], run));

    public List<SideEffect> All() =>
    [
        .. MovedTrains(),
        .. OfSections(SectionsOf(after).ExceptBy(SectionsOf(before).Select(Key), Key), after, "New"),
        .. OfSections(SectionsOf(before).ExceptBy(SectionsOf(after).Select(Key), Key), before, "Gone"),
        .. ChangedPlaces(),
        .. OfTrains("Another next train for", Runs.Where(HasOtherNext)),
        .. OfTrains("Another stock for", Runs.Where(HasOtherStock)),
        .. OfTrains("Another platform than the timetable's for", Runs.Where(HasOtherPlatform)),
    ];

    private static IReadOnlyList<(string From, string To)> SectionsOf(DayBuilder day) =>
        ((ILines)day.Groundwork).Sections;

    private static FactKey Key((string From, string To) section) => FactKey.Of("", section.From, section.To);

    private static bool HasOtherNext((Run Before, Run After) run) =>
        run.Before.Next?.Id != run.After.Next?.Id && run.After.Link?.Basis != Basis.Overridden;

    private static bool HasOtherStock((Run Before, Run After) run) =>
        run.Before.Stock?.Value != run.After.Stock?.Value && run.After.Stock?.Basis != Basis.Overridden;

    // A guessed platform is not worth telling of, since nobody knew it before.
    private bool HasOtherPlatform((Run Before, Run After) run) =>
        run.Before.Halts.Where(halt => halt.Stop is not null).Zip(run.After.Halts.Where(halt => halt.Stop is not null))
            .Any(call => call.First.Platform != call.Second.Platform && call.Second.Stated?.Platform is null
                && before.Platforms[call.First.Station].IsNamedFor(call.First));

    private static IEnumerable<SideEffect> OfTrains(string change, IEnumerable<(Run Before, Run After)> runs)
    {
        var changed = runs.Select(run => run.After).ToList();
        if (changed.Count == 0)
            yield break;
        string text = $"{change} {Count(changed.Count, "train")}: {Some(changed.ConvertAll(NameOf))}";
        yield return new(text) { Trains = changed.ConvertAll(run => run.Id) };
    }

    private static IEnumerable<SideEffect> OfSections(
        IEnumerable<(string From, string To)> sections, DayBuilder day, string change)
    {
        var groundwork = day.Groundwork;
        return
            from section in sections
            let one = groundwork.NumberOf(section.From)
            let other = groundwork.NumberOf(section.To)
            where groundwork.Lines.Known(one, other)?.Basis != Basis.Overridden
            select new SideEffect($"{change}: the section {groundwork.NameOf(one)} – {groundwork.NameOf(other)}")
            {
                Stations = [section.From, section.To],
            };
    }

    private static string Via(DayBuilder day, (int From, int To) hop) =>
        day.Groundwork.Lines.Way(hop.From, hop.To)![1..^1] is [_, ..] passed
            ? $"by {Some(passed.ConvertAll(day.Groundwork.NameOf))}"
            : "direct";

    private static List<string> WayOf(DayBuilder day, (int From, int To) hop) =>
        day.Groundwork.Lines.Way(hop.From, hop.To)!.ConvertAll(day.Groundwork.IdOf);

    private IEnumerable<SideEffect> MovedTrains()
    {
        var moved = after.Groundwork.Hops.Seconds.Keys
            .Where(hop => !WayOf(before, hop).SequenceEqual(WayOf(after, hop))).ToHashSet();
        return
            from run in moved.Count > 0 ? after.Runs : []
            from hop in run.Trip.Times.Zip(run.Trip.Times.Skip(1),
                (one, next) => Lines.Pair(one.Stop.Station, next.Stop.Station))
            where moved.Contains(hop)
            group run.Id by hop into trains
            orderby trains.Count() descending
            let ends = $"{after.Groundwork.NameOf(trains.Key.Item1)} and {after.Groundwork.NameOf(trains.Key.Item2)}"
            let ways = $"{Via(after, trains.Key)}, and no longer {Via(before, trains.Key)}"
            select new SideEffect($"Another way for {Count(trains.Distinct().Count(), "train")} between {ends}: {ways}")
            {
                Stations = WayOf(after, trains.Key),
                Trains = [.. trains.Distinct()],
            };
    }

    private IEnumerable<SideEffect> ChangedPlaces()
    {
        var earlier = new Findings(before).OfPlaces().ToDictionary(KeyOf);
        return
            from finding in new Findings(after).OfPlaces()
            where earlier.TryGetValue(KeyOf(finding), out var old) && old.Value != finding.Value
            where finding.Basis != Basis.Overridden || finding.Why != Overrides.Why
            group finding by finding.Value into alike
            select new SideEffect($"Now {alike.Key}, at {Some([.. alike.Select(finding => finding.Subject)])}")
            {
                Stations = [.. alike.SelectMany(finding => finding.Stations).Distinct()],
            };

        static FactKey KeyOf(Finding finding) =>
            FactKey.Of($"{finding.Topic}", finding.Stations[0], finding.Stations[^1]);
    }
}
