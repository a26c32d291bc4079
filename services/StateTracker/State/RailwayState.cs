using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>
/// Everything that the tracker knows: what the latest snapshot held, and the journal's entries since.
/// </summary>
internal sealed class RailwayState(Archive archive, TrackerSettings settings, ControlSettings control)
{
    /// <summary>What a plan may be late by, beyond its step, and still keep trains out of an open disruption.</summary>
    private const int OpenMargin = 30;

    private const int NearlyDue = 900;

    private readonly Calendar _calendar = new(archive, TimeSpan.FromMinutes(control.HorizonMinutes));
    private readonly RecentBatches _batches = new();
    private readonly HashSet<string> _journalled = [];
    private readonly NoticeBoard _board = new();
    private IReadOnlyList<EventTime> _heldForPeople = [];
    private string? _putOff;
    private Timestamp? _lastStep;
    private long _situation;
    private long _news;
    private long _crewNews;
    private long _crewRelief;
    private bool _dayChanged;
    private bool _dayIsAhead;
    private bool _urgent;
    private bool _wasUpset;

    /// <summary>The time on the railway's clock. It goes back only with that of the machine.</summary>
    public Timestamp? Now { get; private set; }

    public long JournalEntry { get; private set; }

    public long Step { get; private set; }

    public string ConfiguredTimetable { get; private set; } = "";

    public ReportCounts Counts { get; private set; } = new();

    public DisruptionRegister Disruptions { get; } = new();

    public Desk Desk => field ??= new(Disruptions.Find);

    public Timestamp? LastHeard { get; private set; }

    /// <summary>The trains of the day. It is null until there are both a timetable and a time.</summary>
    public Fleet? Fleet { get; private set; }

    /// <summary>The railway's time zone. It is empty until there is a timetable.</summary>
    public string TimeZone { get; private set; } = "";

    /// <summary>Whether the railway is run with duties, even if none fit this day.</summary>
    public bool HasCrews => settings.Crews is not null || Fleet?.Day.Roster is not null;

    public bool HasTimetable => _calendar.Editions.Count > 0;

    /// <summary>
    /// The ids of those for today and the days to come, and of those that reading the journal again would need.
    /// </summary>
    public IEnumerable<string> Timetables => _calendar.Editions.Select(edition => edition.Timetable).Concat(_journalled)
        .Concat(Desk.State.Publications.Select(publication => publication.Timetable))
        .Concat(Fleet is null ? [] : Archive.TimetablesOf(Fleet.Day.Key));

    public Timestamp NextStep => new() { Seconds = _lastStep is null ? 0 : _lastStep.Seconds + control.StepSeconds };

    public bool IsFeedSilent =>
        LastHeard is null || Now!.Seconds
            - LastHeard.Seconds > Math.Max(60 * settings.SilenceMinutes, 2 * control.StepSeconds);

    public IEnumerable<Notice> Notices => (Fleet?.TakenOutNotices ?? []).Append(_putOff).Append(LackOfDuties)
        .OfType<string>().Select(text => new Notice { Text = text }).Concat(_board.Shown);

    private string? LackOfDuties => settings.Crews is not null && Fleet?.Day is { Roster: null } day
        ? $"The timetable of {day.Key.ServiceDate} has no duties that fit it, so crews are not checked."
        : null;

    // In shadow mode no train waits for an approval, since none is told of the advice.
    private List<PlanAction> Pending =>
        settings.Shadow ? [] : [.. Approvals.Pending(Fleet!.Actions, Desk.State).SelectMany(decision => decision)];

    // The train is still at its platform, so waiting to see whether the line reopens costs nothing.
    private IEnumerable<PlanAction> Reprieved => Fleet!.Actions.Where(action =>
        action is { Provisional: true, Kind: PlanAction.Types.Kind.Cancellation }
        && Now!.Seconds < action.Due.Seconds + (60 * control.ReprieveMinutes));

    private bool IsUpset => _dayChanged || Disruptions.Changed || Desk.Changed;

    /// <summary>Whether that date is over, or already has that timetable.</summary>
    public bool Knows(string date, string timetable) => string.CompareOrdinal(date, Fleet?.Day.Key.ServiceDate) < 0
        || _calendar.Editions.Exists(edition => edition.FromDate == date && edition.Timetable == timetable);

    /// <summary>The id of the timetable that has been loaded for a date, or null.</summary>
    public string? TimetableOf(DateOnly date) => _calendar.For(date)?.Timetable;

    /// <summary>The open disruptions whose place or failed train the railway lacks.</summary>
    public IEnumerable<Declaration> Misfits(Railway railway) => Disruptions.Open.Select(state => state.Declaration)
        .Where(declared => !new Relocation(Fleet!.Day.Railway, railway).Moved(declared).Fits(railway));

    public bool IsDue(Timestamp now) =>
        HasTimetable && (IsUpset || Desk.Released || Desk.Crews.Changed || _urgent || now >= NextStep);

    public async Task RestoreAsync(long step, Snapshot snapshot)
    {
        var memory = snapshot.Memory;
        Step = step;
        Now = snapshot.Now;
        JournalEntry = snapshot.JournalEntry;
        _situation = snapshot.Situation;
        _news = snapshot.News;
        _crewNews = snapshot.CrewNews;
        _crewRelief = snapshot.CrewRelief;
        _lastStep = snapshot.Now;
        _dayChanged = snapshot.Shadow != settings.Shadow;
        LastHeard = memory.LastHeard;
        Counts = memory.Reports;
        ConfiguredTimetable = memory.ConfiguredTimetable;
        _calendar.Editions.AddRange(memory.Editions);
        _batches.Keys = new(memory.Batches);
        _board.Shown.AddRange(memory.Notices);
        _heldForPeople = snapshot.Detentions;
        Disruptions.Restore(snapshot.Disruptions);
        Desk.Restore(snapshot);
        Fleet = Fleet.From(snapshot, await archive.DayAsync(snapshot.Day), settings);
        TimeZone = Fleet.Day.Timetable.Zone.Id;
        await FollowPlanAsync();
    }

    /// <summary>
    /// A receipt for each of the entry's batches, and what people did in them. It writes nothing to the store.
    /// </summary>
    public async Task<(Receipt[] Receipts, AuditRecord Audit)> ApplyAsync(JournalEntry entry)
    {
        JournalEntry++;
        var audit = new AuditRecord { JournalEntry = JournalEntry };
        if (entry.ClockSetBack)
            SetClockBack(entry.Received, audit);
        if (entry.Edition is { } edition)
            await AddAsync(edition, entry.Received, audit);
        if (entry.Received is not null)
            await MoveToAsync(entry.Received, audit);
        List<Receipt> receipts = [];
        foreach (var batch in entry.Batches)
        {
            if (batch.Clock?.Seconds > Now!.Seconds)
                await MoveToAsync(batch.Clock, audit);
            if (entry.FromFeed && !batch.Silent)
                LastHeard = Now;
            bool known = _batches.Has(batch);
            var act = new Act(batch, Now!, audit) { ChecksWays = entry.WaysChecked, HasCrews = HasCrews };
            receipts.Add(known ? new Receipt() : await ApplyAsync(batch, act, entry.FromFeed, audit));
            if (!known && receipts[^1].Refusals.Count == 0)
                _batches.Add(batch);
        }

        return ([.. receipts], audit);
    }

    /// <summary>
    /// Moves the clock on. When it is time, it also rolls over to the next service day or changes to a new timetable.
    /// </summary>
    public async Task MoveToAsync(Timestamp now, AuditRecord audit)
    {
        if (Now is null || now.Seconds > Now.Seconds)
            Now = new Timestamp { Seconds = now.Seconds };
        await FollowPlanAsync();
        _putOff = null;
        while (await NextDayAsync(Now.ToDateTimeOffset()) is var (timetable, date))
        {
            var before = _dayIsAhead ? null : Fleet;
            _dayIsAhead = false;
            Reconcile();
            await ChangeDayAsync(Rollover.KeyAfter(before, timetable, date, Now.ToDateTimeOffset()), audit);
        }
    }

    /// <param name="audit">Takes a line for each thing that a person has said and that goes in this step.</param>
    public async Task<Snapshot> CaptureAsync(AuditRecord audit)
    {
        var now = Now!;
        await FollowPlanAsync();
        Reconcile();
        if (Rollover.KeyWithoutCarried(Fleet!, now.ToDateTimeOffset()) is { } plain)
        {
            await ChangeDayAsync(plain, audit);
            Reconcile();
        }

        _board.Post(Desk.FollowPublished(now, Fleet!, audit), now, audit);
        if (Disruptions.EndMoved && Desk.DropAdopted() is { } dropped)
            _board.Post([$"A disruption has overrun, so {dropped}."], now, audit);
        _board.Expire(now);
        Disruptions.Forget(clearedBefore: now.Seconds - (60 * control.TransitionMinutes));
        var openUntil = new Timestamp { Seconds = now.Seconds + control.StepSeconds + OpenMargin };
        await OfferPathsAsync(openUntil, audit);
        _wasUpset = IsUpset;
        _situation += IsUpset || Fleet!.Intake.HasRelief ? 1 : 0;
        _news += IsUpset || Desk.Released || Desk.Crews.Changed || Fleet!.Intake.HasNews ? 1 : 0;
        _crewNews += Desk.Crews.Changed ? 1 : 0;
        _crewRelief += Desk.Crews.Eased ? 1 : 0;
        bool askedFor = Desk.Released || _urgent;
        Desk.Changed = false;
        Desk.Released = false;
        Desk.Crews.Changed = false;
        Desk.Crews.Eased = false;
        _urgent = false;
        Fleet!.Intake.HasNews = false;
        Fleet.Intake.HasRelief = false;
        _dayChanged = false;
        Disruptions.Changed = false;
        _lastStep = now;
        Step++;
        _journalled.Clear();
        var snapshot = new Snapshot
        {
            Now = now,
            ClockFromFeed = settings.Clock == ClockSource.Feed,
            Shadow = settings.Shadow,
            JournalEntry = JournalEntry,
            Situation = _situation,
            News = _news,
            CrewNews = _crewNews,
            CrewRelief = _crewRelief,
            AskedFor = askedFor,
            Disruptions = { Disruptions.All },
            OpenUntil = openUntil,
            Memory = new()
            {
                Editions = { _calendar.Editions },
                ConfiguredTimetable = ConfiguredTimetable,
                Reports = Counts,
                LastHeard = LastHeard,
                Batches = { _batches.Keys },
                Notices = { _board.Shown },
            },
        };
        Fleet.WriteTo(snapshot, Step);
        Desk.Prune(snapshot, Fleet);
        Disruptions.EndMoved = false;
        snapshot.Desk = Desk.State.Clone();
        ApprovalHolds.HoldInside(snapshot, Fleet);
        ApprovalHolds.HoldUnapproved(snapshot, Pending);
        _heldForPeople = snapshot.Detentions;
        return snapshot;
    }

    private void Reconcile() =>
        Fleet?.Reconcile(Now!, IsFeedSilent, Disruptions.All, _heldForPeople, Pending.Concat(Reprieved));

    private async Task OfferPathsAsync(Timestamp openUntil, AuditRecord audit)
    {
        var fleet = Fleet!;
        var choice = new PathChoice(fleet.Day, Now!, openUntil)
        {
            Past = fleet.Past,
            Disruptions = Disruptions.All,
            Pins = Desk.State.Pins,
            Delays = fleet.Delays,
            Plan = fleet.Plan,
            Method = control.Method,
        };

        // A new path ends the search between steps, which is worth most just after a change. It may yet find the
        // stabled unit some work.
        if (!IsUpset && (_wasUpset || !choice.LacksRunToYard))
            return;
        var adopted = await archive.AdoptedAsync(Desk.State.Adopted);
        var inUse = fleet.PathsInUse().Concat(adopted?.Day.PathsOf(adopted.Plan) ?? []);
        if (Telemetry.InSpan("offer paths", () => choice.Key(inUse)) is not { } key)
            return;
        await ChangeDayAsync(key, audit);
        Reconcile();
    }

    private async Task AddAsync(Edition edition, Timestamp? received, AuditRecord audit)
    {
        var timetable = await archive.TimetableAsync(edition.Timetable);

        // Nobody needs to be told of the timetable that a railway starts with, or of each day's import.
        if (HasTimetable && received is not null && !edition.SingleDay)
        {
            string from = edition.FromDate == "" ? "" : $", from {edition.FromDate}";
            NoticeBoard.Log($"loaded the timetable {timetable.Railway.Name}{from}", received, audit, edition.Author);
        }

        _calendar.Add(edition, _dayIsAhead ? null : Fleet?.Day.Date);
        _journalled.Add(edition.Timetable);
        TimeZone = timetable.Zone.Id;
        if (edition.Configured)
            ConfiguredTimetable = edition.Timetable;
    }

    private async Task<(LoadedTimetable Timetable, DateOnly Date)?> NextDayAsync(DateTimeOffset now)
    {
        if (_dayIsAhead || Fleet?.Day is not { } day)
            return await _calendar.NextAsync(null, now);
        if (await _calendar.ReplacementAsync(day) is { } replacement && !PutOff(replacement, day))
            return (replacement, day.Date);
        if (await _calendar.NextAsync(day, now) is not var (timetable, date))
            return null;
        return (PutOff(timetable, day) ? day.Timetable : timetable, date);
    }

    // A timetable that lacks the place of an open disruption would send trains through it, so the one in force runs on
    // instead.
    private bool PutOff(LoadedTimetable timetable, OperatingDay day)
    {
        if (Misfits(timetable.Railway)
            .FirstOrDefault(declared => declared.FailedTrain is null && declared.Fits(day)) is not { } misfit)
        {
            return false;
        }

        _putOff = $"The timetable {timetable.Railway.Name} is put off, since it has no place for this:"
            + $" {Words.Name(misfit.ToModel(day)!, day.Railway)}. The one before runs on until that is cleared.";
        return true;
    }

    private void SetClockBack(Timestamp now, AuditRecord audit)
    {
        var setback = new ClockSetback(Now!, now);
        Now = now;
        _lastStep = null;
        _heldForPeople = [];
        _dayChanged = true;
        LastHeard = LastHeard?.Seconds > now.Seconds ? null : LastHeard;
        Disruptions.Restore([.. Disruptions.All.Select(setback.Correct)]);
        _calendar.ReachBack();
        _board.Post([setback.Notice], now, audit);
        Fleet?.ForgetAfter(now);

        // A day that has not come yet gives way to the right one, which begins as at a first start. One that is nearly
        // due is kept.
        var soon = now.ToDateTimeOffset().AddSeconds(Math.Min(setback.Seconds, NearlyDue));
        _dayIsAhead = Fleet?.Day is { } day && day.Date > day.Timetable.DateAt(soon)
            && !_calendar.HasBegun(day.Timetable, day.Date, soon);
    }

    private async Task ChangeDayAsync(DayKey key, AuditRecord audit)
    {
        var day = await archive.DayAsync(key);
        if (Fleet is null)
        {
            Fleet = Fleet.Starting(day, settings);
        }
        else
        {
            var changeover = new Changeover(Fleet.Day, day);
            Fleet = Fleet.After(Fleet, day, changeover, settings);
            Disruptions.Restore([.. Disruptions.All.Select(changeover.Carry)]);
            changeover.Carry(Desk.State.Pins);
            changeover.CarryCrews(Desk.State);
            _board.Post(changeover.Losses, Now!, audit);
        }

        _dayChanged = true;
        await FollowPlanAsync();
    }

    private async Task FollowPlanAsync()
    {
        if (Fleet is not null)
            Fleet.Follow(await archive.LatestPlanAsync());
    }

    private async Task<Receipt> ApplyAsync(ReportBatch batch, Act act, bool fromFeed, AuditRecord audit)
    {
        var receipt = new Receipt();
        var additions = new Additions(Fleet!.Day);
        Each("added", batch.Added, additions.Take);
        if (additions.Key is { } key)
            await ChangeDayAsync(key, audit);
        var now = Now!;
        if (Fleet!.DiversionsIn(batch, now) is [_, ..] diversions)
            await ChangeDayAsync(Fleet.Day.With(diversions).Key, audit);
        var fleet = Fleet!;
        _urgent |= batch.Urgent;
        Each("declarations", batch.Declarations, declared => Disruptions.Declare(declared, act, fleet));
        Each("clearances", batch.Clearances, cleared => Disruptions.Clear(cleared.Id, act, fleet.Day));
        if (Disruptions.EndMoved && Desk.DropAdopted() is { } dropped)
            act.Did($"changed the disruptions, so {dropped}");
        Each("reports", batch.Reports, report => fleet.Intake.Take(report, now, Counts));
        Each("updates", batch.Updates, update => fleet.Intake.Take(update, now));
        Each("delays", batch.Delays, delay => DelayEntries.Take(delay, act, fleet, fromFeed, ref _urgent));
        Each("instructions", batch.Instructions, instruction =>
            instruction.Inside is { } mark ? Disruptions.Mark(mark, act, fleet) : Desk.Take(instruction, act, fleet));
        return receipt;

        void Each<T>(string list, IList<T> items, Func<T, Refusal?> take)
        {
            for (int index = 0; index < items.Count; index++)
            {
                if (take(items[index]) is { } refusal)
                {
                    string place = refusal.Place == "" ? $"{list}[{index}]" : $"{list}[{index}].{refusal.Place}";
                    receipt.Refusals.Add(new Refusal(refusal) { Place = place });
                }
                else if (act.TakeNoEffect() is { } none)
                {
                    receipt.NoEffects.Add(new NoEffect(none) { Place = $"{list}[{index}]" });
                }
            }
        }
    }
}
