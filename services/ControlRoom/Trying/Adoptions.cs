using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Trying;

/// <summary>Keeps the plans of a what-if, and lets one of them take the place of the plan in force.</summary>
internal sealed class Adoptions(Trials trials, Archive archive, Outbox outbox)
{
    /// <summary>A train that is this late could be worth cutting short.</summary>
    private const int Tempting = 600;

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    public async Task<Taken> AdoptAsync(Adopting write, CancellationToken stop)
    {
        write.NewBatch();
        string key = Archive.AdoptedKeys + write.Plan;
        using var trial = await trials.BeginAsync(stop);
        var plan = (Guid.TryParseExact(write.Plan, "N", out _) ? await archive.AdoptedAsync(key) : null)
            ?? throw ProblemException.Missing("there is no such plan, or it has expired; compare again");
        if (trial.Situation.Desk.Adopted == key)
            return Taken.Nothing(Remarks.NoEffect("that plan has already been adopted"));
        if (plan.Stored.Situation != trial.Situation.Snapshot.Situation)
        {
            throw ProblemException.Conflict(
                "a disruption or a pin has changed since this plan was made; compare again");
        }

        var kept = await archive.GetAsync<ReportBatch>($"{key}/batch");
        var lapses = new PinLapses(trial.Situation.Snapshot, trial.Day, trial.Situation.Past);
        var instructions = kept.Instructions
            .Where(one => one.Pin is null || !lapses.HasLapsed(trial.Day.Read(one.Pin)!)).ToList();
        Pin[] pins = [.. instructions.Where(one => one.Pin is not null).Select(one => trial.Day.Read(one.Pin)!)];
        if (trial.Objection(scenario => scenario with { Pins = pins }) is { } objection)
        {
            throw ProblemException.Conflict(
                $"Trains have moved on since this plan was made; compare again. {objection}");
        }

        var taken = await outbox.SendAsync(write, batch =>
        {
            batch.Declarations.AddRange(kept.Declarations);
            batch.Instructions.AddRange(instructions);
        });

        // A plan may well pin what somebody has pinned before, which is nothing to remark on.
        var adopted = taken.Changed ? taken with { Remarks = [] } : taken;
        return trial.Situation.Desk.ApprovalMode
            ? adopted.With("Adopting approves nothing: its turns and cancellations still wait for approval.")
            : adopted;
    }

    // The loop would drift back to its own choice, so the plan's cuts and turns are pinned, and so are the trains that
    // it saves.
    private static IEnumerable<Pin> Backbone(ComparedPlan plan, Trial trial)
    {
        var day = plan.Tried.Briefing.Day;
        var operating = trial.Day;
        var before = Day.Of(day.Railway, new Scenario(default), trial.InForce.On(operating));
        var threatened = from place in plan.Tried.Briefing.Places
                         from passage in place.Passages
                         where place.IsDuring(day.Rows[passage.From].Departure)
                         select passage.From;
        var late = day.ListedRows().Where(row => day.LateOut(row) >= Tempting);
        var saved =
            threatened.Concat(before.ListedRows().Where(before.IsCancelled)).Concat(late)
                .Select(row => day.Rows[row].Train).Distinct();
        var runs = saved.SelectMany(StillToRun).Select(run => new Pin(run, Forbidden: true));
        var decided = plan.Actions.SelectMany(action => PlanView.KindOf(action) switch
        {
            ActionKind.Turn => [new Turn(action.Station, operating.IdOf(action.Train)!, operating.IdOf(action.Other)!)],
            ActionKind.Cancellation =>
                operating.Cancellations(
                    operating.RowOf(action.Train, action.Call), operating.RowOf(action.Train, action.ToCall)),
            _ => [],
        });
        return decided.Select(decision => new Pin(decision)).Concat(runs).Where(day.Keeps);

        IEnumerable<Decision> StillToRun(TrainIndex train)
        {
            for (var row = day.Railway.Timetable.FirstRow(train); row < day.Railway.Timetable.LastRow(train); row++)
            {
                var from = row;
                while (day.Leaves(row) && !day.Conditions.HasLeft(row))
                    row++;
                foreach (var legs in operating.Cancellations(from, row))
                    yield return legs;
            }
        }
    }

    /// <summary>Returns the id to adopt it by.</summary>
    public async Task<string> KeepAsync(ComparedPlan plan, string[] merits, ReportBatch supposed, Trial trial)
    {
        var id = Guid.NewGuid().ToString("N");
        var day = trial.Day;
        var conclusion = plan.Tried.Conclusion;
        var stored = day.Store(conclusion.Plan);
        stored.Summary = new();
        stored.Situation = trial.Situation.Snapshot.Situation;
        stored.Holds.AddRange(trial.InForce.Stored.Holds.Concat(conclusion.Holds.Select(day.Record)));
        string text = string.Join(
            ", ",
            [
                .. merits,
                $"{Words.Count(plan.Verdict.CancelledLegs, "cancelled leg")}, cost {Words.Number(plan.Verdict.Cost)}",
            ]);
        var backbone = Backbone(plan, trial).Select(day.Record).ToList();
        backbone.ForEach(pin => pin.Adopted = true);
        var batch = new ReportBatch
        {
            Declarations = { supposed.Declarations },
            Instructions =
            {
                new Instruction { Adoption = new() { Key = Archive.AdoptedKeys + id, Text = text } },
                supposed.Instructions,
                backbone.Take(Limits.Pins / 2).Select(pin => new Instruction { Pin = pin }),
            },
        };
        await archive.PutAsync($"{Archive.AdoptedKeys}{id}/batch", batch, Lifetime);
        await archive.PutAsync(Archive.AdoptedKeys + id, stored, Lifetime);
        return id;
    }
}
