using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Turns a diversion as a planner names it, by a few large stations, into its exact way.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class DiversionWay
{
    /// <summary>
    /// The same pattern from where it leaves its line's own way to where it is back, with every station between. From
    /// one named station to the next it takes the quickest way that keeps clear of the place.
    /// </summary>
    /// <exception cref="ModelException">There is no such way, or no train of the line could take it.</exception>
    public static ContingencyPattern Complete(ContingencyPattern pattern, PlanPlace place, Railway railway)
    {
        var way = Through([pattern.Station!, .. pattern.Via, pattern.To!], place, railway);
        var own = OwnWays(pattern, railway).FirstOrDefault(usual => !usual.SequenceEqual(way)) ?? way;
        int shared = way.Zip(own).TakeWhile(pair => pair.First == pair.Second).Count();
        int sharedAtEnd = Enumerable.Reverse(way).Zip(Enumerable.Reverse(own))
            .TakeWhile(pair => pair.First == pair.Second).Count();
        if (shared + sharedAtEnd > Math.Min(way.Count, own.Count))
            throw new ModelException("via", $"this is the way that line {pattern.Line} takes anyhow");
        way = way[(shared - 1)..^(sharedAtEnd - 1)];
        var exact = pattern with { Station = way[0], Via = way[1..^1], To = way[^1] };
        RequireOneAble(exact, railway);
        return exact;
    }

    private static List<string> Through(List<string> named, PlanPlace place, Railway railway)
    {
        var network = railway.Network;
        var closed = place.Kind == ClosureKind.StationClosed
            ? [.. network.Neighbours(network.Find(place.From, "place")).Select(next => next.Section)]
            : ((Blockade)place.During(default, default)).Sections(network);
        List<string> way = [named[0]];
        foreach (string station in named.Skip(1))
        {
            var from = network.Find(way[^1], "via");
            var to = network.Find(station, "via");
            var before = way.Count > 1 ? network.Find(way[^2], "via") : StationIndex.None;
            var finder = new WayFinder(railway, new Policy().TurnTime)
            {
                MayRun = (one, other) => !closed.Contains(network.SectionBetween(one, other)),
            };
            var part = network.SectionBetween(from, to).Exists
                ? [way[^1], station]
                : finder.From(from, before).FirstOrDefault(found => found.Station == to)?.Ids(railway);
            way.AddRange(part?.Skip(1) ?? throw new ModelException(
                "via", $"no open way leads from {railway.NameOf(way[^1])} to {railway.NameOf(station)}"));
        }

        return way;
    }

    // These are the ways of the line's trains from the pattern's first station to its second, the busiest first.
    private static IEnumerable<List<string>> OwnWays(ContingencyPattern pattern, Railway railway)
    {
        var timetable = railway.Timetable;
        var ways = pattern.Between(default, ServiceTime.MaxValue).Members(railway).Select(member =>
        {
            string train = railway.Trains[timetable.Rows[member.From].Train].Id;
            var end = CallIndex.Max(timetable.FindRow(train, pattern.Station!), timetable.FindRow(train, pattern.To!));
            var stations = CallIndex.Range(member.From, end - member.From + 1)
                .Select(row => timetable.Rows[row].Call.Station);
            return (stations.First() == pattern.Station ? stations : stations.Reverse()).ToList();
        });
        return ways.GroupBy(way => string.Join('\n', way)).OrderByDescending(alike => alike.Count())
            .Select(alike => alike.First());
    }

    private static void RequireOneAble(ContingencyPattern pattern, Railway railway)
    {
        ModelException? first = null;
        foreach (var pin in new Pin(pattern.Between(default, ServiceTime.MaxValue)).ForEachTrain(railway))
        {
            try
            {
                pin.Validate(railway, "via");
                return;
            }
            catch (ModelException error)
            {
                first ??= error;
            }
        }

        throw new ModelException("via", first!.Cause);
    }
}
