using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reporting;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Cli.Output;

/// <summary>
/// Tells of a plan only if it matters: when the mode or an expected end changes, or a turn or cancellation does. This
/// may end in a log, so duties are only counted.
/// </summary>
/// <param name="zone">In which times are shown.</param>
internal sealed class PlanNews(Terminal terminal, TimeZoneInfo zone)
{
    private string _state = "";

    public void Tell(PlanUpdate update)
    {
        if (update.Plan?.Summary is not { } plan)
        {
            terminal.Print(new SummaryLine($"Step {update.Failure.Step} failed. {update.Failure.Message}", Tone.Bad));
            return;
        }

        var expected = plan.Disruptions.Where(open => open is { Cleared: null, ExpectedEnd: not null })
            .Select(open => Clock(open.ExpectedEnd)).ToList();
        string ends = expected.Count > 0 ? $", expected to end at {string.Join(" and ", expected)}" : "";
        string crews = plan.Crews switch
        {
            { Unchecked: true } => ", crews not checked",
            { ChangedDuties: > 0 and int changed } => $", {changed} {(changed == 1 ? "duty" : "duties")} changed",
            _ => "",
        };
        string state = $"{plan.Mode.ToString().ToLowerInvariant()} mode{ends}{crews}";
        SummaryLine[] changes =
        [
            .. plan.Stranded.Select(
                stuck => new SummaryLine(
                    $"  ! No plan can move {stuck.Train.Id}, which is left out from {stuck.Station} on", Tone.Bad)),
            .. (plan.Crews?.Gaps ?? []).Select(
                gap => new SummaryLine(
                    $"  ! No {gap.Role} was found for {gap.Legs.Train.Id} from {gap.Legs.From} to {gap.Legs.To}",
                    Tone.Bad)),
            .. plan.Difference.Withdrawn.Where(IsMajor)
                .Select(action => new SummaryLine($"  - {action.Text}", Tone.Quiet)),
            .. plan.Actions.Where(action => IsMajor(action) && plan.Difference.Announced.Contains(action.Id))
                .Select(
                    action => new SummaryLine(
                        $"  + {Clock(action.Due)}  {action.Text}{(action.Provisional ? " (provisional)" : "")}")),
        ];
        if (state == _state && changes.Length == 0)
            return;
        _state = state;
        string heading =
            $"{Clock(plan.Now)}  Plan {plan.Version}: {state}; cost {Words.Number(plan.Cost)},"
                + $" made in {plan.Figures.Seconds:0.00} s";
        terminal.Print([new SummaryLine(heading, Tone.Heading), .. changes]);

        string Clock(Timestamp instant) => WallClock.Say(instant.ToDateTimeOffset(), plan.Now.ToDateTimeOffset(), zone);
    }

    private static bool IsMajor(PlanAction action) => action.Kind is Kind.Turn or Kind.Cancellation or Kind.Shunt;
}
