using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Finds the stations of one railway again on another, where they may have other ids.</summary>
public sealed class StationIds(Railway before, Railway after)
{
    private readonly Dictionary<string, string> _changed = before.Stations
        .Where(station => after.FindStation(station.Id) is null)
        .ToDictionary(station => station.Id, station => Successor(station, after));

    public bool AnyChanged => _changed.Count > 0;

    /// <summary>
    /// The id of the one station with the same id, or else the same name or code. Failing that, the old id.
    /// </summary>
    public string this[string id] => _changed.GetValueOrDefault(id, id);

    private static string Successor(Station old, Railway after)
    {
        var named = after.Stations
            .Where(station => station.Name.Equals(old.Name, StringComparison.OrdinalIgnoreCase)).ToList();
        var coded = after.Stations.Where(station => station.Codes.Intersect([old.Id, .. old.Codes]).Any()).ToList();
        return named is [var byName] ? byName.Id : coded is [var byCode] ? byCode.Id : old.Id;
    }
}
