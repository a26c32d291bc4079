using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Sources;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// Publishes a plan for works on a later date. The plan is stored for those who fetch it, and the tracker keeps its
/// pins until that day begins.
/// </summary>
internal sealed class Publisher(Archive archive, TrackerLink tracker, Outbox outbox)
{
    /// <summary>The later day with the works and the pins that a plan was made for.</summary>
    public static Situation SituationOf(ComparedPlan plan, ReportBatch supposed, Trial trial)
    {
        var works = supposed.Declarations.Select(declared => new DisruptionState { Declaration = declared })
            .UnionBy(trial.Situation.Snapshot.Disruptions, state => state.Declaration.Id);
        return LaterDays.Of(trial.Day, works, plan.Tried.Briefing.Scenario.Pins.Select(trial.Day.Record));
    }

    public static Publication PublicationOf(Situation planned, string id, string text, IEnumerable<StandingPin> pins) =>
        new()
        {
            ServiceDate = planned.Day.Key.ServiceDate,
            Timetable = planned.Day.Key.Timetable,
            Key = $"{Archive.PublishedKeys}{planned.Day.Key.ServiceDate}/{id}",
            Text = text,
            Works = { planned.Snapshot.Disruptions.Select(state => state.Declaration) },
            Pins = { pins },
        };

    /// <param name="kept">The works to declare, and the publication.</param>
    /// <param name="tried">The key under which the what-if has left the plan.</param>
    public async Task<Taken> PublishAsync(Signed write, ReportBatch kept, string tried)
    {
        await tracker.RequirePublishingAsync();
        var publication = kept.Instructions[0].Publication;
        if (await tracker.TimetableOfAsync(ServiceDates.Parse(publication.ServiceDate)) != publication.Timetable)
            throw ProblemException.Conflict("that day's timetable has changed since this plan was made; compare again");
        await archive.PutAsync(publication.Key, await archive.GetAsync<StoredPlan>(tried), lifetime: null);
        await archive.PutAsync(
            publication.Key + Archive.SituationSuffix,
            await archive.GetAsync<Snapshot>(tried + Archive.SituationSuffix),
            lifetime: null);
        return await outbox.SendAsync(write, batch => batch.MergeFrom(kept));
    }

    public Task<Taken> WithdrawAsync(Withdrawing write) =>
        outbox.InstructAsync(write, [new() { WithdrawPublication = write.Date.Text() }]);
}
