namespace RailOps.Model;

/// <summary>
/// A time in which no train stops at a station, though some were to. It runs from the first stop that is lost to the
/// next that is made, or else to the station's last timetabled event.
/// </summary>
/// <param name="LostStops">The timetabled stops in it that are cancelled, skipped or gone round.</param>
public sealed record UnservedPeriod(StationIndex Station, int From, int Until, IReadOnlyList<CallIndex> LostStops)
{
    /// <summary>
    /// Passengers who lose a train and get the next within so many seconds have not lost their service.
    /// </summary>
    public const int Shortest = 900;

    public int Seconds => Until - From;

    /// <summary>By station, and then in order of time.</summary>
    public static IEnumerable<UnservedPeriod> AllOf(Day day)
    {
        var timetable = day.Railway.Timetable;
        var lost = TrainIndex.Range(0, day.Listed.Length).Where(train => day.Listed[train])
            .SelectMany(timetable.CallsOf)
            .Where(row => day.Rows[row] is { IsOptional: false, Call.Passes: false } && !IsMade(day, row));
        return lost.GroupBy(row => day.Rows[row].Station).OrderBy(station => station.Key)
            .SelectMany(station => At(day, station.Key, station))
            .Where(period => period.Seconds >= Shortest);
    }

    private static bool IsMade(Day day, CallIndex row) => !day.Skip[row]
        && (day.Arrives(day.RowMaking(row, EventKind.Arrival)) || day.Leaves(day.RowMaking(row, EventKind.Departure)));

    private static IEnumerable<UnservedPeriod> At(Day day, StationIndex station, IEnumerable<CallIndex> lost)
    {
        var timetable = day.Railway.Timetable;
        int[] made = [.. timetable.RowsAt(station).Where(day.Serves).Select(TimeOfStop).Order()];
        foreach (var stops in lost.OrderBy(Due).GroupBy(NextStopAfter))
        {
            int until = stops.Key < made.Length ? made[stops.Key] : timetable.EndOfDay.ClosingTime(station);
            yield return new UnservedPeriod(station, Due(stops.First()), until, [.. stops]);
        }

        int TimeOfStop(CallIndex row) => day.Arrives(row) ? day.Arrival[row] : day.Departure[row];
        int Due(CallIndex row) => day.Rows[row].IsFirst ? day.Rows[row].Departure : day.Rows[row].Arrival;
        int NextStopAfter(CallIndex row) => made.Count(time => time < Due(row));
    }
}
