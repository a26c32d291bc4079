using RailOps.Model;

namespace RailOps.Rescheduling.Offering;

/// <summary>
/// The diversions and empty runs among which a search chooses. They are added to the railway as paths before it begins,
/// so the search itself only decides which trains run. The same scenario always gets the same paths.
/// </summary>
public static class PathOffers
{
    /// <summary>The paths that the scenario's pins name, and those that its disruptions may call for.</summary>
    /// <param name="method">
    /// The papers' models and the baselines choose no path, so they get only the pinned ones.
    /// </param>
    /// <exception cref="ModelException">The scenario does not fit the railway.</exception>
    public static List<Train> For(Railway railway, Scenario scenario, Method method)
    {
        scenario.Validate(railway);
        var closures = new Closures(railway, scenario);
        var emptyRuns = new EmptyRunOffers(railway, scenario, closures);
        var pinned = scenario.Pins.SelectMany(pin => pin.ForEachTrain(railway)).Where(pin => !pin.Forbidden)
            .Select(pin => pin.Decision).ToList();
        List<Train> paths =
        [
            .. pinned.OfType<Diversion>()
                .Select(diversion => NewPaths.Diversion(railway, diversion.Train, diversion.Way)),
            .. pinned.OfType<EmptyMove>().Select(emptyRuns.For),
        ];
        if (method == Method.Auto && closures.HinderedTrains() is var hindered)
        {
            paths.AddRange(hindered.SelectMany(new DiversionOffers(railway, scenario.Policy, closures).For));
            if (scenario.Policy.Costs.EmptyRun is not null)
            {
                paths.AddRange(emptyRuns.For(hindered));
                paths.AddRange(Standstill.Of(scenario, railway, null).Where(one => one.Withdrawn.Exists)
                    .SelectMany(emptyRuns.For));
            }
        }

        return [.. paths.DistinctBy(path => path.Id)];
    }

    /// <summary>
    /// The paths that would take the plan's stabled units to yards. A search may leave a unit over anywhere, so these
    /// cannot be offered before there is a plan.
    /// </summary>
    public static IEnumerable<(ShuntMove Stabling, Train Path)> ForStabled(Day plan, Railway railway, Scenario scenario)
    {
        var stabled = plan.Shunts.Where(move => move.Direction == ShuntDirection.Stable && !move.Committed).ToList();
        if (stabled.Count == 0 || scenario.Policy.Costs.EmptyRun is null)
            return [];
        var offers = new EmptyRunOffers(railway, scenario, new Closures(railway, scenario));
        return from move in stabled
               let path = offers.ForStabled(plan, move)
               where path is not null
               select (move, path);
    }

    /// <summary>The railway with those of the paths that it lacks.</summary>
    public static Railway With(Railway railway, List<Train> paths) =>
        paths.FindAll(path => railway.FindTrain(path.Id) is null) is [_, ..] lacking ? railway.With(lacking) : railway;
}
