using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Operations;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>Everything that the tracker knows: what the latest snapshot held, and the journal's entries since.</summary>
internal sealed class RailwayState(Archive archive, TrackerSettings settings, ControlSettings control)
{
    /// <summary>What a plan may be late by, beyond its step, and still keep trains out of an open disruption.</summary>
    private const int OpenMargin = 30;

    private readonly Calendar _calendar = new(archive, TimeSpan.FromMinutes(control.HorizonMinutes));
    private Timestamp? _lastStep;
    private Timestamp? _lastHeard;
    private long _situation;
    private long _news;
    private bool _dayChanged;

    /// <summary>On the railway's clock. It never goes back.</summary>
    public Timestamp? Now { get; private set; }

    public long JournalEntry { get; private set; }

    public long Step { get; private set; }

    public string ConfiguredTimetable { get; private set; } = "";

    public ReportCounts Counts { get; private set; } = new();

    public DisruptionRegister Disruptions { get; } = new();

    /// <summary>Null until there are both a timetable and a time.</summary>
    public Fleet? Fleet { get; private set; }

    public bool HasTimetable => _calendar.Editions.Count > 0;

    public Timestamp NextStep => new() { Seconds = _lastStep is null ? 0 : _lastStep.Seconds + control.StepSeconds };

    public bool IsFeedSilent =>
        _lastHeard is null || Now!.Seconds - _lastHeard.Seconds > Math.Max(60 * settings.SilenceMinutes, 2 * control.StepSeconds);

    public bool IsDue(Timestamp now) => HasTimetable && (_dayChanged || Disruptions.Changed || now >= NextStep);

    public async Task RestoreAsync(long step, Snapshot snapshot)
    {
        var memory = snapshot.Memory;
        (Step, Now, JournalEntry, _situation, _news) = (step, snapshot.Now, snapshot.JournalEntry, snapshot.Situation, snapshot.News);
        (_lastStep, _lastHeard, Counts, ConfiguredTimetable) = (snapshot.Now, memory.LastHeard, memory.Reports, memory.ConfiguredTimetable);
        _calendar.Editions.AddRange(memory.Editions);
        Disruptions.Restore(snapshot.Disruptions);
        Fleet = Fleet.From(snapshot, await archive.DayAsync(snapshot.Day), settings);
    }

    /// <summary>A receipt for each of the entry's batches.</summary>
    public async Task<Receipt[]> ApplyAsync(JournalEntry entry)
    {
        JournalEntry++;
        if (entry.Edition is { } edition)
        {
            _calendar.Add(edition, Fleet?.Day.Date);
            ConfiguredTimetable = edition.Configured ? edition.Timetable : ConfiguredTimetable;
        }

        if (entry.Received is not null)
            await MoveToAsync(entry.Received);
        List<Receipt> receipts = [];
        foreach (var batch in entry.Batches)
        {
            if (batch.Clock?.Seconds > Now!.Seconds)
                await MoveToAsync(batch.Clock);
            _lastHeard = entry.FromFeed ? Now : _lastHeard;
            receipts.Add(Apply(batch));
        }

        return [.. receipts];
    }

    /// <summary>Also rolls over to the next service day, or changes to a new timetable, when it is time.</summary>
    public async Task MoveToAsync(Timestamp now)
    {
        Now = Now is null || now.Seconds > Now.Seconds ? new Timestamp { Seconds = now.Seconds } : Now;
        await FollowPlanAsync();
        while (await _calendar.NextAsync(Fleet?.Day, Now.ToDateTimeOffset()) is var (timetable, date))
        {
            Fleet?.Settle(Now, IsFeedSilent, Disruptions.Open);
            await ChangeDayAsync(Rollover.KeyAfter(Fleet, timetable, date, Now.ToDateTimeOffset()));
        }
    }

    public async Task<Snapshot> CaptureAsync()
    {
        var now = Now!;
        await FollowPlanAsync();
        Fleet!.Settle(now, IsFeedSilent, Disruptions.Open);
        if (Rollover.KeyWithoutCarried(Fleet, now.ToDateTimeOffset()) is { } plain)
        {
            await ChangeDayAsync(plain);
            Fleet.Settle(now, IsFeedSilent, Disruptions.Open);
        }

        Disruptions.Forget(clearedBefore: now.Seconds - (60 * control.TransitionMinutes));
        _situation += _dayChanged || Disruptions.Changed || Fleet.HasRelief ? 1 : 0;
        _news += _dayChanged || Disruptions.Changed || Fleet.HasNews ? 1 : 0;
        (_dayChanged, Disruptions.Changed, Fleet.HasNews, Fleet.HasRelief, _lastStep) = (false, false, false, false, now);
        Step++;
        var snapshot = new Snapshot
        {
            Now = now,
            JournalEntry = JournalEntry,
            Situation = _situation,
            News = _news,
            Disruptions = { Disruptions.All },
            OpenUntil = new Timestamp { Seconds = now.Seconds + control.StepSeconds + OpenMargin },
            Memory = new()
            {
                Editions = { _calendar.Editions },
                ConfiguredTimetable = ConfiguredTimetable,
                Reports = Counts,
                LastHeard = _lastHeard,
            },
        };
        Fleet.WriteTo(snapshot);
        return snapshot;
    }

    private async Task ChangeDayAsync(DayKey key)
    {
        Fleet = Fleet.After(Fleet, await archive.DayAsync(key), settings);
        _dayChanged = true;
        await FollowPlanAsync();
    }

    private async Task FollowPlanAsync()
    {
        if (Fleet is not null)
            Fleet.Follow(await archive.LatestPlanAsync());
    }

    private Receipt Apply(ReportBatch batch)
    {
        var (receipt, fleet, now) = (new Receipt(), Fleet!, Now!);
        Each("declarations", batch.Declarations, declared => Disruptions.Declare(declared, batch.Author, fleet.Day, now));
        Each("clearances", batch.Clearances, cleared => Disruptions.Clear(cleared.Id, batch.Author, now));
        Each("reports", batch.Reports, report => fleet.Take(report, now, Counts));
        Each("delays", batch.Delays, delay => fleet.Take(delay, now, JournalEntry));
        return receipt;

        void Each<T>(string list, IList<T> items, Func<T, Refusal?> take)
        {
            for (int index = 0; index < items.Count; index++)
            {
                if (take(items[index]) is not { } refusal)
                    continue;
                string place = refusal.Place == "" ? $"{list}[{index}]" : $"{list}[{index}].{refusal.Place}";
                receipt.Refusals.Add(new Refusal { Place = place, Cause = refusal.Cause });
            }
        }
    }
}
