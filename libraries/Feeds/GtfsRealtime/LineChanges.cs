using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>Tells passengers where each line turns or is diverted, from what is announced of its trains.</summary>
/// <param name="now">Trains that were due past the place before this time no longer count.</param>
internal sealed class LineChanges(OperatingDay day, IReadOnlyDictionary<TrainRun, AnnouncedTrain> news, int now)
{
    /// <summary>A sentence for each line whose trains do not go through the place.</summary>
    public IEnumerable<string> At(DisruptedPlace place) =>
        from passage in place.Passages
        let train = day.Rows[passage.From].Train
        let line = day.Railway.Trains[train].Line
        where line is not null && day.Rows[passage.To].Arrival >= Math.Max(now, place.Start)
        where day.Rows[passage.From].Departure < place.End && news.ContainsKey(day.Runs[train])
        group (news[day.Runs[train]], passage) by line into ofLine
        orderby ofLine.Key
        let changes = ChangesOf([.. ofLine]).ToList()
        where changes.Count > 0
        select $"Line {ofLine.Key} {string.Join(", or ", changes)}.";

    private static bool Avoids(AnnouncedTrain train, int leg) =>
        train.DivertedBy?.Replaces is var (_, from, to) && leg >= from && leg < to;

    // Passengers are told of what most trains do, and each train has its own update.
    private static IEnumerable<T> Usual<T>(IEnumerable<T> ofTrains, int most)
        where T : notnull =>
        ofTrains.CountBy(one => one).OrderByDescending(count => count.Value).Take(most).Select(count => count.Key);

    private IEnumerable<string> ChangesOf(List<(AnnouncedTrain Train, Passage Passage)> trains)
    {
        var ways = trains.Where(one => Avoids(one.Train, day.CallOf(one.Passage.From)))
            .Select(one => Pin.ByWayOf([.. Diversion.Of(one.Train.DivertedBy!).Via.Order()], day.Railway));
        foreach (string way in Usual(ways, most: 1))
            yield return $"is diverted{way}";

        var cut = trains.FindAll(one => Legs(one.Passage).Any(one.Train.IsCancelled));
        var ends = Usual(cut.SelectMany(one => EndsOf(one.Train, one.Passage)), most: 2).ToList();
        if (cut.Count > 0)
            yield return ends.Count == 0 ? "is cancelled" : $"turns at {Words.List(ends)}";
    }

    private IEnumerable<int> Legs(Passage passage) =>
        Enumerable.Range(day.CallOf(passage.From), passage.To - passage.From);

    // These are the stations at which the train ends before its cancelled stretch, and starts again after it.
    private IEnumerable<string> EndsOf(AnnouncedTrain train, Passage passage)
    {
        int from = Legs(passage).First(train.IsCancelled);
        int to = from;
        while (from > 0 && train.IsCancelled(from - 1))
            from--;
        while (to < train.Calls.Count - 1 && train.IsCancelled(to))
            to++;
        return new[] { from, to }.Where(call => call > 0 && call < train.Calls.Count - 1)
            .Select(call => day.Railway.NameOf(train.Calls[call].Station));
    }
}
