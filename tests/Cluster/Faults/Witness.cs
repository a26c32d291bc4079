using System.Collections.Concurrent;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.Cluster.Faults;

/// <summary>
/// Holds every published plan against the store and the checker, and every acknowledged report against the tracker.
/// </summary>
internal sealed class Witness(Archive archive)
{
    private readonly ConcurrentQueue<PlanSummary> _unjudged = [];
    private readonly ConcurrentQueue<TrainReport> _reports = [];
    private readonly Dictionary<long, (long Step, double Cost)> _published = [];

    public ConcurrentQueue<string> Breaches { get; } = [];

    public PlanSummary Latest { get; private set; } = new();

    public int Plans => _published.Count;

    public int Reports => _reports.Count;

    public void Heard(TrainReport acknowledged) => _reports.Enqueue(acknowledged);

    public void See(PlanSummary plan)
    {
        if (Latest.Version > 0 && (plan.Version != Latest.Version + 1 || plan.Step <= Latest.Step))
        {
            Breaches.Enqueue(
                $"plan {plan.Version} of step {plan.Step} came after plan {Latest.Version} of step {Latest.Step}");
        }

        _unjudged.Enqueue(Latest = plan);
    }

    /// <summary>Call it often enough that the plans' snapshots are still stored.</summary>
    public async Task JudgePlansAsync()
    {
        while (_unjudged.TryPeek(out var seen))
        {
            var plan = (await archive.PlanAsync(seen.Version))!;
            var situation = await archive.SituationAsync(seen.Step);
            var verdict = Checker.Check(situation.Day.Railway, situation.For(plan.Stored), plan.Plan);
            if (!verdict.Valid || verdict.Cost != seen.Cost)
            {
                Breaches.Enqueue(
                    $"plan {seen.Version}: {(verdict.Valid ? "its cost is wrong" : verdict.Violations[0].Message)}");
            }

            _published[seen.Version] = (seen.Step, seen.Cost);
            _unjudged.TryDequeue(out _);
        }
    }

    /// <summary>A store that had lost a plan would have given its version to another.</summary>
    public async Task CompareStoredAsync()
    {
        foreach (var entry in await archive.Store.ReadAsync(Logs.Plans, 1, int.MaxValue))
        {
            var stored = Envelopes.Open<StoredPlan>(entry.Value).Record.Summary;
            if (_published.TryGetValue(entry.Number, out var seen) && seen != (stored.Step, stored.Cost))
                Breaches.Enqueue($"version {entry.Number} was given to two plans");
        }
    }

    public async Task CompareReportsAsync(Func<GetStateRequest, Task<TrackerState>> ask)
    {
        TrainReport[] reports = [.. _reports];
        var state = await ask(new() { Trains = { reports.Select(report => report.Train).Distinct() } });
        var known = state.Trains.SelectMany(train => train.Calls, (train, call) => (train.Train.Id, Call: call))
            .ToLookup(one => (one.Id, one.Call.Station), one => one.Call);
        foreach (var report in reports)
        {
            bool arrival = report.Kind == TrainReport.Types.Kind.Arrived;
            if (!known[(report.Train.Id, report.Station)]
                .Any(call => report.Time.Equals(arrival ? call.Arrival : call.Departure)))
            {
                Breaches.Enqueue($"a report is lost: {report}");
            }
        }

        // The plan's own time could stand in for a lost report, but would not be counted.
        if (state.Reports.Used < reports.Length)
        {
            Breaches.Enqueue(
                $"{reports.Length} reports were acknowledged, and the tracker has used {state.Reports.Used}");
        }
    }
}
