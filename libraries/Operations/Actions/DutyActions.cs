using System.Security.Cryptography;
using System.Text;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Operations;

/// <summary>A plan's changed duties as actions. Each is listed for as long as something is left to tell.</summary>
internal sealed class DutyActions(OperatingDay operating, Day day)
{
    public const string IdPrefix = "Duty/";

    private readonly Dictionary<string, ChangedDuty> _changed = day.Duties.ToDictionary(changed => changed.Duty);

    public IEnumerable<PlanAction> All(Reasons reasons) => day.Scenario.Crews is null
        ? []
        : reasons.Crews.Changes.Select(change => Of(change, reasons));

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

    private PlanAction Of(DutyChange change, Reasons reasons)
    {
        var leg = change.Entries.Concat(change.Dropped).Select(entry => entry.Leg)
            .Concat(change.Worked.Steps.Select(step => step.Leg)).FirstOrDefault(one => one.Exists, CallIndex.None);
        var taxis = change.Worked.Steps
            .Where(step => step.IsTaxi && !change.Worked.Planned.Steps.Any(planned => planned.IsSameAs(step)));
        return new PlanAction
        {
            Id = IdOf(_changed[change.Duty.Id]),
            Kind = PlanAction.Types.Kind.Duty,
            Duty = change.Duty.Id,
            Train = leg.IsNone ? new TrainRun() : operating.Runs[day.Rows[leg].Train],
            Call = leg.IsNone ? 0 : operating.CallOf(leg),
            Station = day.Railway.Stations[change.Station].Id,
            Due = operating.Instant(change.Time),
            Provisional = change.Time > day.Conditions.Now + ChangedDuty.FirmWithin,
            Text = change.Text,
            Reason = reasons.Of(change.Worked),
            Terms = taxis.Select(taxi => new ActionTerms { Until = operating.Instant(taxi.Leaves) }).LastOrDefault(),
        };
    }
}
