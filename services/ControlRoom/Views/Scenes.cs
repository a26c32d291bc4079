using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Storage;

namespace RailOps.ControlRoom.Views;

/// <summary>The scene of the plan in force.</summary>
internal sealed class Scenes(Archive archive, ControlSettings control)
{
    private readonly RecentCache<long, Scene> _scenes = new(1);
    private readonly RecentCache<string, NetworkView> _networks = new(1);

    /// <summary>The scene of the plan in force. It is null until there is a plan.</summary>
    public async Task<Scene?> LatestAsync() =>
        await archive.LatestPlanAsync() is not { } plan ? null : await _scenes.GetAsync(
            plan.Version, async () => new Scene(plan, await SituationOfAsync(plan)));

    /// <exception cref="ProblemException">There is no plan yet.</exception>
    public async Task<Scene> RequireAsync() =>
        await LatestAsync() ?? throw ProblemException.Unavailable("there is no plan yet");

    public Task<NetworkView> NetworkAsync(Scene scene) =>
        _networks.GetAsync(scene.Operating.Timetable.Id, () =>
            Task.FromResult(NetworkView.Of(scene.Operating.Timetable, control.Zones)));

    // Snapshots go on while no plans come. The last plan must still be shown, with the warning that it is stale.
    private async Task<Situation> SituationOfAsync(PlanInStore plan)
    {
        var summary = plan.Stored.Summary;
        try
        {
            return await archive.SituationAsync(summary.Step);
        }
        catch (KeyNotFoundException)
        {
            var bare = new Snapshot
            {
                Now = summary.Now,
                OpenUntil = summary.Now,
                Disruptions = { summary.Disruptions },
            };
            return new Situation(summary.Step, new Stored<Snapshot>(bare, "", ""), plan.Day);
        }
    }
}
