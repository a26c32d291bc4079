using System.Diagnostics;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Rescheduling.Control;

namespace RailOps.ZonePartitioner;

/// <summary>One try at a step.</summary>
/// <param name="Announced">The plan in force, if there is one.</param>
/// <param name="Token">The leader's fencing token.</param>
/// <param name="Clock">Runs from the start of the step.</param>
/// <param name="Stop">Set when a newer situation has made the step pointless.</param>
internal sealed record Attempt(Situation Situation, PlanInStore? Announced, long Token, Stopwatch Clock, CancellationToken Stop)
{
    private const int FormativeSeconds = 240, StepsBetweenEscapes = 10;

    /// <summary>Of the response time, the part that may pass in searching. Merging and publishing take the rest.</summary>
    private const double ResponseShare = 0.55;

    private static readonly TimeSpan BriefOpening = TimeSpan.FromSeconds(1);

    /// <summary>It is to ask no worker.</summary>
    public bool Hurried { get; init; }

    /// <summary>A disruption or the day has changed since the plan in force.</summary>
    public bool IsUrgent => Situation.Snapshot.Situation != Announced?.Stored.Situation;

    public Turmoil Turmoil => !IsUrgent ? Turmoil.Unchanged
        : Announced?.Stored.Summary.Disruptions.Any(HasEased) == true ? Turmoil.Eased
        : Turmoil.Changed;

    /// <summary>The answer to a disruption is still being shaped: its first plan had only a second.</summary>
    public bool IsFormative => IsUrgent || Situation.Snapshot.Disruptions.Any(state =>
        state.Cleared is null && Situation.Snapshot.Now.Seconds - state.Declared?.Seconds < FormativeSeconds);

    /// <summary>For searching. Under a work limit, only a worker that has gone for good may cut a step short.</summary>
    public TimeSpan TimeLeft(ControlSettings settings)
    {
        double response = IsUrgent && settings.WorkLimit is null ? ResponseShare * settings.ResponseSeconds : double.MaxValue;
        return TimeSpan.FromSeconds(Math.Max(0, Math.Min(response, settings.MostSeconds) - Clock.Elapsed.TotalSeconds));
    }

    /// <summary>For better first plans. Escaping a gridlock takes seconds and may fail, so not every step tries for long.</summary>
    public TimeSpan TimeToOpen(ControlSettings settings) =>
        settings.WorkLimit is not null || IsFormative || Situation.Step % StepsBetweenEscapes == 0 || TimeLeft(settings) < BriefOpening
            ? TimeLeft(settings)
            : BriefOpening;

    private bool HasEased(DisruptionState before)
    {
        var state = Situation.Snapshot.Disruptions.FirstOrDefault(known => known.Declaration.Id == before.Declaration.Id);
        var end = state is null ? Situation.Snapshot.Now : state.Cleared ?? state.ExpectedEnd;
        return before.Cleared is null && end?.Seconds < before.ExpectedEnd?.Seconds;
    }
}
