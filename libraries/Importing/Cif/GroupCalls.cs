using RailOps.Importing.Timetables;

namespace RailOps.Importing.Cif;

/// <summary>
/// Follows each unit of a group of trains that join and divide, from where it sets out to where it ends.
/// </summary>
/// <param name="own">The calls of each train's own schedule.</param>
internal sealed class GroupCalls(Dictionary<Working, List<StopTime>> own)
{
    public List<StopTime> Whole(Working train)
    {
        var calls = UpTo(train, own[train].Count - 1);
        return train.Joins is var (main, at) ? Joined(calls, From(main, at)) : calls;
    }

    /// <summary>The parts of a train's whole way on which it is coupled to another.</summary>
    public IEnumerable<TripCoupling> Couplings(Working train, IReadOnlyDictionary<Working, Trip> trips)
    {
        if (train.DividesFrom is var (bringing, divides))
            yield return new(trips[bringing], From: 0, WithFrom: 0, Legs: IndexInWhole(bringing, divides));
        if (train.Joins is var (taking, joins))
        {
            yield return new(
                trips[taking], IndexInWhole(train, own[train].Count - 1), IndexInWhole(taking, joins),
                Legs: From(taking, joins).Count - 1);
        }
    }

    private static List<StopTime> Joined(List<StopTime> portion, List<StopTime> main) =>
        [.. portion[..^1], Meeting(main[0], portion[^1]) with { Arrival = portion[^1].Arrival }, .. main[1..]];

    private static List<StopTime> Divided(List<StopTime> main, List<StopTime> portion) =>
        [.. main[..^1], Meeting(main[^1], portion[0]) with { Departure = portion[0].Departure }, .. portion[1..]];

    // Both stand at one platform, even where the schedules name its two ends differently.
    private static StopTime Meeting(StopTime main, StopTime portion) =>
        main.Track == "" ? main with { Track = portion.Track } : main;

    private int IndexInWhole(Working train, int point) => UpTo(train, point).Count - 1;

    private List<StopTime> UpTo(Working train, int point)
    {
        var calls = own[train][..(point + 1)];
        return train.DividesFrom is var (main, at) ? Divided(UpTo(main, at), calls) : calls;
    }

    private List<StopTime> From(Working train, int point)
    {
        var calls = own[train][point..];
        return train.Joins is var (main, at) ? Joined(calls, From(main, at)) : calls;
    }
}
