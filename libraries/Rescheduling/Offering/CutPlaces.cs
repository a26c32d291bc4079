using RailOps.Model;

namespace RailOps.Rescheduling.Offering;

internal static class CutPlaces
{
    /// <summary>
    /// The nearest stops on either side of its closure at which a train could turn, or else its two ends.
    /// </summary>
    public static (CallIndex From, CallIndex To) Around(Railway railway, HinderedTrain hindered)
    {
        var rows = railway.Timetable.Rows;
        var from = hindered.From;
        var to = hindered.To;
        while (!rows[from].IsFirst && !CanTurnAt(from))
            from--;
        while (!rows[to].IsLast && !CanTurnAt(to))
            to++;
        return (from, to);

        bool CanTurnAt(CallIndex row) => railway.Stations[rows[row].Station].CanTurn && !rows[row].Call.Passes;
    }
}
