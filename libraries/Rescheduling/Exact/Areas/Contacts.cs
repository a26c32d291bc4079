using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>A call of another train that a call has to do with.</summary>
/// <param name="Weight">How likely it is that the two gain by being planned together.</param>
internal readonly record struct Contact(CallIndex Row, double Weight);

/// <summary>Finds the trains that a call holds up, is held up by, or could exchange units with in a draft.</summary>
internal sealed class Contacts(Instance instance, Draft draft)
{
    private const double SameUnit = 100, OtherUnit = 10, Obstacle = 10, NextTrain = 4, Neighbour = 0.3;

    /// <summary>How far apart two calls may be and still exchange units.</summary>
    private const int TurnReach = 1800;

    /// <summary>Trains later than this are found only through their units.</summary>
    private const int MostLateness = 5400;

    public IEnumerable<Contact> Of(CallIndex row)
    {
        var call = draft[row];
        var planned = instance.Prepared.Timetabled[row];
        if (call is { Arrives: true, Link.Kind: LinkKind.Turn })
            yield return new(call.Link.Row, draft.Changes(instance.Rows[row].Train) ? NextTrain : NextTrain / 4);
        if (call == planned)
            yield break;
        foreach (var link in new[] { call.Link, planned.Link }.Where(link => link.Kind == LinkKind.Turn).Distinct())
        {
            if (draft[link.Row] != instance.Prepared.Timetabled[link.Row])
                yield return new(link.Row, SameUnit);
        }

        var station = instance.Rows[row].Station;
        int due = instance.Prepared.PlannedTime(row);
        int leaves = Until(row);
        CallIndex[] rows = instance.Prepared.RowsAt[station];
        for (int i = instance.Prepared.FirstAtOrAfter(station, due - MostLateness); i < rows.Length; i++)
        {
            var other = rows[i];
            if (instance.Prepared.PlannedTime(other) > leaves + TurnReach)
                break;
            if (instance.Rows[other].Train == instance.Rows[row].Train || Until(other) < instance.Now)
                continue;
            if (Exchange(row, other) + Hindrance(row, other) is > 0 and double weight)
                yield return new(other, weight);
        }
    }

    /// <summary>The seconds of delay that the train picks up at the call and on the legs to and from it.</summary>
    private int Loss(CallIndex row)
    {
        var call = draft[row];
        int before = call.Arrives ? draft[row.Previous].Departure - instance.Rows[row.Previous].Departure : 0;
        int after = call.Departs
            ? draft[row.Next].Arrival - instance.Rows[row.Next].Arrival
            : call.Arrival - instance.Rows[row].Arrival;
        return call.Arrives || call.Departs ? Math.Max(0, after - before) : 0;
    }

    private double Exchange(CallIndex row, CallIndex other)
    {
        if (draft[row].Link == Link.Through || draft[other].Link == Link.Through
            || Math.Abs(From(row) - From(other)) > TurnReach
            || instance.Prepared.TrainOf(row).Stock != instance.Prepared.TrainOf(other).Stock)
        {
            return 0;
        }

        var planned = instance.Prepared.Timetabled;
        bool bothRelinked = draft[row].Link != planned[row].Link && draft[other].Link != planned[other].Link;
        return bothRelinked ? OtherUnit : Loss(row) > 0 ? OtherUnit / 3 : Neighbour;
    }

    private double Hindrance(CallIndex row, CallIndex other)
    {
        var call = draft[row];
        var rival = draft[other];
        int margin = instance.Policy.Headway + instance.Policy.PlatformGap;
        if (rival.Link == Link.None || From(other) > Until(row) + margin
            || Until(other) < From(row) - Loss(row) - margin)
        {
            return 0;
        }

        bool sharesPlatform = rival.Platform == call.Platform
            || rival.Platform == instance.Prepared.Calls[row].Platform;
        bool sharesTrack = (call.Departs && Uses(other, row)) || (call.Arrives && Uses(other, row.Previous));
        if (!sharesPlatform && !sharesTrack)
            return 0;
        bool suffers = Loss(row) + Loss(other) > 0 || call.Platform != instance.Prepared.Calls[row].Platform;
        return suffers ? Obstacle : Neighbour;
    }

    /// <summary>Whether a call comes or goes on the track of a leg.</summary>
    private bool Uses(CallIndex row, CallIndex leg)
    {
        return (draft[row].Departs && Shares(row)) || (draft[row].Arrives && Shares(row.Previous));

        bool Shares(CallIndex own) =>
            instance.Rows[own].Section == instance.Rows[leg].Section && draft[own].Track == draft[leg].Track;
    }

    private int From(CallIndex row) =>
        draft[row].Arrives ? draft[row].Arrival : Math.Max(draft[row].Departure, instance.Prepared.PlannedTime(row));

    private int Until(CallIndex row) => draft[row] is { Arrives: true, Link: { Kind: LinkKind.Turn } turn }
        ? draft[turn.Row].Departure
        : Math.Max(draft[row].Departure, From(row));
}
