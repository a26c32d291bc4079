using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Storage;

namespace RailOps.Planning;

/// <summary>Sets a step's problem up once in each process, however many jobs it brings.</summary>
public sealed class StepFolders(Archive archive, DaySession session)
{
    private readonly RecentCache<string, StepFolder> _folders = new(2);

    public Task<StepFolder> CreateAsync(StepBrief brief)
    {
        string key = $"step/{brief.Snapshot}-{Guid.NewGuid():N}";
        return _folders.GetAsync(key, () => BuildAsync(key, brief));
    }

    public Task<StepFolder> OpenAsync(string key) =>
        _folders.GetAsync(key, async () => await BuildAsync(key, await archive.GetAsync<StepBrief>(key)));

    private async Task<StepFolder> BuildAsync(string key, StepBrief brief)
    {
        using var span = Telemetry.Start("set up problem");
        var situation = await archive.SituationAsync(brief.Snapshot);
        var inForce = await archive.PlanAsync(brief.Announced);
        var start = inForce;
        if (situation.Desk.Adopted is { Length: > 0 } adopted && adopted != start?.Stored.Adopted)
            start = await archive.AdoptedAsync(adopted) ?? start;
        var applied = session.Fork(situation.Day, situation.Request(brief, start, inForce));
        return new StepFolder(archive, key, brief, situation, start, applied);
    }
}
