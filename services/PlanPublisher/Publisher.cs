using MassTransit;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.PlanPublisher;

/// <summary>
/// The one way in to the log of plans. It trusts nothing about a proposal: a second copy of one is outdated by the
/// first.
/// </summary>
internal sealed partial class Publisher(Archive archive, Messenger messenger, ILogger<Publisher> log)
    : IConsumer<PlanProposed>
{
    public const int PlansKept = 240;

    public async Task Consume(ConsumeContext<PlanProposed> context)
    {
        using var activity = Telemetry.Start("publish plan")?.SetTag("railops.step", context.Message.Step);
        var answer = await JudgeAsync(context.Message);
        if (answer is PlanPublished published)
        {
            activity?.SetTag("railops.plan", published.Plan);
            await Task.WhenAll(messenger.TellAsync(published), context.RespondAsync(published));
        }
        else if (answer is PlanRefused refused)
        {
            Refused(refused.Outdated ? LogLevel.Debug : LogLevel.Error, refused.Step, refused.Reason);
            await context.RespondAsync(refused);
        }
    }

    private async Task<BusMessage> JudgeAsync(PlanProposed proposal)
    {
        var stored = await archive.GetAsync<StoredPlan>(proposal.Key);
        var last = await archive.LatestPlanAsync();
        if (stored.BasedOn != (last?.Version ?? 0) || stored.Summary.Step <= last?.Stored.Summary.Step)
            return Outdated($"it started from plan {stored.BasedOn}, and plan {last?.Version} has been published");

        var situation = await archive.SituationAsync(stored.Summary.Step);
        stored.DutiesInForce.Clear();
        stored.DutiesInForce.AddRange(situation.DutiesInForce(last).Select(situation.Day.Record));
        var day = Telemetry.InSpan("read plan", () =>
            Day.Of(situation.Day.Railway, situation.For(stored), situation.Day.Read(stored)));
        var verdict = Telemetry.InSpan("check plan", () => Checker.Check(day));
        if (!verdict.Valid)
            return Refusal(proposal.Step, day, verdict, situation.Day.Read(stored));

        var summary = stored.Summary;
        summary.Version = stored.BasedOn + 1;
        summary.Cost = verdict.Cost;
        summary.Paths.AddRange(day.PathsInUse.Select(path => situation.Day.Record(day.Railway.Trains[path])));
        summary.CancelledLegs = verdict.CancelledLegs;
        summary.ArrivalDelaySeconds = verdict.ArrivalDelay;
        if (verdict.Crews is { } crews)
            summary.Crews = FiguresOf(crews, summary.Crews?.Gaps ?? []);
        var reasons = new Reasons(day, stored.Waits.Read(situation.Day));
        summary.Actions.AddRange(
            Telemetry.InSpan("list actions", new ActionList(situation, day, reasons, last?.Stored.Summary).All));
        summary.Difference =
            Telemetry.InSpan("compare plans", () => Differences.Between(last, summary, situation.Day, day));

        var latest = await archive.SituationAsync(await archive.Store.LastAsync(Logs.Snapshots));
        if (latest.Snapshot.Situation > situation.Snapshot.Situation)
            return Outdated($"the disruptions or the day changed in step {latest.Step}");
        if (!await archive.AppendAsync(
            Logs.Plans, summary.Version, stored, PlansKept, new Fence(Logs.Leader, proposal.FencingToken)))
        {
            return Outdated("another leader or another plan has come since");
        }

        var difference = summary.Difference;
        string[] withdrawn = [.. difference.Withdrawn.Select(action => action.Id)];
        return new PlanPublished(
            summary.Version, summary.Step, difference.Announced, withdrawn, difference.Retimed.Count);

        PlanRefused Outdated(string reason) => new(proposal.Step, Outdated: true, reason);
    }

    // A refusal is logged and may be told to anybody. What the checker says of a duty names it, so that is left out.
    private static PlanRefused Refusal(long step, Day day, Verdict verdict, Plan plan)
    {
        var ofTrains = day.Scenario.Crews is null
            ? verdict
            : Checker.Check(day.Railway, day.Scenario.WithoutCrews(), plan);
        if (ofTrains.Valid)
        {
            string rules = string.Join(", ", verdict.Violations.Select(violation => violation.Rule).Distinct());
            return new(step, Outdated: false, $"The checker refused the duties, by the rules: {rules}")
            {
                IsOfCrews = true,
            };
        }

        return new(step, Outdated: false, $"The checker refused the plan: {ofTrains.Violations[0].Message}")
        {
            Trains = [.. ofTrains.Violations.SelectMany(violation => violation.Trains).Distinct()],
        };
    }

    private static CrewSummary FiguresOf(CrewVerdict crews, IEnumerable<StaffingGap> gaps) => new()
    {
        ChangedDuties = crews.ChangedDuties,
        Taxis = crews.Taxis,
        OvertimeSeconds = crews.Overtime,
        Cost = crews.Cost,
        Gaps = { gaps },
    };

    [LoggerMessage("Refused the plan of step {Step}: {Reason}")]
    private partial void Refused(LogLevel level, long step, string reason);
}
