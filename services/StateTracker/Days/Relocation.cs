using Google.Protobuf.Collections;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>Finds the place of a disruption again on another railway.</summary>
internal sealed class Relocation(Railway before, Railway after)
{
    public StationIds Stations { get; } = new(before, after);

    /// <summary>
    /// The declaration in the new railway's terms, without the trains that are marked in it. It may not fit there.
    /// </summary>
    public Declaration Moved(Declaration declared)
    {
        var moved = declared.Clone();
        moved.Blockade?.Trapped.Clear();
        moved.Blockade?.RunningOn.Clear();
        if (moved.Blockade is { } blocked)
            (blocked.From, blocked.To) = Stretch(blocked.From, blocked.To, blocked.Via);
        if (moved.SpeedRestriction is { } slow)
            (slow.From, slow.To) = Stretch(slow.From, slow.To, slow.Via);
        if (moved.StationClosure is { } closed)
            closed.Station = Stations[closed.Station];
        if (moved.PlatformClosure is { } shut)
            shut.Station = Stations[shut.Station];
        if (moved.FailedTrain is { } failed)
            failed.Station = Stations[failed.Station];
        return moved;
    }

    // The list is empty if the railway has no such way.
    private static List<string> WayOn(Railway railway, string from, string to, IReadOnlyList<string> via)
    {
        try
        {
            var stretch = new Blockade(from, to, default, default) { Via = via };
            return stretch.Stations(railway.Network).ConvertAll(station => railway.Stations[station].Id);
        }
        catch (ModelException)
        {
            return [];
        }
    }

    // A new line between its ends must not draw the disruption away from the old one, so then the stations on the way
    // are named.
    private (string From, string To) Stretch(string from, string to, RepeatedField<string> via)
    {
        var old = WayOn(before, from, to, via).Select(id => Stations[id])
            .Where(id => after.FindStation(id) is not null).ToList();
        for (int index = 0; index < via.Count; index++)
            via[index] = Stations[via[index]];
        if (old.Count > 2 && old.Except(WayOn(after, Stations[from], Stations[to], via)).Any())
        {
            via.Clear();
            via.AddRange(old[1..^1]);
        }

        return (Stations[from], Stations[to]);
    }
}
