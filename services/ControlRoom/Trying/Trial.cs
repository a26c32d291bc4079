using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ControlRoom.Trying;

/// <summary>A plan for a copy of the live state, which the checker has accepted.</summary>
/// <param name="Briefing">At the live prices, or at those that were asked for.</param>
internal sealed record Tried(Briefing Briefing, Conclusion Conclusion, bool NoticeWaived)
{
    public bool IsJammed { get; init; }
}

/// <summary>A copy of the live state. It is planned as a step would plan it, and nothing comes of that.</summary>
internal sealed class Trial : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    private readonly StepBrief _brief;
    private readonly Action _release;
    private readonly CancellationTokenSource _stop;

    public Trial(Situation situation, PlanInStore inForce, StepBrief brief, int work, Action release, CancellationToken stop)
    {
        (Situation, InForce, Work, _brief, _release) = (situation, inForce, work, brief, release);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _stop.CancelAfter(Longest);
    }

    public Situation Situation { get; }

    public PlanInStore InForce { get; }

    public OperatingDay Day => Situation.Day;

    /// <summary>Units of search for one plan.</summary>
    public int Work { get; }

    /// <summary>Null if no plan is found, even without notice.</summary>
    /// <param name="change">What is supposed.</param>
    /// <param name="search">Null only mends the plan in force.</param>
    public Tried? Plan(Func<Scenario, Scenario> change, Search? search = null)
    {
        foreach (bool waived in (bool[])[false, true])
        {
            var request = Request(change, waived);
            var step = new ControlStep(Day.Rescheduler, search?.Steer?.Invoke(request) ?? request);
            if (step.Plan(search?.Stations ?? [], search?.Work ?? 0, _stop.Token) is not { } found)
                continue;
            var conclusion = step.Conclude(found);
            if (new Briefing(Day.Railway, request.Scenario, conclusion.Plan) is { Verdict.Valid: true } briefing)
                return new Tried(briefing, conclusion, waived) { IsJammed = step.IsJammed(found) };
        }

        return null;
    }

    /// <summary>What plainly forbids the change, or null.</summary>
    public string? Objection(Func<Scenario, Scenario> change) =>
        Contradiction.Plain(Day.Rescheduler.Prepared, Request(change, waived: true))?.Message;

    /// <summary>For a change that has no plan.</summary>
    public string Conflict(Func<Scenario, Scenario> change)
    {
        var found = Contradiction.Found(
            Day.Rescheduler.Prepared, Request(change, waived: true), pins =>
                Plan(scenario => change(scenario) with { Pins = pins }) is not null);
        return found is not null && (found.Proved || !_stop.IsCancellationRequested) ? found.Message : "No valid plan was found for this.";
    }

    /// <summary>A new plan replaces an adopted one, and with it those pins.</summary>
    public static Scenario InPlaceOfAdopted(Situation situation, IEnumerable<Pin> pins, Scenario scenario) =>
        scenario with
        {
            Pins =
            [
                .. scenario.Pins.Except(situation.Desk.Pins.Where(pin => pin.Adopted).Select(situation.Day.Read).OfType<Pin>()).Union(pins),
            ],
        };

    public void Dispose()
    {
        _stop.Dispose();
        _release();
    }

    private Request Request(Func<Scenario, Scenario> change, bool waived)
    {
        _brief.Waived = waived;
        var request = Situation.Request(_brief, InForce);
        return request with { Scenario = change(request.Scenario) };
    }
}

/// <param name="Stations">By station: whether decisions there may be improved.</param>
/// <param name="Steer">Changes what the search aims at, but not what the plan is judged by.</param>
internal sealed record Search(bool[] Stations, long Work, Func<Request, Request>? Steer = null);
