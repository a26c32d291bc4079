using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>What has become of a journey that is not in the timetable.</summary>
internal enum Addition
{
    /// <summary>The train has fewer than two timed stops on this railway, or is of another day.</summary>
    Impossible,

    /// <summary>The day has it with these stops and times.</summary>
    InTheDay,

    /// <summary>The train is new or changed, and goes to the tracker next.</summary>
    Pending,

    /// <summary>
    /// A train that the tracker takes makes a new day, with a new harvest. So one that comes again has been refused.
    /// </summary>
    Refused,
}

/// <summary>
/// Makes timetables for the trains that a feed adds, and revises them as the feed extends, shortens or retimes them.
/// </summary>
internal sealed class AddedTrains(TrainLookup trainLookup)
{
    private const int MostAhead = 24 * 3600;

    /// <summary>A feed may drop a stop this long before its time, as the train has left it early.</summary>
    private const int MostEarly = 120;

    private readonly Dictionary<TrainRun, AddedTrain> _inTheDay = ByRun(trainLookup);
    private readonly Dictionary<TrainRun, AddedTrain> _sent = ByRun(trainLookup);
    private readonly Dictionary<TrainRun, AddedTrain> _wanted = ByRun(trainLookup);

    /// <param name="run">Null if the day does not have it yet.</param>
    public Addition Take(Journey journey, TrainRun? run, long now)
    {
        if ((run ?? RunOf(journey, now)) is not { } known)
            return Addition.Impossible;
        var before = _wanted.GetValueOrDefault(known);
        List<CallUpdate> old = [.. before?.Calls ?? []];
        var calls = Revised([.. old], journey, now, mayComeSooner: true);

        // While its stops stay the same, an early forecast is only a forecast.
        if (calls.Select(call => call.Station).SequenceEqual(old.Select(call => call.Station)))
            calls = Revised(old, journey, now, mayComeSooner: false);
        if (calls.Count < 2)
            return Addition.Impossible;
        var train = _wanted[known] = new AddedTrain
        {
            Train = known,
            Calls = { calls },
            Route = before?.Route ?? journey.Route ?? "",
            Name = before?.Name ?? journey.Name ?? "",
        };
        if (train.Equals(_sent.GetValueOrDefault(known)))
            return train.Equals(_inTheDay.GetValueOrDefault(known)) ? Addition.InTheDay : Addition.Refused;
        return Addition.Pending;
    }

    /// <summary>Returns the trains that are new or changed since this was last called.</summary>
    public List<AddedTrain> Send()
    {
        List<AddedTrain> changed =
            [.. _wanted.Values.Where(train => !train.Equals(_sent.GetValueOrDefault(train.Train)))];
        changed.ForEach(train => _sent[train.Train] = train);
        return changed;
    }

    private static Dictionary<TrainRun, AddedTrain> ByRun(TrainLookup trainLookup) =>
        trainLookup.Day.Key.Added.ToDictionary(train => train.Train);

    private static long Leaves(CallUpdate call) => (call.Departure ?? call.Arrival).Seconds;

    private static void Append(List<CallUpdate> calls, CallUpdate call)
    {
        if (calls is [.., var last] && last.Station == call.Station)
            calls.RemoveAt(calls.Count - 1);
        calls.Add(call);
    }

    // Of a train's visits to a station, the stops that follow tell more than a time that may be late.
    private static CallUpdate? SameCall(
        List<CallUpdate> old, JourneyCall given, List<string> stationsOnward, bool isFirstListed)
    {
        var visits = old.Index().Where(call => call.Item.Station == stationsOnward[0]).ToList();
        if (!isFirstListed || visits.Count < 2)
            return visits.FirstOrDefault().Item;
        return visits.OrderByDescending(visit => StopsAlike(visit.Index))
            .ThenBy(visit => Math.Abs(Leaves(visit.Item) - given.Around ?? 0))
            .First().Item;

        int StopsAlike(int from) =>
            old.Skip(from).Zip(stationsOnward).TakeWhile(pair => pair.First.Station == pair.Second).Count();
    }

    // An added train's timetable is what the feed aims at. Failing that it is what the feed first expected, so that
    // later forecasts are delays.
    private static CallUpdate? Timed(JourneyCall given, CallUpdate old, long earliest, bool mayComeSooner)
    {
        long? arrival = given.Arrival.Aimed;
        long? departure = given.Departure.Aimed;
        bool isSooner = mayComeSooner && given.Around < old.Departure?.Seconds;
        if ((arrival ?? departure) is null && !isSooner && (old.Arrival ?? old.Departure)?.Seconds >= earliest)
            return old;
        if ((arrival ?? departure) is null)
        {
            arrival = given.Arrival.Time;
            departure = given.Departure.Time;
        }

        if ((arrival ?? departure) is not { } first || first < earliest)
            return null;
        long comes = arrival ?? Math.Clamp(old.Arrival?.Seconds ?? first, earliest, first);
        long goes = Math.Max(comes, departure ?? old.Departure?.Seconds ?? comes);
        return new(old) { Arrival = new() { Seconds = comes }, Departure = new() { Seconds = goes } };
    }

    private TrainRun? RunOf(Journey journey, long now)
    {
        if (Revised([], journey, now, mayComeSooner: false) is not [var first, ..]
            || Math.Abs(Leaves(first) - now) > MostAhead)
        {
            return null;
        }

        var key = trainLookup.Day.Key;
        bool beforeMidnight = Leaves(first) < trainLookup.Day.Timetable.StartOf(trainLookup.Day.Date)
            .ToUnixTimeSeconds();
        string date = journey is { Date: { } given, DateIsDoubtful: false } ? given.Text()
            : beforeMidnight ? key.OriginDate
            : key.ServiceDate;
        return date == key.ServiceDate || date == key.OriginDate
            ? new TrainRun { Id = journey.Id, ServiceDate = date }
            : null;
    }

    // This goes through the old calls and the journey's calls side by side.
    private List<CallUpdate> Revised(List<CallUpdate> old, Journey journey, long now, bool mayComeSooner)
    {
        List<CallUpdate> calls = [];
        var listed = journey.Calls.Select(call => (Call: call, Station: trainLookup.StationOf(call)))
            .Where(one => one.Station.Exists).ToList();
        var ids = listed.ConvertAll(one => trainLookup.Day.Railway.Stations[one.Station].Id);
        foreach (var (index, (given, station)) in listed.Index())
        {
            var same = SameCall(old, given, ids[index..], isFirstListed: index == 0);
            if (same is null && given is { Arrival.Cancelled: true, Departure.Cancelled: true })
                continue;
            int passed = same is not null ? old.IndexOf(same)
                : old.TakeWhile(call => Leaves(call) <= given.Around && ids.IndexOf(call.Station, index) < 0).Count();
            KeepUnlisted(old.Take(passed), areBehind: index == 0);
            old.RemoveRange(0, same is null ? passed : passed + 1);
            if (Timed(given, same ?? Untimed(given, station), Latest(), mayComeSooner) is { } timed)
                Append(calls, timed);
        }

        KeepUnlisted(old, areBehind: false);
        return calls;

        // Even a full list may leave out the stops that the train has left behind.
        void KeepUnlisted(IEnumerable<CallUpdate> unlisted, bool areBehind)
        {
            foreach (var call in unlisted.Where(call =>
                !journey.ListsEveryStop || (areBehind && Leaves(call) <= now + MostEarly)))
            {
                if ((call.Arrival ?? call.Departure).Seconds >= Latest())
                    Append(calls, call);
            }
        }

        long Latest() => calls is [.., var last] ? Leaves(last) : 0;
    }

    private CallUpdate Untimed(JourneyCall call, StationIndex station) => new()
    {
        Station = trainLookup.Day.Railway.Stations[station].Id,
        Platform = trainLookup.PlatformOfStop(station, call.AssignedStop ?? call.Stop)?.Id
            ?? trainLookup.Platform(station, call.Platform),
        Passes = call.Passes,
    };
}
