using System.Diagnostics;
using Google.Protobuf;
using RailOps.Contracts.Store;
using RailOps.Operations;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Storage;
using BytesValue = Google.Protobuf.WellKnownTypes.BytesValue;

namespace RailOps.Planning;

/// <summary>
/// One attempt at a step, and the keys under which its coordinator and its workers leave things for each other.
/// </summary>
public sealed class StepFolder(
    Archive archive, string key, StepBrief brief, Situation situation, PlanInStore? start, PlanningSession session)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(2);

    public string Key => key;

    public StepBrief Brief => brief;

    public Situation Situation => situation;

    /// <summary>The plan in force, or one that has been adopted in its place.</summary>
    public PlanInStore? Start => start;

    /// <summary>A session of its own for the caller, with this step's request applied and no plan yet.</summary>
    public PlanningSession Fork() => session.Fork();

    /// <summary>Leaves what a worker needs before any job.</summary>
    public Task ShareAsync(ZoneMap zones, TimeSpan lasting) =>
        Task.WhenAll(
            archive.PutAsync(key, brief, lasting + Lifetime),
            archive.PutAsync($"{key}/zones", zones, lasting + Lifetime));

    public Task<ZoneMap> ZonesAsync() => archive.GetAsync<ZoneMap>($"{key}/zones");

    /// <summary>Leaves a plan for a job to start from.</summary>
    public Task PutStartAsync(string name, Candidate plan) => PutAsync(name, plan, session.Instance.StartingPlan);

    public Task<Candidate> GetStartAsync(string name) => GetAsync(name, session.Instance.StartingPlan);

    /// <summary>Leaves what a job has changed in the plan that it started from.</summary>
    public Task PutEditsAsync(string name, Candidate found, Candidate from) => PutAsync(name, found, from.Draft);

    /// <summary>The plan that a job's edits make of the one that it started from.</summary>
    public Task<Candidate> GetEditedAsync(string name, Candidate from) => GetAsync(name, from.Draft);

    private Task PutAsync(string name, Candidate plan, Draft basis)
    {
        byte[] packed = CandidateBytes.Pack(session.Instance, plan, basis);
        Activity.Current?.SetTag("railops.bytes", packed.Length);
        return archive.PutAsync(
            $"{key}/{name}", new BytesValue { Value = UnsafeByteOperations.UnsafeWrap(packed) }, Lifetime);
    }

    private async Task<Candidate> GetAsync(string name, Draft basis) =>
        CandidateBytes.Unpack((await archive.GetAsync<BytesValue>($"{key}/{name}")).Value.ToByteArray(), basis);
}
