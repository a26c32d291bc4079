using Google.Protobuf.Collections;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>Finds the places that people have named on one railway again on another, where stations may have other ids.</summary>
internal sealed class Relocation(Railway before, Railway after)
{
    /// <summary>The same place on the new railway, without the trains that are marked in it. Null if it has no such place.</summary>
    public Declaration? PlaceOf(Declaration declared)
    {
        var moved = declared.Clone();
        moved.Blockade?.Trapped.Clear();
        moved.Blockade?.RunningOn.Clear();
        if (moved.Blockade is { } blocked)
            (blocked.From, blocked.To) = Stretch(blocked.From, blocked.To, blocked.Via);
        if (moved.SpeedRestriction is { } slow)
            (slow.From, slow.To) = Stretch(slow.From, slow.To, slow.Via);
        if (moved.StationClosure is { } closed)
            closed.Station = Station(closed.Station);
        if (moved.PlatformClosure is { } shut)
            shut.Station = Station(shut.Station);
        if (moved.FailedTrain is { } failed)
            failed.Station = Station(failed.Station);
        return moved.Fits(after) ? moved : null;
    }

    /// <summary>The id of the one station with the same id, or else the same name or code. Failing that, the old id.</summary>
    public string Station(string id)
    {
        if (after.FindStation(id) is not null || before.FindStation(id) is not { } old)
            return id;
        var named = after.Stations.Where(station => station.Name.Equals(old.Name, StringComparison.OrdinalIgnoreCase)).ToList();
        var coded = after.Stations.Where(station => station.Codes.Intersect([old.Id, .. old.Codes]).Any()).ToList();
        return named is [var byName] ? byName.Id : coded is [var byCode] ? byCode.Id : id;
    }

    private (string From, string To) Stretch(string from, string to, RepeatedField<string> via)
    {
        for (int index = 0; index < via.Count; index++)
            via[index] = Station(via[index]);
        return (Station(from), Station(to));
    }
}
