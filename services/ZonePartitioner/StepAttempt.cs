using System.Diagnostics;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling.Control;

namespace RailOps.ZonePartitioner;

/// <summary>One try at a step.</summary>
/// <param name="Announced">The plan in force, if there is one.</param>
/// <param name="Token">The leader's fencing token.</param>
/// <param name="Clock">Runs from the start of the step.</param>
/// <param name="Stop">Set when a newer situation has made the step pointless.</param>
internal sealed record StepAttempt(
    Situation Situation, PlanInStore? Announced, long Token, Stopwatch Clock, CancellationToken Stop)
{
    private const int EarlySeconds = 240;

    /// <summary>
    /// The part of the response time that may pass in searching. Merging and publishing take the rest.
    /// </summary>
    private const double ResponseShare = 0.55;

    /// <summary>
    /// The part of it that may pass in polishing a first answer, when the search between steps can go on with that.
    /// </summary>
    private const double PolishingShare = 0.25;

    /// <summary>How many response times a step may search while its plan is awaited.</summary>
    private const double AwaitedResponses = 2;

    /// <summary>
    /// Says that the plan in hand will do. It is set with <see cref="Stop"/>, and soon after a newer snapshot has begun
    /// to wait.
    /// </summary>
    public required CancellationToken Enough { get; init; }

    /// <summary>What the search has found since the plan in force was published.</summary>
    public SearchResult? Found { get; init; }

    /// <summary>How long it waited for that search to finish, with its clock stopped.</summary>
    public TimeSpan Waited { get; init; }

    /// <summary>Whether the step is to publish without asking any worker.</summary>
    public bool Hurried { get; init; }

    /// <summary>
    /// For each plan of this step that the checker has refused, the trains with which it found fault.
    /// </summary>
    public IReadOnlyList<TrainIndex[]> Refused { get; init; } = [];

    /// <summary>Whether the checker has refused the step's duties, so that it is to plan the trains alone.</summary>
    public bool WithoutCrews { get; init; }

    /// <summary>A controller has said something of a duty since the plan in force, and waits for the answer.</summary>
    public bool HasCrewNews => Situation.Snapshot.CrewNews != (Announced?.Stored.CrewNews ?? 0);

    /// <summary>Somebody is back, comes sooner or has lost a pin since the plan in force.</summary>
    public bool HasCrewRelief => Situation.Snapshot.CrewRelief != (Announced?.Stored.CrewRelief ?? 0);

    /// <summary>Whether somebody may now be free for the legs that the plan in force had no crew for.</summary>
    public bool MayCrewAgain => HasCrewRelief && Announced?.Stored is { Uncrewed.Count: > 0 };

    /// <summary>A disruption or the day has changed since the plan in force.</summary>
    public bool IsUrgent => Situation.Snapshot.Situation != Announced?.Stored.Situation;

    public DisruptionChange Change => MayCrewAgain ? DisruptionChange.Eased
        : !IsUrgent ? DisruptionChange.Unchanged
        : Announced?.Stored.Summary.Disruptions.Any(HasEased) == true || Reinstates ? DisruptionChange.Eased
        : DisruptionChange.Changed;

    /// <summary>The answer to a disruption is still being shaped: its first plan had only a second.</summary>
    public bool IsEarlyInDisruption => IsUrgent || Situation.Snapshot.Disruptions.Any(state =>
        state.Cleared is null && Situation.Snapshot.Now.Seconds - state.Declared?.Seconds < EarlySeconds);

    /// <summary>The operator has taken back a cancellation that the plan in force had to make.</summary>
    private bool Reinstates =>
        Situation.Day.LegsOf(Announced?.Stored.Imposed ?? [])
            .Except(Situation.Day.LegsOf(Situation.Snapshot.Imposed)).Any();

    /// <summary>Whether a person waits for its plan, having entered a delay or given an approval.</summary>
    public bool IsAskedFor => Situation.Snapshot.AskedFor;

    /// <summary>Whether the situation's own step has its plan, so that the attempt works for the next.</summary>
    public bool IsBetweenSteps => Situation.Step <= Announced?.Stored.Summary.Step;

    /// <summary>The step whose plan it works for.</summary>
    public long StepToPlan => IsBetweenSteps ? Announced!.Stored.Summary.Step + 1 : Situation.Step;

    /// <summary>Whether someone has asked for it, or steps have been missed.</summary>
    private bool IsAwaited => !IsBetweenSteps && (IsAskedFor || Situation.Step > Announced?.Stored.Summary.Step + 1);

    /// <summary>The second of the operating day up to which the workers search.</summary>
    public int Horizon(ControlSettings settings)
    {
        var scenario = Situation.Scenario;
        var transitions = scenario.Disruptions.Select(one => one.End.Seconds + (60 * settings.TransitionMinutes));
        int latest = transitions.Append(scenario.Now.Seconds + (60 * settings.HorizonMinutes)).Max();
        return Math.Min(ServiceTime.MaxValue.Seconds, latest);
    }

    /// <summary>
    /// The time left for the workers. Under a work limit, only a worker that has gone for good may cut a step short.
    /// </summary>
    public TimeSpan TimeLeft(ControlSettings settings) =>
        TimeLeft(settings, settings.SearchesBetweenSteps ? PolishingShare : ResponseShare);

    /// <summary>Whether a first answer that is still gaining fast has to do as it is.</summary>
    public bool IsOverdue(ControlSettings settings) => TimeLeft(settings, ResponseShare) <= TimeSpan.Zero;

    private TimeSpan TimeLeft(ControlSettings settings, double shareIfUrgent)
    {
        if (Enough.IsCancellationRequested)
            return TimeSpan.Zero;
        double seconds = settings.MostSeconds;
        bool isPressing = IsUrgent || HasCrewNews;
        if (settings.WorkLimit is null && (isPressing || IsAwaited))
            seconds = Math.Min(seconds, settings.ResponseSeconds * (isPressing ? shareIfUrgent : AwaitedResponses));
        return TimeSpan.FromSeconds(Math.Max(0, seconds - Clock.Elapsed.TotalSeconds));
    }

    private bool HasEased(DisruptionState before)
    {
        var state = Situation.Snapshot.Disruptions.FirstOrDefault(known =>
            known.Declaration.Id == before.Declaration.Id);
        var end = state is null ? Situation.Snapshot.Now : state.Cleared ?? state.ExpectedEnd;
        return before.Cleared is null && end?.Seconds < before.ExpectedEnd?.Seconds;
    }
}
