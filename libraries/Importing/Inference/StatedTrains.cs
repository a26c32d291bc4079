using RailOps.Formats;
using RailOps.Importing.Corrections;
using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>
/// Applies what the user says of trains to one day's runs. What does not fit that day is skipped with a warning, since
/// an error would stop a live railway at the change of day.
/// </summary>
internal sealed class StatedTrains(Groundwork groundwork, TrainOverrides stated, DayOfWeek weekday, List<Run> runs)
{
    private readonly ILookup<string, Run> _runsById = runs
        .SelectMany(run => run.Listings.SelectMany(IdsOf), (run, id) => (id, run))
        .ToLookup(known => known.id, known => known.run);

    private IEnumerable<UnitDiagram> Diagrams => stated.Diagrams.Where(diagram => diagram.Days.Contains(weekday));

    /// <summary>What is said of a train outranks its diagram, and that outranks what is said of its route.</summary>
    public void Describe()
    {
        stated.OfRoutes.ForEach(known => Describe(known, "An override gives it to the route."));
        foreach (var diagram in Diagrams)
        {
            foreach (var trains in diagram.Trains)
                Describe(new(trains) { Stock = diagram.Stock, Length = diagram.Length }, "The unit diagrams give it.");
        }

        stated.OfTrains.ForEach(known => Describe(known, "An override gives it to the train."));
    }

    public void Couple()
    {
        foreach (var known in stated.OfTrains.Where(known => known.Couplings is not null))
        {
            foreach (var portion in RunsOf(known.Trains))
            {
                portion.HasStatedCouplings = true;
                foreach (var coupling in known.Couplings!)
                    Couple(portion, coupling);
            }
        }
    }

    public void Link(Turnarounds turnarounds)
    {
        turnarounds.Follow([.. stated.OfTrains.SelectMany(LinksOf)]);
        turnarounds.Follow([.. Diagrams.SelectMany(LinksOf)]);
    }

    private static IEnumerable<string> IdsOf(Run run) => run.Id == run.Trip.Id ? [run.Id] : [run.Id, run.Trip.Id];

    private static bool CanFollow(Run bringing, Run leaving) =>
        bringing != leaving && bringing.Halts[^1].Station == leaving.Halts[0].Station
        && bringing.Ends <= leaving.Leaves;

    private List<Run> RunsOf(NamedTrips trains) => [.. trains.Ids.SelectMany(id => _runsById[id]).Distinct()];

    private void Skip(Func<string, InputException> error, string cause) =>
        groundwork.Warnings.Add(error($"this is skipped, as {cause}"));

    private void Describe(TrainOverride known, string why)
    {
        int? through = known.Through is null ? null : groundwork.NumberOf(known.Through);
        foreach (var run in RunsOf(known.Trains))
        {
            if (through is not null && !run.Halts.Exists(halt => halt.Station == through))
                continue;
            run.Name = known.Name ?? run.Name;
            run.Line = known.Line ?? run.Line;
            run.Category = known.Category ?? run.Category;
            run.Length = known.Length ?? run.Length;
            run.Stock = known.Stock is null ? run.Stock : new(known.Stock, Basis.Overridden, why);
            foreach (var call in known.Calls)
                Describe(run, call, known.Trains.Text);
        }
    }

    private void Describe(Run run, CallOverride call, string train)
    {
        var halts = run.Halts.FindAll(halt => groundwork.IdOf(halt.Station) == call.Station);
        if (halts.Count == 0)
            Skip(call.Error, $"train {Names.Quote(train)} does not come there");
        foreach (var halt in halts)
        {
            halt.Stated = call;
            halt.Passes = call.Passes ?? halt.Passes;
        }
    }

    private void Couple(Run portion, CouplingOverride coupling)
    {
        var own = Stretch(portion, coupling);
        var partners = RunsOf(coupling.With).FindAll(run => run != portion);
        foreach (var train in partners)
        {
            var theirs = Stretch(train, coupling);
            bool areJoined = own is [var first, ..] && theirs is [var start, ..]
                && start.Formation?.Contains(first) == true && own[^1].Formation?.Contains(theirs[^1]) == true;
            if (areJoined)
                return;
            if (!CanCouple(own, theirs))
                continue;
            Portions.Join(portion, portion.Halts.IndexOf(own[0]), train, train.Halts.IndexOf(theirs[0]), own.Count - 1);
            return;
        }

        if (partners.Count > 0)
            Skip(coupling.With.Error, "the two do not run that stretch by the same way at the same times");
    }

    // The portion takes the train's times, which must leave it in step with its own before and after.
    private static bool CanCouple(List<Halt> own, List<Halt> theirs) =>
        own.Count > 1 && own.Select(halt => halt.Station).SequenceEqual(theirs.Select(halt => halt.Station))
        && own[..^1].TrueForAll(halt => halt.CoupledTo is null)
        && !theirs[..^1].Exists(halt => halt.Formation?.Intersect(own).Any() == true)
        && (own[0].CameFrom == Halt.Nowhere || own[0].Arrival <= theirs[0].Departure)
        && own[0].Departure <= theirs[^1].Arrival && theirs[0].Departure <= own[^1].Arrival;

    private List<Halt> Stretch(Run run, CouplingOverride coupling)
    {
        int from = run.Halts.FindIndex(halt => groundwork.IdOf(halt.Station) == coupling.From);
        int to = run.Halts.FindIndex(from + 1, halt => groundwork.IdOf(halt.Station) == coupling.To);
        return from < 0 || to < 0 ? [] : run.Halts[from..(to + 1)];
    }

    private IEnumerable<UnitLink> LinksOf(TrainOverride known)
    {
        // If the next train does not run on this day, the override says nothing of it.
        var following = known.Next is null ? [] : RunsOf(known.Next);
        var bringing = RunsOf(known.Trains);
        List<UnitLink> links = [];
        foreach (var run in bringing)
        {
            var leaving = following.Where(next => CanFollow(run, next)).MinBy(next => next.Leaves);
            if (leaving is not null || known.EndsUnitsDay)
                links.Add(new(run, leaving, Basis.Overridden, Overrides.Why));
        }

        if (links.Count == 0 && bringing.Count > 0 && following.Count > 0)
        {
            string train = Names.Quote(known.Trains.Text);
            Skip(known.Next!.Error, $"that train does not start where {train} ends, once it has arrived");
        }

        return links;
    }

    private IEnumerable<UnitLink> LinksOf(UnitDiagram diagram)
    {
        string name = Names.Quote(diagram.Name);
        var duties = diagram.Trains.SelectMany(RunsOf, (named, run) => (Run: run, named.Error))
            .DistinctBy(duty => duty.Run).OrderBy(duty => duty.Run.Leaves);
        Run? bringing = null;
        foreach (var (leaving, error) in duties)
        {
            if (bringing is not null && leaving.Leaves < bringing.Ends)
            {
                Skip(error, $"this train leaves before the one before it in diagram {name} has arrived");
                continue;
            }

            if (bringing is not null && CanFollow(bringing, leaving))
            {
                yield return new(bringing, leaving, Basis.Overridden, $"Both are in diagram {name}.");
            }
            else
            {
                string why = $"Diagram {name} goes on from {groundwork.NameOf(leaving.Halts[0].Station)}.";
                yield return new(bringing, null, Basis.Overridden, why);
                yield return new(null, leaving, Basis.Overridden, why);
            }

            bringing = leaving;
        }

        yield return new(bringing, null, Basis.Overridden, $"It is the last train of diagram {name}.");
    }
}
