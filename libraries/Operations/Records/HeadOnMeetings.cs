using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Finds the trains that face each other on a single line with no place between them to cross. Real trains are not let
/// into that, so the railway has a loop there that is not known, or a report is missing. A search takes many seconds to
/// find that it has no plan for them, or else turns both back.
/// </summary>
public sealed class HeadOnMeetings
{
    private readonly Situation _situation;
    private readonly Railway _railway;
    private readonly TimetableRow[] _rows;

    // For each train under way, this has the call at which it stands, or which it has left.
    private readonly List<CallIndex> _positions;

    private HeadOnMeetings(Situation situation, IEnumerable<StrandedTrain> stranded)
    {
        _situation = situation;
        _railway = situation.Day.Railway;
        _rows = situation.Day.Rows;
        var cancelled = situation.Scenario.Committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(_railway))
            .Concat(situation.Day.LegsOf(stranded)).ToHashSet();
        _positions =
        [
            .. TrainIndex.Range(0, _railway.Trains.Count)
                .Where(train => !_railway.Timetable.DiversionsOf(train)
                    .Any(path => situation.PositionOf(path).Exists))
                .Select(situation.PositionOf)
                .Where(row => row.Exists && !_rows[row].IsLast && !cancelled.Contains(row)),
        ];
    }

    /// <summary>Sets one train of each such meeting aside, from where it stands or next arrives.</summary>
    public static void SetAside(Situation situation, IList<StrandedTrain> stranded)
    {
        var meetings = new HeadOnMeetings(situation, stranded);
        var setAside = new StrandedTrains(situation, stranded);
        while (meetings.Find() is { Exists: true } position)
        {
            meetings._positions.Remove(position);
            setAside.EndAt(situation.HasLeft(position) ? position.Next : position);
        }
    }

    private int PlatformsAt(CallIndex row) =>
        _railway.Stations[_rows[row].Station].Platforms.Count is > 0 and int platforms ? platforms : int.MaxValue;

    private bool IsSingle(CallIndex leg) => !_rows[leg].IsLast && _railway.Sections[_rows[leg].Section].Tracks == 1;

    /// <summary>The position of a train that is in another's way for good, or none.</summary>
    private CallIndex Find()
    {
        var byStation = _positions.ToLookup(row => _rows[row].Station);
        return _positions.Where(row => _situation.HasLeft(row) || PlatformsAt(row) == 1)
            .Select(row => Facing(row, byStation)).FirstOrDefault(row => row.Exists, CallIndex.None);
    }

    // This goes ahead of a train for as long as there is nowhere to cross.
    private CallIndex Facing(CallIndex position, ILookup<StationIndex, CallIndex> byStation)
    {
        for (var leg = position; IsSingle(leg); leg++)
        {
            var ahead = leg.Next;
            var coming = byStation[_rows[ahead].Station].Where(other => Retraces(other, ahead, position)).ToList();

            // Trains that are already on one section together are let off by the rules.
            if ((leg > position || !_situation.HasLeft(position)) && coming.Exists(_situation.HasLeft))
                return _situation.HasLeft(position) ? coming.Find(_situation.HasLeft) : position;
            coming.RemoveAll(_situation.HasLeft);
            if (coming.Count >= PlatformsAt(ahead))
                return coming[0];
            if (PlatformsAt(ahead) > 1)
                break;
        }

        return CallIndex.None;
    }

    /// <summary>Whether a train is to go back along another's way, from a call as far as its position.</summary>
    private bool Retraces(CallIndex other, CallIndex from, CallIndex position)
    {
        for (var row = from; row > position; row--, other++)
        {
            if (_rows[other].IsLast || _rows[other.Next].Station != _rows[row.Previous].Station)
                return false;
        }

        return true;
    }
}
