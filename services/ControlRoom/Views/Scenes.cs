using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Storage;

namespace RailOps.ControlRoom.Views;

/// <summary>The scenes of the plan in force, and of those that are published for works.</summary>
internal sealed class Scenes(
    Archive archive, TrackerLink tracker, ControlSettings control, PassengerEstimates passengerEstimates)
{
    private readonly RecentCache<long, Scene> _scenes = new(1);
    private readonly RecentCache<string, Scene> _published = new(1);
    private readonly RecentCache<string, NetworkView> _networks = new(1);

    /// <summary>The scene of the plan in force. It is null until there is a plan.</summary>
    public async Task<Scene?> LatestAsync() =>
        await archive.LatestPlanAsync() is not { } plan ? null : await _scenes.GetAsync(
            plan.Version, async () => await SceneOfAsync(plan, await archive.SituationOfAsync(plan)));

    /// <exception cref="ProblemException">There is no plan yet.</exception>
    public async Task<Scene> RequireAsync() =>
        await LatestAsync() ?? throw ProblemException.Unavailable("there is no plan yet");

    /// <exception cref="ProblemException">No plan is published for that date.</exception>
    public async Task<Scene> PublishedAsync(DateOnly date)
    {
        string key = (await tracker.RequireAsync()).Desk.Publications.FirstOrDefault(one =>
            one.ServiceDate == date.Text())?.Key
            ?? throw ProblemException.Missing($"no plan is published for {date.Text()}");
        return await _published.GetAsync(key, async () =>
        {
            var plan = await archive.GetAsync<StoredPlan>(key);
            var snapshot = await archive.GetAsync<Snapshot>(key + Archive.SituationSuffix);
            var day = await archive.DayAsync(plan.Day);
            return await SceneOfAsync(
                new PlanInStore(plan, day), new Situation(0, new Stored<Snapshot>(snapshot, "", ""), day));
        });
    }

    public Task<NetworkView> NetworkAsync(Scene scene) =>
        _networks.GetAsync(scene.Operating.Timetable.Id, () =>
            Task.FromResult(NetworkView.Of(scene.Operating.Timetable, control.Zones)));

    private async Task<Scene> SceneOfAsync(PlanInStore plan, Situation situation)
    {
        var scene = new Scene(plan, situation);
        scene.Buses = await passengerEstimates.BusesAsync(scene.Operating, scene.Day);
        return scene;
    }
}
