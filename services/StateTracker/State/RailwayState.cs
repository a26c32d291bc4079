using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>
/// Everything that the tracker knows, on a clock that moves it from day to day. <see cref="JournalReader"/> applies the
/// journal's entries to it, and <see cref="SnapshotTaker"/> starts each step from it.
/// </summary>
internal sealed class RailwayState(Archive archive, TrackerSettings settings, ControlSettings control)
{
    private const int NearlyDue = 900;

    private readonly Calendar _calendar = new(archive, TimeSpan.FromMinutes(control.HorizonMinutes));
    private readonly HashSet<string> _journalled = [];
    private IReadOnlyList<EventTime> _heldForPeople = [];
    private string? _putOff;
    private Timestamp? _lastStep;
    private bool _dayChanged;
    private bool _dayIsAhead;

    /// <summary>The time on the railway's clock. It goes back only with that of the machine.</summary>
    public Timestamp? Now { get; private set; }

    public long JournalEntry { get; set; }

    public long Step { get; private set; }

    /// <summary>
    /// The snapshot of that step. What one step hands on to the next is read from here, so that a restart loses none.
    /// </summary>
    public Snapshot Latest { get; private set; } = new() { Memory = new() };

    public RecentBatches Batches { get; } = new();

    public NoticeBoard Board { get; } = new();

    /// <summary>Whether somebody is waiting for a step, which is then taken out of turn.</summary>
    public bool IsAwaited { get; set; }

    public string ConfiguredTimetable { get; private set; } = "";

    public ReportCounts Counts { get; private set; } = new();

    public DisruptionRegister Disruptions { get; } = new();

    public Desk Desk => field ??= new(Disruptions.Find);

    public Timestamp? LastHeard { get; set; }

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
        .OfType<string>().Select(text => new Notice { Text = text }).Concat(Board.Shown);

    // In shadow mode no train waits for an approval, since none is told of the advice.
    public List<PlanAction> Pending =>
        settings.Shadow ? [] : [.. Approvals.Pending(Fleet!.Actions, Desk.State).SelectMany(decision => decision)];

    /// <summary>Whether a disruption, a pin or the day has changed since the latest snapshot.</summary>
    public bool IsUpset => _dayChanged || Disruptions.Changed || Desk.Changed;

    private string? LackOfDuties => settings.Crews is not null && Fleet?.Day is { Roster: null } day
        ? $"The timetable of {day.Key.ServiceDate} has no duties that fit it, so crews are not checked."
        : null;

    // The train is still at its platform, so waiting to see whether the line reopens costs nothing.
    private IEnumerable<PlanAction> Reprieved => Fleet!.Actions.Where(action =>
        action is { Provisional: true, Kind: PlanAction.Types.Kind.Cancellation }
        && Now!.Seconds < action.Due.Seconds + (60 * control.ReprieveMinutes));

    /// <summary>Whether that date is over, or already has that timetable.</summary>
    public bool Knows(string date, string timetable) => string.CompareOrdinal(date, Fleet?.Day.Key.ServiceDate) < 0
        || _calendar.Editions.Exists(edition => edition.FromDate == date && edition.Timetable == timetable);

    /// <summary>The id of the timetable that has been loaded for a date, or null.</summary>
    public string? TimetableOf(DateOnly date) => _calendar.For(date)?.Timetable;

    /// <summary>The open disruptions whose place or failed train the railway lacks.</summary>
    public IEnumerable<Declaration> Misfits(Railway railway) => Disruptions.Open.Select(state => state.Declaration)
        .Where(declared => !new Relocation(Fleet!.Day.Railway, railway).Moved(declared).Fits(railway));

    public bool IsDue(Timestamp now) =>
        HasTimetable && (IsUpset || Desk.Released || Desk.Crews.Changed || IsAwaited || now >= NextStep);

    /// <summary>What only the tracker needs of a snapshot, to start again from it.</summary>
    public TrackerMemory Memory() => new()
    {
        Editions = { _calendar.Editions },
        ConfiguredTimetable = ConfiguredTimetable,
        Reports = Counts,
        LastHeard = LastHeard,
        Batches = { Batches.Keys },
        Notices = { Board.Shown },
        WasUpset = IsUpset,
    };

    public async Task RestoreAsync(long step, Snapshot snapshot)
    {
        var memory = snapshot.Memory;
        GoOnFrom(step, snapshot);
        Now = snapshot.Now;
        JournalEntry = snapshot.JournalEntry;
        _dayChanged = snapshot.Shadow != settings.Shadow;
        LastHeard = memory.LastHeard;
        Counts = memory.Reports;
        ConfiguredTimetable = memory.ConfiguredTimetable;
        _calendar.Editions.AddRange(memory.Editions);
        Batches.Keys = new(memory.Batches);
        Board.Shown.AddRange(memory.Notices);
        Disruptions.Restore(snapshot.Disruptions);
        Desk.Restore(snapshot);
        Fleet = Fleet.From(snapshot, await archive.DayAsync(snapshot.Day), settings);
        TimeZone = Fleet.Day.Timetable.Zone.Id;
        await FollowPlanAsync();
    }

    /// <summary>Makes a snapshot the latest. It has all that has changed, so none of that is news any more.</summary>
    public void GoOnFrom(long step, Snapshot snapshot)
    {
        Step = step;
        Latest = snapshot;
        _lastStep = snapshot.Now;
        _heldForPeople = snapshot.Detentions;
        _journalled.Clear();
        _dayChanged = false;
        IsAwaited = false;
        Disruptions.Changed = false;
        Disruptions.EndMoved = false;
        Desk.Changed = false;
        Desk.Released = false;
        Desk.Crews.Changed = false;
        Desk.Crews.Eased = false;
        Fleet?.Intake.HasNews = false;
        Fleet?.Intake.HasRelief = false;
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

    public void Reconcile() =>
        Fleet?.Reconcile(Now!, IsFeedSilent, Disruptions.All, _heldForPeople, Pending.Concat(Reprieved));

    public async Task AddAsync(Edition edition, Timestamp? received, AuditRecord audit)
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

    public void SetClockBack(Timestamp now, AuditRecord audit)
    {
        var setback = new ClockSetback(Now!, now);
        Now = now;
        _lastStep = null;
        _heldForPeople = [];
        _dayChanged = true;
        LastHeard = LastHeard?.Seconds > now.Seconds ? null : LastHeard;
        Disruptions.Restore([.. Disruptions.All.Select(setback.Correct)]);
        _calendar.ReachBack();
        Board.Post([setback.Notice], now, audit);
        Fleet?.ForgetAfter(now);

        // A day that has not come yet gives way to the right one, which begins as at a first start. One that is nearly
        // due is kept.
        var soon = now.ToDateTimeOffset().AddSeconds(Math.Min(setback.Seconds, NearlyDue));
        _dayIsAhead = Fleet?.Day is { } day && day.Date > day.Timetable.DateAt(soon)
            && !_calendar.HasBegun(day.Timetable, day.Date, soon);
    }

    public async Task ChangeDayAsync(DayKey key, AuditRecord audit)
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
            Board.Post(changeover.Losses, Now!, audit);
        }

        _dayChanged = true;
        await FollowPlanAsync();
    }

    public async Task FollowPlanAsync()
    {
        if (Fleet is not null)
            Fleet.Follow(await archive.LatestPlanAsync());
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
}
