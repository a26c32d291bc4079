using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>
/// Finds the calls that led to a change of platform or a turn. A punctual train is moved because another has its
/// platform or its unit, and that one may have been moved for a third.
/// </summary>
internal sealed class DecisionSources(Day day)
{
    /// <summary>The rows whose changes led to those at the given rows, the nearest first.</summary>
    public List<CallIndex> Behind(IEnumerable<CallIndex> rows)
    {
        List<CallIndex> found = [.. rows];
        int given = found.Count;
        for (int next = 0; next < found.Count; next++)
            found.AddRange([.. AtItsPlatform(found[next]).Concat(SharingItsUnit(found[next])).Except(found)]);
        return found[given..];
    }

    /// <summary>
    /// The rows of the other trains that come to the row's station or leave it between two times, the last first.
    /// </summary>
    public IEnumerable<CallIndex> Around(CallIndex row, int since, int until) =>
        from stay in day.StaysAt(day.Rows[row].Station)
        where stay.Row != row && stay.Start <= until && stay.End >= since
        orderby stay.Start descending
        select stay.Row;

    // These units stand at the row's timetabled platform while its own train would have.
    private IEnumerable<CallIndex> AtItsPlatform(CallIndex row)
    {
        if (!day.ChangesPlatform(row))
            return [];
        var planned = day.Rows[row];
        int gap = day.Scenario.Policy.PlatformGap;
        var own = day.StaysAt(planned.Station)
            .FirstOrDefault(stay => stay.ArrivalRow == row || stay.DepartureRow == row);
        int start = Math.Min(own.Start, planned.IsFirst ? planned.Departure : planned.Arrival);
        return Around(row, start - gap, own.End + gap).Where(other => day.Platform[other] == planned.Call.Platform);
    }

    // These rows share a unit with the given row, in the plan or in the timetable.
    private IEnumerable<CallIndex> SharingItsUnit(CallIndex row)
    {
        var timetable = day.Railway.Timetable;
        var planned = day.Rows[day.OwnRow(row)];
        if (day.LinkAt.GetValueOrDefault(row) is { } link)
            yield return link.ArrivalRow == row ? link.DepartureRow : link.ArrivalRow;
        if (planned.IsFirst && timetable.Previous(planned.Train) is { Exists: true } previous)
            yield return day.ArrivalRow(timetable.LastRow(previous));
        if (planned.IsLast && timetable.Next(planned.Train) is { Exists: true } following)
            yield return day.DepartureRow(timetable.FirstRow(following));
    }
}
