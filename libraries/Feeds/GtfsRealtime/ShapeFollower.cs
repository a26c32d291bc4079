using RailOps.Model;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>Follows a trip's shape over the railway's sections, to see where it leaves the train's own way.</summary>
internal sealed class ShapeFollower(Railway railway, Train train, List<(double Latitude, double Longitude)> shape)
{
    /// <summary>A station is passed if it is within so many kilometres of the shape.</summary>
    private const double Near = 0.25;

    /// <summary>Within so many the shape was drawn through it, which tells it from one on a line alongside.</summary>
    private const double Exact = 0.005;

    /// <summary>The stations of the first diversion, with both ends. It is null if the shape shows none.</summary>
    public List<string>? Diversion()
    {
        double along = 0;
        for (int call = 0; call < train.Calls.Count - 1; call++)
        {
            if (Locate(StationAt(call), along) is not { } here)
                continue;
            along = here.Along;
            if (Onward(here, call, []) is { } way && Leaves(way, call))
                return [.. way.Select(place => railway.Stations[place.Station].Id)];
        }

        return null;
    }

    private StationIndex StationAt(int call) => railway.Network.Find(train.Calls[call].Station, "station");

    /// <summary>The train's first call at a station after the given one, or -1.</summary>
    private int CallAt(StationIndex station, int after) =>
        Enumerable.Range(after + 1, train.Calls.Count - after - 1)
            .FirstOrDefault(call => train.Calls[call].Station == railway.Stations[station].Id, -1);

    // This goes from station to station along the shape, and tries another if one is only beside it.
    private List<Place>? Onward(Place here, int from, HashSet<StationIndex> tried)
    {
        tried.Add(here.Station);
        var ahead = railway.Network.Neighbours(here.Station).Select(next => Locate(next.Station, here.Along))
            .OfType<Place>().OrderBy(next => next.Off is null).ThenBy(next => next.Off > Exact)
            .ThenBy(next => next.Along);
        foreach (var next in ahead.Where(next => !tried.Contains(next.Station)))
        {
            if (CallAt(next.Station, from) >= 0)
                return [here, next];
            if (Onward(next, from, tried) is { } rest)
                return [here, .. rest];
        }

        return null;
    }

    // Two lines may run side by side, so the shape must miss a call of the train's, or go right through the others.
    private bool Leaves(List<Place> way, int from)
    {
        int to = CallAt(way[^1].Station, from);
        var via = way[1..^1];
        var between = Enumerable.Range(from + 1, to - from - 1).Select(call => Locate(StationAt(call), way[0].Along))
            .ToList();
        return between.Exists(place => place is null)
            || (via.Exists(place => place.Off is not null)
                && (between is [] || !via.Exists(place => place.Off > Exact)));
    }

    /// <summary>Where the shape next comes by a station. It is null if it never does.</summary>
    private Place? Locate(StationIndex station, double from)
    {
        if (railway.Stations[station] is not { Latitude: { } latitude, Longitude: { } longitude })
            return new(station, from, null);
        Place? nearest = null;
        for (int point = (int)from; point < shape.Count - 1; point++)
        {
            var start = Geography.Offset(latitude, longitude, shape[point].Latitude, shape[point].Longitude);
            var end = Geography.Offset(latitude, longitude, shape[point + 1].Latitude, shape[point + 1].Longitude);
            var (east, north) = (end.East - start.East, end.North - start.North);
            double squared = (east * east) + (north * north);
            double share = squared == 0 ? 0 : -((start.East * east) + (start.North * north)) / squared;
            share = Math.Clamp(share, Math.Max(0, from - point), 1);
            double off = double.Hypot(start.East + (share * east), start.North + (share * north));
            if (off > Near && nearest is not null)
                break;
            if (off < (nearest?.Off ?? Near))
                nearest = new(station, point + share, off);
        }

        return nearest;
    }

    /// <param name="Along">The number of the shape's point, with the share of the way to the next.</param>
    /// <param name="Off">The kilometres from the shape. It is null for a station without a position.</param>
    private sealed record Place(StationIndex Station, double Along, double? Off);
}
