namespace RailOps.Model;

/// <summary>Puts the diversions and empty runs that a plan lists on paths. See <see cref="PlanPaths"/>.</summary>
internal sealed class PathLaying(Railway railway, Plan plan)
{
    private readonly List<Train> _newPaths = [];
    private readonly List<PlannedTrain> _trains = [.. plan.Trains];
    private readonly List<Turn> _turns = [.. plan.Turns];
    private readonly List<Shunt> _shunts = [.. plan.Shunts];
    private readonly HashSet<string> _laid = [];
    private readonly List<(string Train, string Cause)> _faults = [];

    public PlanOnPaths Result()
    {
        foreach (var diversion in plan.Diversions)
            Attempt(diversion.Train, () => Lay(diversion));
        foreach (var run in plan.EmptyRuns)
            Attempt(run.Id, () => Lay(run));
        var onPaths = plan with { Trains = _trains, Turns = _turns, Shunts = _shunts, Diversions = [], EmptyRuns = [] };
        return new PlanOnPaths(_newPaths.Count == 0 ? railway : railway.With(_newPaths), onPaths, _faults);
    }

    private static ModelException Fault(string cause) => new("", cause);

    private void Attempt(string train, Action lay)
    {
        try
        {
            if (!_laid.Add(train))
                throw Fault("the plan gives it two paths");
            lay();
        }
        catch (ModelException error)
        {
            _faults.Add((train, error.Cause));
        }
    }

    private void Lay(EmptyRun run)
    {
        string[] way = [.. run.Calls.Select(call => call.Station)];
        int leaves = run.Calls is [{ Departure: { } first }, ..] ? Math.Max(0, first.Seconds) : 0;
        var known = railway.FindTrain(run.Id);
        if (known is not null && !IsPathOf(known, run, way))
            throw Fault("another train has that id");
        var path = known ?? NewPaths.EmptyRun(railway, run.Id, run.Stock, way, leaves);
        RequirePlatforms(run.Calls);
        _trains.Add(new PlannedTrain(run.Id, run.Calls));
        if (known is null)
            _newPaths.Add(path);
    }

    private static bool IsPathOf(Train known, EmptyRun run, string[] way) =>
        known is { IsNewPath: true, IsEmptyRun: true }
            && known.Stock == run.Stock && known.Calls.Select(call => call.Station).SequenceEqual(way);

    private void Lay(Diversion diversion)
    {
        var known = diversion.PathOn(railway);
        var path = known.Exists ? railway.Trains[known] : NewPaths.Diversion(railway, diversion.Train, diversion.Way);
        var own = railway.FindTrain(diversion.Train)!.Calls;
        var (_, from, to) = path.Replaces!;
        int place = _trains.FindIndex(entry => entry.Id == diversion.Train);
        if (place < 0)
            throw Fault("the plan does not give the calls of its diversion");
        PlannedCall[] calls = [.. _trains[place].Calls];
        var expected = own.Take(from).Concat(path.Calls).Concat(own.Skip(to + 1)).Select(call => call.Station);
        if (!calls.Select(call => call.Station).SequenceEqual(expected))
            throw Fault("its calls are not those of its diversion");
        if (known.IsNone && railway.FindTrain(path.Id) is not null)
            throw Fault($"another train has the id {path.Id}, which its diversion needs");
        int back = from + path.Calls.Count - 1;
        RequirePlatforms(calls[(from + 1)..back]);
        var atFrom = calls[from] with { Departure = null, Track = null, RouteOut = null };
        var atTo = calls[back] with { Arrival = null, RouteIn = null };
        var replaced = own.Take(to).Skip(from + 1).Select(call => new PlannedCall(call.Station, null, null));
        _trains[place] =
            new PlannedTrain(diversion.Train, [.. calls[..from], atFrom, .. replaced, atTo, .. calls[(back + 1)..]]);
        var leaving = calls[from] with { Arrival = null, RouteIn = null, Skip = false, AddsStop = false };
        var rejoining =
            calls[back] with { Departure = null, Track = null, RouteOut = null, Skip = false, AddsStop = false };
        _trains.Add(new PlannedTrain(path.Id, [leaving, .. calls[(from + 1)..back], rejoining]));
        if (calls[from].Arrival is null)
            HandOver(diversion.Train, path.Id, diversion.From, EventKind.Departure, earlier: 0);
        if (calls[back].Departure is null)
            HandOver(diversion.Train, path.Id, diversion.To, EventKind.Arrival, calls[..from].Count(IsEndAtTo));
        if (known.IsNone)
            _newPaths.Add(path);

        bool IsEndAtTo(PlannedCall call) =>
            call is { Arrival: not null, Departure: null } && call.Station == diversion.To;
    }

    private void RequirePlatforms(IEnumerable<PlannedCall> calls)
    {
        foreach (var call in calls.Where(call => call.Platform is null))
        {
            if (railway.FindStation(call.Station) is { Platforms.Count: > 0 } station)
                throw Fault($"its call at {station.Name} names no platform");
        }
    }

    // A train that starts or ends at an end of its diversion does so on the path, so its turn or shunt must name that.
    // Entries take a train's ends in order, so those for its earlier ends at the station are left alone.
    private void HandOver(string train, string path, string station, EventKind kind, int earlier)
    {
        for (int index = 0; index < _turns.Count; index++)
        {
            var turn = _turns[index];
            bool arrives = kind == EventKind.Arrival;
            if (turn.Station == station && (arrives ? turn.From : turn.To) == train && earlier-- == 0)
                _turns[index] = arrives ? turn with { From = path } : turn with { To = path };
        }

        for (int index = 0; index < _shunts.Count; index++)
        {
            var shunt = _shunts[index];
            if ((shunt.Station, shunt.Train, shunt.Event) == (station, train, kind) && earlier-- == 0)
                _shunts[index] = shunt with { Train = path };
        }
    }
}
