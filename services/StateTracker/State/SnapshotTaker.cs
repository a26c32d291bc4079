using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.StateTracker.Trains;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>Starts a step: drops what has lapsed, gives the day its paths, and takes the state's snapshot.</summary>
internal sealed class SnapshotTaker(
    RailwayState state, Archive archive, TrackerSettings settings, ControlSettings control)
{
    /// <summary>What a plan may be late by, beyond its step, and still keep trains out of an open disruption.</summary>
    private const int OpenMargin = 30;

    private Timestamp Now => state.Now!;

    private Fleet Fleet => state.Fleet!;

    private Desk Desk => state.Desk;

    private Timestamp OpenUntil => new() { Seconds = Now.Seconds + control.StepSeconds + OpenMargin };

    /// <param name="audit">Takes a line for each thing that a person has said and that goes in this step.</param>
    public async Task<Snapshot> TakeAsync(AuditRecord audit)
    {
        await BringUpToDateAsync(audit);
        await OfferPathsAsync(audit);
        long step = state.Step + 1;
        var snapshot = WithoutTrains();
        Fleet.WriteTo(snapshot, step);
        Desk.Prune(snapshot, Fleet);
        snapshot.Desk = Desk.State.Clone();
        ApprovalHolds.HoldInside(snapshot, Fleet);
        ApprovalHolds.HoldUnapproved(snapshot, state.Pending);
        state.GoOnFrom(step, snapshot);
        return snapshot;
    }

    private async Task BringUpToDateAsync(AuditRecord audit)
    {
        await state.FollowPlanAsync();
        state.Reconcile();
        if (Rollover.KeyWithoutCarried(Fleet, Now.ToDateTimeOffset()) is { } plain)
        {
            await state.ChangeDayAsync(plain, audit);
            state.Reconcile();
        }

        state.Board.Post(Desk.FollowPublished(Now, Fleet, audit), Now, audit);
        if (state.Disruptions.EndMoved && Desk.DropAdopted() is { } dropped)
            state.Board.Post([$"A disruption has overrun, so {dropped}."], Now, audit);
        state.Board.Expire(Now);
        state.Disruptions.Forget(clearedBefore: Now.Seconds - (60 * control.TransitionMinutes));
    }

    private async Task OfferPathsAsync(AuditRecord audit)
    {
        var choice = new PathChoice(Fleet.Day, Now, OpenUntil)
        {
            Past = Fleet.Past,
            Disruptions = state.Disruptions.All,
            Pins = Desk.State.Pins,
            Delays = Fleet.Delays,
            Plan = Fleet.Plan,
            Method = control.Method,
        };

        // A new path ends the search between steps, which is worth most just after a change. It may yet find the
        // stabled unit some work.
        if (!state.IsUpset && (state.Latest.Memory.WasUpset || !choice.LacksRunToYard))
            return;
        var adopted = await archive.AdoptedAsync(Desk.State.Adopted);
        var inUse = Fleet.PathsInUse().Concat(adopted?.Day.PathsOf(adopted.Plan) ?? []);
        if (Telemetry.InSpan("offer paths", () => choice.Key(inUse)) is not { } key)
            return;
        await state.ChangeDayAsync(key, audit);
        state.Reconcile();
    }

    private Snapshot WithoutTrains()
    {
        var last = state.Latest;
        bool isNewSituation = state.IsUpset || Fleet.Intake.HasRelief;
        bool hasNews = state.IsUpset || Desk.Released || Desk.Crews.Changed || Fleet.Intake.HasNews;
        return new Snapshot
        {
            Now = Now,
            ClockFromFeed = settings.Clock == ClockSource.Feed,
            Shadow = settings.Shadow,
            JournalEntry = state.JournalEntry,
            Situation = last.Situation + (isNewSituation ? 1 : 0),
            News = last.News + (hasNews ? 1 : 0),
            CrewNews = last.CrewNews + (Desk.Crews.Changed ? 1 : 0),
            CrewRelief = last.CrewRelief + (Desk.Crews.Eased ? 1 : 0),
            AskedFor = Desk.Released || state.IsAwaited,
            Disruptions = { state.Disruptions.All },
            OpenUntil = OpenUntil,
            Memory = state.Memory(),
        };
    }
}
