using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A plan whose diversions and empty runs are trains of its railway.</summary>
/// <param name="Faults">The trains whose paths could not be made, each with the cause. Those are left out.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record PlanOnPaths(Railway Railway, Plan Plan, IReadOnlyList<(string Train, string Cause)> Faults);

/// <summary>
/// Converts between the two forms of a plan. People and files list its diversions and empty runs, and give a diverted
/// train the calls that it really makes. Inside RailOps those are <see cref="NewPaths">paths</see> of the railway, so
/// that every train keeps its calls and their numbers.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PlanPaths
{
    /// <summary>Puts the plan on paths, and adds to the railway those that it lacks.</summary>
    public static PlanOnPaths OnPaths(this Plan plan, Railway railway) =>
        plan is { Diversions.Count: 0, EmptyRuns.Count: 0 }
            ? new PlanOnPaths(railway, plan, [])
            : new PathLaying(railway, plan).Result();

    /// <summary>The plan as people and files have it.</summary>
    /// <param name="railway">Has the paths that the plan uses.</param>
    public static Plan Stated(this Plan plan, Railway railway)
    {
        var byPath = plan.Trains.ToLookup(entry => railway.FindTrain(entry.Id) is { IsNewPath: true });
        if (!byPath[true].Any())
            return plan;
        var used = byPath[true].Where(entry => entry.Calls[0].Departure is not null)
            .Select(entry => (Path: railway.FindTrain(entry.Id)!, entry.Calls))
            .ToList();
        var diversions = used.FindAll(one => one.Path.Replaces is not null);
        var ofTrain = diversions.ToLookup(one => one.Path.Replaces!.Train);
        return plan with
        {
            Trains = [.. byPath[false].Select(entry => ofTrain[entry.Id].Aggregate(entry, Diverted))],
            Turns = [.. plan.Turns.Select(turn => turn with { From = OwnId(turn.From), To = OwnId(turn.To) })],
            Shunts = [.. plan.Shunts.Select(shunt => shunt with { Train = OwnId(shunt.Train) })],
            Reasons = [.. plan.Reasons.Select(reason => reason with { Train = OwnId(reason.Train) })],
            Diversions = [.. diversions.Select(one => Diversion.Of(one.Path))],
            EmptyRuns =
            [
                .. used.Where(one => one.Path.IsEmptyRun)
                    .Select(one =>
                        new EmptyRun(one.Path.Id, WithPlatforms(one.Path, one.Calls)) { Stock = one.Path.Stock }),
            ],
        };

        string OwnId(string id) => railway.FindTrain(id)?.Replaces?.Train ?? id;
    }

    private static PlannedCall[] WithPlatforms(Train path, IReadOnlyList<PlannedCall> calls) =>
        [.. calls.Zip(path.Calls, (call, usual) => call with { Platform = call.Platform ?? usual.Platform })];

    private static PlannedTrain Diverted(PlannedTrain entry, (Train Path, IReadOnlyList<PlannedCall> Calls) diversion)
    {
        var (_, from, to) = diversion.Path.Replaces!;
        var leaving = diversion.Calls[0];
        var rejoining = diversion.Calls[^1];
        var atFrom = entry.Calls[from] with
        {
            Departure = leaving.Departure,
            Platform = leaving.Platform,
            Track = leaving.Track,
            RouteOut = leaving.RouteOut,
        };
        var atTo = entry.Calls[to] with
        {
            Arrival = rejoining.Arrival,
            Platform = rejoining.Platform,
            RouteIn = rejoining.RouteIn,
        };
        var via = WithPlatforms(diversion.Path, diversion.Calls)[1..^1];
        return entry with { Calls = [.. entry.Calls.Take(from), atFrom, .. via, atTo, .. entry.Calls.Skip(to + 1)] };
    }
}
