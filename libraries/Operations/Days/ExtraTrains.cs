using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Gives a train that a feed has added its way through the network, its passing times and its platforms.
/// </summary>
public static class ExtraTrains
{
    /// <param name="added">With station ids.</param>
    /// <exception cref="ModelException">It cannot run on this railway, or not on a day that begins then.</exception>
    public static Train Build(AddedTrain added, Railway railway, DateTimeOffset origin)
    {
        var network = railway.Network;
        var calls = new List<TrainCall>();
        foreach (var (index, given) in added.Calls.Index())
        {
            string place = $"calls[{index}]";
            var station = network.Find(given.Station, $"{place}.station");
            ServiceTime arrival = Time(given.Arrival ?? given.Departure, place);
            ServiceTime departure = Time(given.Departure ?? given.Arrival, place);
            if (calls is [.., var last])
            {
                calls.AddRange(
                    Passed(railway, network.Find(last.Station, place), station, last.Departure!.Value, arrival, place));
            }

            bool passes = given.Passes && index > 0 && index < added.Calls.Count - 1;
            calls.Add(new(given.Station, arrival, departure) { Platform = given.Platform, Passes = passes });
        }

        if (calls.Count < 2)
            throw new ModelException("calls", "a train needs at least two");
        calls[0] = calls[0] with { Arrival = null };
        calls[^1] = calls[^1] with { Departure = null };
        var train = new Train(
            added.Train.Id,
            [.. calls.Select((call, index) => call with { Platform = PlatformFor(railway, calls, index) })])
        {
            IsExtra = true,
            Route = added.Route == "" ? null : added.Route,
            Name = added.Name == "" ? null : added.Name,
        };
        _ = new Timetable(network, [train]);
        return railway.Trains.FirstOrDefault(other =>
            train.Route is not null && other.Route == train.Route) is { } alike
            ? train with { Line = alike.Line, Category = alike.Category, Stock = alike.Stock }
            : train;

        ServiceTime Time(Timestamp? instant, string place) =>
            instant?.Seconds - origin.ToUnixTimeSeconds() is >= 0 and <= 2 * Limits.Duration and long seconds
                ? new((int)seconds)
                : throw new ModelException(place, "it needs a time on the service day");
    }

    public static bool Fits(AddedTrain added, Railway railway, DateTimeOffset origin)
    {
        try
        {
            return Build(added, railway, origin) is not null;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private static IEnumerable<TrainCall> Passed(
        Railway railway, StationIndex from, StationIndex to, ServiceTime leaves, ServiceTime arrives, string place)
    {
        var network = railway.Network;
        var way = network.SectionBetween(from, to).Exists ? [from, to] : Geography.ShortestWay(
            station => network.Neighbours(station).Select(next => (next.Station, Length(next.Section))), from, to,
            double.MaxValue);
        if (way is not { Count: > 1 })
        {
            throw new ModelException(
                place, $"no line leads from {network.Stations[from].Name} to {network.Stations[to].Name}");
        }

        // The time is shared out as other trains take it or, where none goes this way, by distance.
        var usual = way.Zip(way.Skip(1), railway.Timetable.Ways.RunningTime).ToList();
        var shares = usual.TrueForAll(seconds => seconds > 0)
            ? usual.Select(seconds => (double)seconds!.Value)
            : way.Zip(way.Skip(1), network.SectionBetween).Select(Length);
        int[] times = Geography.PassingTimes(leaves.Seconds, arrives.Seconds, [.. shares]);
        return way[1..^1]
            .Zip(times, (station, time) =>
                new TrainCall(network.Stations[station].Id, new(time), new(time)) { Passes = true });

        double Length(SectionIndex section) => network.Sections[section].Kilometres ?? 1;
    }

    // The platform is the one that was given, or else the one that most trains in the same direction use.
    private static string? PlatformFor(Railway railway, List<TrainCall> calls, int index)
    {
        var rows = railway.Timetable.Rows;
        var call = calls[index];
        string? from = calls.ElementAtOrDefault(index - 1)?.Station;
        string? to = calls.ElementAtOrDefault(index + 1)?.Station;
        var usual = railway.Timetable.RowsAt(railway.Network.Find(call.Station, "station"))
            .Where(row => to is null
                        ? !rows[row].IsFirst && rows[row.Previous].Call.Station == from
                        : !rows[row].IsLast && rows[row.Next].Call.Station == to)
            .ToLookup(row => rows[row].Call.Platform);
        return railway
            .FindStation(call.Station)!
            .Platforms.Where(platform =>
                (from is null || platform.From?.Contains(from) != false)
                    && (to is null || platform.To?.Contains(to) != false))
            .MaxBy(platform => platform.Id == call.Platform ? int.MaxValue : usual[platform.Id].Count())
            ?.Id;
    }
}
