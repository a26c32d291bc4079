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
    /// <param name="places">How many stations and junctions there are.</param>
    public static void Find(List<Run> runs, int places)
    {
        Dictionary<(string Mode, int Station, int Minute), List<(Run Run, int Call)>> departures = [];
        var crowded = new CrowdedWays(runs, places);

        // A portion may leave out stops, so the runs that list most come first and give it their times there.
        var unstated = runs.Where(run => !run.HasStatedCouplings);
        foreach (var run in unstated.OrderByDescending(run => (double)run.Trip.Times.Count / run.Halts.Count))
        {
            for (int call = 0; call < run.Halts.Count - 1; call++)
            {
                if (run.Halts[call].Stop is null)
                    continue;
                var key = (run.Trip.Route.Mode, run.Halts[call].Station, run.Halts[call].Departure / 60);
                if (!departures.TryGetValue(key, out var others))
                    departures[key] = others = [];
                if (run.Halts[call].CoupledTo is null && others.Count > 0)
                    JoinLongest(run, call, others, crowded);
                others.Add((run, call));
            }
        }
    }

    /// <summary>Couples the runs that their timetable says are coupled.</summary>
    public static void JoinAsListed(List<Run> runs)
    {
        ILookup<string, Run>? runsOf = null;
        foreach (var portion in runs)
        {
            foreach (var coupling in portion.Trip.Couplings)
            {
                var train = (runsOf ??= runs.ToLookup(run => run.Trip.Id))[coupling.With.Id].First();
                int from = HaltOf(portion, coupling.From);
                int legs = HaltOf(portion, coupling.From + coupling.Legs) - from;
                Join(portion, from, train, HaltOf(train, coupling.WithFrom), legs);
            }
        }

        static int HaltOf(Run run, int stopTime) =>
            run.Halts.Index().Where(halt => halt.Item.Stop is not null).ElementAt(stopTime).Index;
    }

    /// <summary>
    /// Couples so many legs of a portion, from one of its calls, to those of a train from one of its own.
    /// </summary>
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

        // The train may come to the dividing station some seconds after the portion's own times have it leave.
        int time = 0;
        foreach (var halt in portion.Halts.Skip(from + legs))
        {
            halt.Arrival = Math.Max(halt.Arrival, time);
            halt.Departure = time = Math.Max(halt.Departure, halt.Arrival);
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

            // A stretch ends at the next arrival at its last station, so one that comes there twice is given in two.
            to = run.Halts.FindIndex(from + 1, halt => halt.Station == run.Halts[to].Station);
            if (train is not null)
                yield return new Coupling(train.Id, idOf(run.Halts[from].Station), idOf(run.Halts[to].Station));
        }
    }

    // Trains that have left different platforms at once are on parallel tracks for as long as they keep the same times.
    private static bool HaveComeSideBySide(Run run, int call, Run other, int otherCall) =>
        run.Halts.Take(call).Reverse().Zip(other.Halts.Take(otherCall).Reverse())
            .TakeWhile(pair => pair.First.Station == pair.Second.Station
                && Duplicates.IsSameTime(pair.First.Departure, pair.Second.Departure))
            .Any(pair => Duplicates.AreAtOtherPlatforms(pair.First, pair.Second));

    private static void JoinLongest(Run run, int call, List<(Run Run, int Call)> others, CrowdedWays crowded)
    {
        // A coupling names its stations, so it cannot begin at a second visit.
        if (run.Halts.FindIndex(halt => halt.Station == run.Halts[call].Station) < call)
            return;
        var (other, common) = others.Where(one => one.Run.Trip != run.Trip)
            .Select(one => (one, CommonPart(run, call, one.Run, one.Call)))
            .DefaultIfEmpty().MaxBy(found => found.Item2.Legs);
        int seconds = run.Halts[call + common.Legs].Arrival - run.Halts[call].Departure;
        bool mayBeChance = (common.Stops < 2 && seconds < TellingLeg)
            || run.Halts.Skip(call).Take(common.Legs).All(crowded.HasLegFrom);
        if (!mayBeChance && !HaveComeSideBySide(run, call, other.Run, other.Call))
            Join(run, call, other.Run, other.Call, common.Legs);
    }

    // The result is the legs up to the last stop that both list with the same time, and how many such stops there are.
    private static (int Legs, int Stops) CommonPart(Run run, int from, Run other, int otherFrom)
    {
        var common = (Legs: 0, Stops: 0);
        var start = run.Halts[from];
        var theirStart = other.Halts[otherFrom];
        bool comesInTime = from == 0 || start.Arrival <= theirStart.Departure;
        if (!comesInTime || !Duplicates.IsSameTime(start.Departure, theirStart.Departure)
            || !CanJoin(start, theirStart))
        {
            return common;
        }

        HashSet<int> visited = [run.Halts[from].Station];
        foreach (var (leg, (own, theirs)) in run.Halts.Skip(from + 1).Zip(other.Halts.Skip(otherFrom + 1)).Index())
        {
            if (own.Station != theirs.Station || !visited.Add(own.Station) || !CanJoin(own, theirs))
                break;
            if (own.Stop is null)
                continue;
            if (!Duplicates.IsSameTime(own.Arrival, theirs.Arrival) || theirs.Stop is null)
                break;
            common = (leg + 1, common.Stops + 1);
            if (!Duplicates.IsSameTime(own.Departure, theirs.Departure))
                break;
        }

        return common;
    }

    private static bool CanJoin(Halt own, Halt theirs) =>
        !Duplicates.AreAtOtherPlatforms(own, theirs) && (theirs.Formation?.Count ?? 1) < Limits.PortionsPerTrain;
}
