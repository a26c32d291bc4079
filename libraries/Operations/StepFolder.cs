using System.Diagnostics;
using Google.Protobuf;
using RailOps.Contracts.Store;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Meso;
using BytesValue = Google.Protobuf.WellKnownTypes.BytesValue;

namespace RailOps.Operations;

/// <summary>One attempt at a step, and the keys under which its coordinator and its workers leave things for each other.</summary>
internal sealed class StepFolder(Archive archive, string key, Situation situation, PlanInStore? start, ControlStep problem)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(2);

    public string Key => key;

    public Situation Situation => situation;

    /// <summary>The plan in force, or one that has been adopted in its place.</summary>
    public PlanInStore? Start => start;

    public ControlStep Problem => problem;

    /// <summary>Leaves what a worker needs before any job.</summary>
    public Task ShareAsync(StepBrief brief, ZoneMap zones, TimeSpan lasting) =>
        Task.WhenAll(archive.PutAsync(key, brief, lasting + Lifetime), archive.PutAsync($"{key}/zones", zones, lasting + Lifetime));

    public Task<ZoneMap> ZonesAsync() => archive.GetAsync<ZoneMap>($"{key}/zones");

    public Task PutAsync(string name, Candidate plan)
    {
        byte[] packed = problem.Pack(plan);
        Activity.Current?.SetTag("railops.bytes", packed.Length);
        return archive.PutAsync($"{key}/{name}", new BytesValue { Value = UnsafeByteOperations.UnsafeWrap(packed) }, Lifetime);
    }

    public async Task<Candidate> GetAsync(string name) =>
        problem.Unpack((await archive.GetAsync<BytesValue>($"{key}/{name}")).Value.ToByteArray());
}
