using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>The series of taxis that can be of any use to one duty between two stations.</summary>
/// <remarks>
/// A detour can take in a planned taxi, which is free. Two other taxis in a row are never better than one, except to
/// take the break between them.
/// </remarks>
internal sealed class TaxiRoutes(DutyDay duties, int duty)
{
    private readonly ILookup<StationIndex, TimedStep[]>?[] _from =
        new ILookup<StationIndex, TimedStep[]>?[duties.Roster.Railway.Stations.Count];

    /// <summary>The taxis, each leaving as the one before arrives.</summary>
    public static TimedStep[] Leaving(TimedStep[] route, int time) => Array.ConvertAll(route, taxi =>
    {
        var timed = taxi with { Leaves = time, Arrives = time + taxi.Arrives - taxi.Leaves };
        time = timed.Arrives;
        return timed;
    });

    public bool IsPlanned(TimedStep taxi) => duties.PlannedTaxi(duty, taxi.From, taxi.To) is not null;

    /// <summary>Each taxi leaves at 0. From a station to itself there is also the series without any.</summary>
    public IEnumerable<TimedStep[]> Between(StationIndex from, StationIndex to)
    {
        _from[from] ??= Extensions([], from, hasBreak: false)
            .ToLookup(route => route is [.., var last] ? last.To : from);
        return _from[from]![to];
    }

    private IEnumerable<TimedStep[]> Extensions(TimedStep[] route, StationIndex here, bool hasBreak)
    {
        yield return route;
        foreach (var there in StationIndex.Range(0, _from.Length).Where(there => there != here))
        {
            var taxi = duties.TaxiStep(duty, here, there, leaves: 0);
            bool needsBreak = route is [.., var last] && !IsPlanned(last) && !IsPlanned(taxi);
            if (route.Contains(taxi) || (needsBreak && (hasBreak || !duties.Roster.Allowances[duty].MayRestAt(here))))
                continue;
            foreach (var longer in Extensions([.. route, taxi], there, hasBreak || needsBreak))
                yield return longer;
        }
    }
}
