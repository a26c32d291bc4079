using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Offering;

namespace RailOps.Planning;

/// <summary>The diversions and empty runs that a scenario calls for, as the paths of an operating day.</summary>
public static class DayOffers
{
    /// <exception cref="ModelException">The scenario does not fit the day.</exception>
    public static IEnumerable<NewPath> OffersFor(this OperatingDay day, Scenario scenario, Method method) =>
        PathOffers.For(day.Railway, scenario, method).Select(day.Record);

    /// <summary>The paths that would take the units that a plan stables to yards.</summary>
    public static IEnumerable<NewPath> OffersForStabled(this OperatingDay day, Day plan, Scenario scenario) =>
        PathOffers.ForStabled(plan, day.Railway, scenario).Select(offer => day.Record(offer.Path));
}
