using System.Security.Cryptography;
using System.Text;
using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// A plan's changed duties as actions. Each is listed for as long as something lies ahead in which it differs from the
/// planned duty.
/// </summary>
internal sealed class DutyActions(OperatingDay operating, Day day)
{
    public const string IdPrefix = "Duty/";

    private readonly Dictionary<string, ChangedDuty> _changed = day.Duties.ToDictionary(changed => changed.Duty);

    private DutyDay Duties => field ??= new(day);

    /// <summary>The actions, each with its duty. They have yet to be given their words.</summary>
    public IEnumerable<(ChangedDuty Duty, PlanAction Action)> All() =>
        from changed in day.Scenario.Crews is null ? [] : day.Duties
        let action = Of(changed)
        where action is not null
        select (changed, action);

    /// <summary>Whether the plan has the duty otherwise than the action said, though its day is not over.</summary>
    public bool IsWithdrawn(PlanAction action) =>
        action.Id.StartsWith($"{IdPrefix}{operating.Key.ServiceDate}/", StringComparison.Ordinal)
        && !(_changed.TryGetValue(action.Duty, out var changed) && IdOf(changed) == action.Id);

    // Ids go into addresses and onto the bus, so this one says only whether the advice is the same. A taxi's time is
    // among its terms.
    private string IdOf(ChangedDuty changed)
    {
        var parts = changed.Parts.Select(part => $"{part.Kind} {part.Train} {part.Visit} {part.From} {part.To}");
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts.Prepend(changed.Duty))));
        return $"{IdPrefix}{operating.Key.ServiceDate}/{Convert.ToHexStringLower(hash.AsSpan(0, 8))}";
    }

    private PlanAction? Of(ChangedDuty changed)
    {
        if (!Duties.Roster.TryFind(changed.Duty, out int duty))
            return null;
        var steps = Duties.Of(duty, changed.Parts).Steps;
        var planned = Duties.Planned(duty).Steps;
        var added = Lacking(steps, planned).ToList();
        var ahead = added.Concat(Lacking(planned, steps)).Where(IsAhead).ToList();
        if (ahead.Count == 0)
            return null;

        var next = ahead.MinBy(DueOf);
        var leg = !next.IsTaxi ? next.Leg
            : steps.Concat(planned).Where(step => !step.IsTaxi).OrderBy(step => Math.Abs(DueOf(step) - next.Leaves))
                .Select(step => step.Leg).FirstOrDefault(CallIndex.None);
        return new PlanAction
        {
            Id = IdOf(changed),
            Kind = PlanAction.Types.Kind.Duty,
            Duty = changed.Duty,
            Train = leg.IsNone ? new TrainRun() : operating.Runs[day.Rows[leg].Train],
            Call = leg.IsNone ? 0 : operating.CallOf(leg),
            Station = day.Railway.Stations[next.From].Id,
            Due = operating.Instant(DueOf(next)),
            Terms = added.FindAll(step => step.IsTaxi) is [.., var taxi]
                ? new() { Until = operating.Instant(taxi.Leaves) }
                : null,
        };
    }

    private static IEnumerable<TimedStep> Lacking(TimedStep[] steps, TimedStep[] others) =>
        steps.Where(step => !Array.Exists(others, other => other.IsSameAs(step)));

    private bool IsAhead(TimedStep step) =>
        step.IsTaxi || !step.Runs ? DueOf(step) >= day.Conditions.Now : !day.Conditions.HasLeft(step.Leg);

    // A leg that is cancelled is missed at its timetabled time.
    private int DueOf(TimedStep step) => step.Runs ? step.Leaves : day.Rows[step.Leg].Departure;
}
