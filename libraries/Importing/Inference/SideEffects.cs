using RailOps.Importing.Corrections;
using RailOps.Importing.Evidence;
using RailOps.Model;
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

    // The result has the places from each of the run's stops to the next.
    private static IEnumerable<List<Station>> WaysOf(DayBuilder day, Run run)
    {
        int[] stops = [.. Enumerable.Range(0, run.Halts.Count).Where(call => run.Halts[call].Stop is not null)];
        return stops.Zip(stops.Skip(1), (from, to) =>
            run.Halts[from..(to + 1)].ConvertAll(halt => day.Groundwork.Places[halt.Station]));
    }

    // Only the part that differs is named, so that all trains that are moved at one place make one line.
    private static SideEffect? Moved(List<Station> old, List<Station> now)
    {
        int same = old.Zip(now).TakeWhile(IsSame).Count();
        if (same == old.Count)
            return null;
        int sameAtEnd = old[same..].AsEnumerable().Reverse().Zip(now[same..].AsEnumerable().Reverse())
            .TakeWhile(IsSame).Count();
        var part = now[(same - 1)..^(sameAtEnd - 1)];
        var oldPart = old[(same - 1)..^(sameAtEnd - 1)];
        if (string.CompareOrdinal(part[0].Name, part[^1].Name) > 0)
        {
            part.Reverse();
            oldPart.Reverse();
        }

        return new($"between {part[0].Name} and {part[^1].Name}: {Via(part)}, and no longer {Via(oldPart)}")
        {
            Stations = part.ConvertAll(place => place.Id),
        };

        static bool IsSame((Station First, Station Second) pair) => pair.First.Id == pair.Second.Id;

        static string Via(List<Station> way) =>
            way.Count == 2 ? "direct" : $"by {Some(way[1..^1].ConvertAll(place => place.Name))}";
    }

    private IEnumerable<SideEffect> MovedTrains() =>
        from run in Runs
        from move in WaysOf(before, run.Before).Zip(WaysOf(after, run.After), Moved).OfType<SideEffect>()
        group (run.After.Id, Move: move) by move.Text into alike
        let trains = alike.Select(moved => moved.Id).Distinct().ToList()
        orderby trains.Count descending
        select alike.First().Move with
        {
            Text = $"Another way for {Count(trains.Count, "train")} {alike.Key}",
            Trains = trains,
        };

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
