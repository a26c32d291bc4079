using RailOps.Model;

namespace RailOps.Operations;

/// <summary>A way off a train's own and back on to it.</summary>
/// <param name="Way">All its stations, with both ends.</param>
/// <param name="From">
/// The call at which it leaves the train's own way, and <paramref name="To"/> where it is back.
/// </param>
/// <param name="Outward">The seconds to the last of the stations that it was to go through.</param>
/// <param name="Late">The seconds by which it is slower than the train's own way.</param>
public sealed record Detour(List<string> Way, CallIndex From, CallIndex To, int Outward, int Late);

/// <summary>Finds how a train gets to stations that are not on its way, when it is said to be there.</summary>
public sealed class Detours(OperatingDay day, TrainIndex train)
{
    /// <summary>No part of a way is looked for that takes more seconds than this.</summary>
    private const int Longest = 3600;

    private readonly Train _train = day.Railway.Trains[train];

    /// <summary>Whether the train may be diverted at all.</summary>
    public bool AreAllowed => !_train.IsOptional && day.Timetable.Policy.CostsOf(_train).Diversion is not null;

    /// <summary>For each call from one on, the quickest way through the stations that leaves there, if any.</summary>
    public IEnumerable<Detour> Through(IReadOnlyList<StationIndex> via, CallIndex notBefore)
    {
        if (!AreAllowed || via.Any(IsOwn))
            return [];
        return CallIndex.Range(notBefore, day.Railway.Timetable.LastRow(train) - notBefore)
            .Select(from => From(from, via)).OfType<Detour>().OrderBy(detour => detour.Late);
    }

    private Detour? From(CallIndex from, IReadOnlyList<StationIndex> via)
    {
        var rows = day.Rows;
        List<StationIndex> way =
            [rows[from].IsFirst ? StationIndex.None : rows[from.Previous].Station, rows[from].Station];
        int seconds = 0;
        foreach (var station in via)
        {
            if (!GoOn(next => next == station))
                return null;
        }

        int outward = seconds;
        if (!GoOn(next => RowAt(next) > from) || RowAt(rows[from].Station) != from)
            return null;
        var to = RowAt(way[^1]);
        List<string> ids = [.. way.Skip(1).Select(station => day.Railway.Stations[station].Id)];
        return new Detour(ids, from, to, outward, rows[from].Departure + seconds - rows[to].Arrival);

        bool GoOn(Func<StationIndex, bool> isGoal)
        {
            var finder = new WayFinder(day.Railway, day.Timetable.Policy.TurnTime)
            {
                Stock = _train.Stock,
                MayRun = (_, next) => !way.Contains(next),
                MayPass = next => !IsOwn(next),
            };
            var found = finder.From(way[^1], way[^2]).TakeWhile(part => part.Seconds < Longest)
                .FirstOrDefault(part => isGoal(part.Station));
            way.AddRange(found?.Ids(day.Railway).Skip(1).Select(id => day.Railway.Network.Find(id, "station")) ?? []);
            seconds += found?.Seconds ?? 0;
            return found is not null;
        }
    }

    private bool IsOwn(StationIndex station) => RowAt(station).Exists;

    private CallIndex RowAt(StationIndex station) =>
        day.Railway.Timetable.FindRow(_train.Id, day.Railway.Stations[station].Id);
}
