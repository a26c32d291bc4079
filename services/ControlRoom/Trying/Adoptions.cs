using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// Keeps the plans of a what-if, and lets one of them take the place of the plan in force, or be published for its
/// later date.
/// </summary>
internal sealed class Adoptions(Trials trials, Archive archive, Outbox outbox, Publisher publisher)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(1);

    public async Task<Taken> AdoptAsync(Adopting write, CancellationToken stop)
    {
        write.NewBatch();
        string key = Archive.AdoptedKeys + write.Plan;
        using var trial = await trials.BeginAsync(stop);
        var plan = (Guid.TryParseExact(write.Plan, "N", out _) ? await archive.AdoptedAsync(key) : null)
            ?? throw ProblemException.Missing("there is no such plan, or it has expired; compare again");
        var kept = await archive.GetAsync<ReportBatch>($"{key}/batch");
        var publication = kept.Instructions[0].Publication;
        if (trial.Situation.Desk.Publications.Any(known => known.Key == publication?.Key))
            return Taken.Nothing(Remarks.NoEffect("that plan has already been published"));
        if (trial.Situation.Desk.Adopted == key)
            return Taken.Nothing(Remarks.NoEffect("that plan has already been adopted"));
        if (plan.Stored.Situation != trial.Situation.Snapshot.Situation)
        {
            throw ProblemException.Conflict(
                "a disruption or a pin has changed since this plan was made; compare again");
        }

        if (publication is not null)
            return await publisher.PublishAsync(write, kept, key);

        var lapses = new PinLapses(trial.Situation.Snapshot, trial.Day, trial.Situation.Past);
        var instructions = kept.Instructions
            .Where(one => one.Pin is null || !lapses.HasLapsed(trial.Day.Read(one.Pin)!)).ToList();
        Pin[] pins = [.. instructions.Where(one => one.Pin is not null).Select(one => trial.Day.Read(one.Pin)!)];
        trial.Offer(scenario => scenario with { Pins = pins });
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

    /// <summary>Returns the id to adopt it by.</summary>
    public async Task<string> KeepAsync(ComparedPlan plan, string[] merits, ReportBatch supposed, Trial trial)
    {
        var id = Guid.NewGuid().ToString("N");
        string key = Archive.AdoptedKeys + id;
        var day = trial.Day;
        var conclusion = plan.Tried.Conclusion;
        var stored = trial.Situation.Store(conclusion);
        stored.Summary.Paths.AddRange(day.PathsOf(conclusion.Plan));
        stored.Situation = trial.Live.Snapshot.Situation;
        stored.Holds.AddRange(trial.InForce.Stored.Holds.Concat(conclusion.Holds.Select(day.Record)));
        string text = string.Join(
            ", ",
            [
                .. plan.Stored is null ? merits : [$"the stored plan {plan.Stored}"],
                $"{Words.Count(plan.Verdict.CancelledLegs, "cancelled leg")}, cost {Words.Number(plan.Verdict.Cost)}",
                .. plan.Verdict.Crews is { } crews
                    ? [$"crews' cost {Words.Number(crews.Cost)}"]
                    : Array.Empty<string>(),
            ]);
        var backbone = plan.StoredPins.Concat(new Backbone(plan, trial).Pins).Take(Limits.Pins / 2)
            .Select(day.Record).ToList();
        backbone.ForEach(pin => pin.Adopted = true);
        var batch = new ReportBatch { Declarations = { supposed.Declarations } };
        if (trial.IsOfLaterDay)
        {
            var planned = Publisher.SituationOf(plan, supposed, trial);
            stored.Waits = WaitRecords.Of(planned, conclusion.Bindings, last: null);
            var pins = supposed.Instructions.Select(one => one.Pin).Concat(backbone);
            batch.Instructions.Add(new Instruction { Publication = Publisher.PublicationOf(planned, id, text, pins) });
            await archive.PutAsync(key + Archive.SituationSuffix, planned.Snapshot, Lifetime);
        }
        else
        {
            batch.Instructions.Add(new Instruction { Adoption = new() { Key = key, Text = text } });
            batch.Instructions.AddRange(supposed.Instructions);
            batch.Instructions.AddRange(backbone.Select(pin => new Instruction { Pin = pin }));
        }

        await archive.PutAsync($"{key}/batch", batch, Lifetime);
        await archive.PutAsync(key, stored, Lifetime);
        return id;
    }
}
