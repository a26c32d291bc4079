using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Mends the duties that a plan of the trains breaks, role by role.</summary>
internal static class CrewRepair
{
    /// <param name="day">The trains as planned, in a scenario that has crews.</param>
    /// <param name="stop">Once it is set, the result is of no use.</param>
    public static RepairedCrews Of(Day day, CrewRequest request, CancellationToken stop)
    {
        var duties = new DutyDay(day);
        var roles = duties.Roster.Roles.Select(role => new RoleRepair(role, day, duties, request, stop)).ToList();
        var broken = roles.ConvertAll(role => role.Mend());
        double work = request.Work;
        foreach (var (index, role) in roles.Index())
        {
            role.Improve(broken[index], work / (roles.Count - index));
            work -= role.Work;
        }

        var results = roles.ConvertAll(role => role.Result());
        return new RepairedCrews(
            [.. results.SelectMany(result => result.Duties)], [.. results.SelectMany(result => result.Waits)],
            [.. results.SelectMany(result => result.Open)], [.. results.SelectMany(result => result.BrokenPins)],
            results.Sum(result => result.PriceOfAdvice), results.Sum(result => result.Work));
    }
}
