using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Finds the station that a stop of TODS belongs to.</summary>
internal sealed class CrewPlaces
{
    private readonly Names _stations;
    private readonly Dictionary<string, string> _stationOfStop = [];
    private readonly Dictionary<string, string> _parentOfOwnStop = [];
    private readonly PublicFeed? _feed;

    public CrewPlaces(Railway railway, CrewFiles files, PublicFeed? feed)
    {
        _stations = StationsOf(railway);
        _feed = feed;
        var ofCalls = railway.Trains.SelectMany(train => train.Calls).Where(call => call.Stop is not null)
            .Select(call => (call.Stop!, call.Station));
        var ofPlatforms =
            from station in railway.Stations
            from platform in station.Platforms
            where platform.Stop is not null
            select (platform.Stop!, station.Id);
        var ofStations = railway.Stations.Select(station => (station.Id, station.Id));
        foreach (var (stop, station) in ofStations.Concat(ofCalls).Concat(ofPlatforms))
            _stationOfStop.TryAdd(stop, station);

        using var table = files.Open("stops_supplement", ["stop_id"]);
        while (table?.Next() == true)
        {
            if (!table.IsDeleted())
                _parentOfOwnStop[table.Text(table.Column("stop_id"))] = table[table.Column("parent_station")];
        }
    }

    /// <summary>A station answers to its id, its name and its codes.</summary>
    public static Names StationsOf(Railway railway) => new(
        "station",
        railway.Stations.Select(station => station.Id),
        railway.Stations.SelectMany(
            station => station.Codes.Prepend(station.Name), (station, spelling) => (spelling, station.Id)));

    /// <summary>The result is null for a place that is at no station of the railway.</summary>
    public string? StationOf(string stop) => _stationOfStop.GetValueOrDefault(stop)
        ?? (_parentOfOwnStop.TryGetValue(stop, out string? parent)
            ? _stationOfStop.GetValueOrDefault(parent)
            : _stations.Find(stop));

    /// <summary>Whether a supplement or the feed has the stop, so that it is no slip of the pen.</summary>
    public bool IsListed(string stop) => _parentOfOwnStop.ContainsKey(stop) || _feed?.HasStop(stop) == true;

    public string Explain(string stop) => _stations.Explain(stop);
}
