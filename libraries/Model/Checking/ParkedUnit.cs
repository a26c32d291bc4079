using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A unit that a plan stables at a platform, or keeps there for an unplanned turn.</summary>
/// <param name="Row">The row that it arrives as.</param>
/// <param name="Until">When it leaves again, or <see cref="UnitStay.Forever"/>.</param>
/// <param name="SecondsOverAllowance">
/// How much longer than the standing allowance it stays, up to the station's last event.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ParkedUnit(CallIndex Row, int Until, int SecondsOverAllowance)
{
    public static IEnumerable<ParkedUnit> AllOf(Day day)
    {
        foreach (var link in day.Links.Where(link => !link.Planned))
            yield return Of(day, link.ArrivalRow, day.Departure[link.DepartureRow]);
        foreach (var shunt in day.Shunts.Where(shunt => shunt.Direction == ShuntDirection.Stable))
            yield return Of(day, shunt.Row, UnitStay.Forever);
    }

    private static ParkedUnit Of(Day day, CallIndex row, int until)
    {
        int closing = day.Railway.Timetable.EndOfDay.ClosingTime(day.Rows[row].Station);
        int seconds = Math.Min(until, closing) - day.Arrival[row];
        return new(row, until, Math.Max(0, seconds - day.Scenario.Policy.StandingAllowance));
    }
}
