using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// Feeds list each portion of a train that joins or divides as a trip of its own. On their common part they have the
/// same times at the same stops, which two trains could have only by chance.
/// </summary>
internal static class Portions
{
    /// <summary>One leg in common may be chance, unless it takes so many seconds.</summary>
    private const int TellingLeg = 600;

    /// <summary>Couples the runs that have a part in common.</summary>
    public static void Find(List<Run> runs)
    {
        Dictionary<(string Mode, int Station, int Leaves), List<(Run Run, int Call)>> departures = [];

        // A portion may leave out stops, so the runs that list most come first and give it their times there.
        foreach (var run in runs.OrderByDescending(run => (double)run.Trip.Times.Count / run.Halts.Count))
        {
            for (int call = 0; call < run.Halts.Count - 1; call++)
            {
                if (run.Halts[call].Stop is null)
                    continue;
                var key = (run.Trip.Route.Mode, run.Halts[call].Station, run.Halts[call].Departure);
                if (!departures.TryGetValue(key, out var others))
                    departures[key] = others = [];
                if (run.Halts[call].CoupledTo is null && others.Count is > 0 and < Limits.PortionsPerTrain)
                    JoinLongest(run, call, others);
                others.Add((run, call));
            }
        }
    }

    /// <summary>Couples so many legs of a portion, from one of its calls, to those of a train from one of its own.</summary>
    public static void Join(Run portion, int from, Run train, int trainFrom, int legs)
    {
        for (int call = 0; call <= legs; call++)
        {
            var own = portion.Halts[from + call];
            var other = train.Halts[trainFrom + call];
            if (call > 0)
                own.Arrival = other.Arrival;
            if (call < legs)
            {
                own.Departure = other.Departure;
                own.CoupledTo = (train, other);
            }

            List<Halt> formation = [.. (other.Formation ?? [other]).Union(own.Formation ?? [own])];
            formation.ForEach(halt => halt.Formation = formation);
        }
    }

    /// <summary>The stretches on which a run is coupled to another.</summary>
    public static IEnumerable<Coupling> CouplingsOf(Run run, Func<int, string> idOf)
    {
        for (int from = 0, to; from < run.Halts.Count - 1; from = to)
        {
            var train = run.Halts[from].CoupledTo?.Run;
            for (to = from + 1; train is not null && run.Halts[to].CoupledTo?.Run == train;)
                to++;
            if (train is not null)
                yield return new Coupling(train.Id, idOf(run.Halts[from].Station), idOf(run.Halts[to].Station));
        }
    }

    private static void JoinLongest(Run run, int call, List<(Run Run, int Call)> others)
    {
        // A coupling names its stations, so it cannot begin at a second visit.
        if (run.Halts.FindIndex(halt => halt.Station == run.Halts[call].Station) < call)
            return;
        var (other, common) = others.Where(one => one.Run != run).Select(one => (one, CommonPart(run, call, one.Run, one.Call)))
            .DefaultIfEmpty().MaxBy(found => found.Item2.Legs);
        int seconds = run.Halts[call + common.Legs].Arrival - run.Halts[call].Departure;
        if (common.Stops > 1 || (common.Stops == 1 && seconds >= TellingLeg))
            Join(run, call, other.Run, other.Call, common.Legs);
    }

    // The result is the legs up to the last stop that both list with the same time, and how many such stops there are.
    private static (int Legs, int Stops) CommonPart(Run run, int from, Run other, int otherFrom)
    {
        var common = (Legs: 0, Stops: 0);
        if (Duplicates.AreAtOtherPlatforms(run.Halts[from], other.Halts[otherFrom]))
            return common;
        HashSet<int> visited = [run.Halts[from].Station];
        foreach (var (leg, (own, theirs)) in run.Halts.Skip(from + 1).Zip(other.Halts.Skip(otherFrom + 1)).Index())
        {
            if (own.Station != theirs.Station || !visited.Add(own.Station) || Duplicates.AreAtOtherPlatforms(own, theirs))
                break;
            if (own.Stop is null)
                continue;
            if (own.Arrival != theirs.Arrival || theirs.Stop is null)
                break;
            common = (leg + 1, common.Stops + 1);
            if (own.Departure != theirs.Departure)
                break;
        }

        return common;
    }
}
