using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>A train's run from one place of relief to the next, which one person works.</summary>
/// <param name="Number">Its place among all the trips.</param>
/// <param name="End">The call at which it ends.</param>
/// <param name="Onward">The call from which its unit goes on, or none.</param>
internal sealed record Trip(
    int Number, CallIndex Start, CallIndex End, CallIndex Onward, StationIndex From, StationIndex To, int Leaves,
    int Arrives)
{
    /// <summary>Cuts trains at their stops at bases. Of coupled portions only the first needs a crew.</summary>
    public static List<Trip> AllOf(Timetable timetable, List<TrainIndex> trains, CrewBases bases)
    {
        var rows = timetable.Rows;
        List<Trip> trips = [];
        foreach (var train in trains)
        {
            var start = CallIndex.None;
            foreach (var leg in timetable.CallsOf(train).Where(NeedsCrew))
            {
                start = start.Exists ? start : leg;
                var end = leg.Next;
                if (NeedsCrew(end) && (rows[end].Call.Passes || !bases.Has(rows[end].Station)))
                    continue;
                trips.Add(new Trip(
                    trips.Count, start, end, OnwardFrom(end), rows[start].Station, rows[end].Station,
                    rows[start].Departure, rows[end].Arrival));
                start = CallIndex.None;
            }
        }

        return trips;

        bool NeedsCrew(CallIndex leg) => !rows[leg].IsLast && timetable.Formations.LeaderOf(leg) == leg;

        CallIndex OnwardFrom(CallIndex end) => !rows[end].IsLast ? end
            : timetable.Next(rows[end].Train) is { Exists: true } next ? timetable.FirstRow(next)
            : CallIndex.None;
    }
}
