using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Simulation;

/// <summary>Runs simulated trains against a RailOps whose clock follows its feed.</summary>
public sealed class Simulator(Railway railway, Scenario truth, RailOpsClient connection)
{
    /// <summary>How many steps beyond the end it waits for a plan that gets every train home.</summary>
    private const int MostExtraSteps = 30;

    /// <summary>The railway's own, unless given.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The timetable is loaded for the later days too, so that works on those can be planned.</summary>
    public bool RepeatsDaily { get; init; }

    /// <summary>The railway's own, or UTC if it has none.</summary>
    public TimeZoneInfo Zone { get; } = ClockDriver.ZoneOf(railway);

    /// <summary>How fast the clock runs. Null is as fast as the services go.</summary>
    public Pace? Pace { get; init; }

    /// <summary>If given, movements go out as berth steps and not as reports.</summary>
    public IDescriber? Describer { get; init; }

    /// <summary>
    /// If given, disruptions are declared with it, and with an end only where the scenario has an estimate.
    /// </summary>
    public string? Cause { get; init; }

    /// <summary>How long trains wait for a step before they go on without its plan.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(90);

    /// <summary>Raised for each plan and each failed step.</summary>
    public event Action<PlanUpdate>? Updated;

    /// <summary>Raised for each batch that has had its receipt.</summary>
    public event Action<ReportBatch>? Acknowledged;

    public RunLog Log { get; } = new();

    /// <summary>
    /// The day as it was run, with the last plan for the rest. That plan is made knowing all of the scenario, so that
    /// the whole can be judged against it. Null if the controller finds none.
    /// </summary>
    /// <param name="hurry">Ends the run at the time that it has reached.</param>
    /// <exception cref="SimulationException">The system cannot be simulated against.</exception>
    public Task<Plan?> RunAsync(ServiceTime until, CancellationToken hurry, CancellationToken stop = default)
    {
        var driver = new ClockDriver(connection, Log)
        {
            RepeatsDaily = RepeatsDaily,
            WantsWholePlans = true,
            Crews = truth.Crews,
        };
        var date = Date ?? railway.Date ?? DateOnly.FromDateTime(DateTime.Today);
        return driver.RunAsync(
            railway, truth.Policy, date, day => RunAsync(driver, day, until.Seconds, hurry, stop), stop);
    }

    private async Task<Plan?> RunAsync(
        ClockDriver driver, OperatingDay day, int until, CancellationToken hurry, CancellationToken stop)
    {
        // Trains never go before their plans' times, so they wait for their crews without knowing of them.
        var world = new World(railway, truth.WithoutCrews());
        var feed = new SimulatedFeed(world, truth, day) { Cause = Cause };
        List<int> happened = [];
        bool informed = false;
        bool followsLatest = false;
        for (int extra = 0; extra <= MostExtraSteps;)
        {
            bool over = world.Now >= until || hurry.IsCancellationRequested;
            informed &= !(over && feed.HasSecrets);
            happened = Describer is null ? happened : await Describer.TellAsync(day, world, happened, stop);
            var batch = feed.Tell(happened, everything: over);
            var receipt = await driver.SendAsync(batch, stop);
            if (receipt.Refusals is [var refusal, ..])
                throw new SimulationException($"RailOps refused {refusal.Place}: {refusal.Cause}");
            Acknowledged?.Invoke(batch);
            if (receipt.Step > 0)
            {
                var answer = await driver.AwaitStepAsync(receipt.Step, Patience, Hear, stop);
                informed |= answer?.Plan is not null && followsLatest;
                extra += over ? 1 : 0;
            }

            if (over && (informed || extra == MostExtraSteps) && world.WholeDay() is { } whole)
                return whole;

            int next = Math.Min(Math.Min(day.Seconds(receipt.NextStep), feed.NextChange), over ? int.MaxValue : until);
            int seconds = await driver.PassAsync(Math.Max(1, next - world.Now), over ? null : Pace, Hear, hurry, stop);
            happened = world.RunUntil(world.Now + seconds);
        }

        return null;

        // The result is false for a plan of another day.
        bool Hear(PlanUpdate update)
        {
            if (update.Plan is { } other && other.Summary.ServiceDate != day.Date.Text())
                return false;
            Updated?.Invoke(update);
            if (update.Plan is not { } plan)
                return true;
            day = feed.Day = day.With(plan.Summary.Paths);
            world.Extend(day.Railway);
            var read = day.Read(plan);
            Log.Count(plan.Summary, day.Seconds(plan.Summary.Now), read.Stated(day.Railway));
            world.Truth = feed.TruthAfter(plan.Summary).WithoutCrews();
            followsLatest = world.Follow(read);
            Log.UnfollowedPlans += followsLatest ? 0 : 1;
            return true;
        }
    }
}
