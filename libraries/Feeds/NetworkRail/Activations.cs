using System.Text.RegularExpressions;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Feeds.NetworkRail;

/// <summary>
/// Which trains TRUST's ids stand for. An activation ties an id to a schedule, by its UID. Where there has been none,
/// or the timetable has no such UID, the headcode in the id has to do, and several schedules may share that.
/// </summary>
internal sealed partial class Activations
{
    private const int MostRemembered = 200_000, MostAlike = 50, Day = 24 * 3600;

    /// <summary>Schedules of one headcode that leave within so many seconds are versions of one train.</summary>
    private const int SameTrain = 1800;

    private readonly Dictionary<string, Schedule> _schedules = [];
    private readonly Dictionary<string, List<string>> _withHeadcode = [];
    private readonly Dictionary<string, string> _formerly = [];
    private (TrainLookup TrainLookup, ILookup<string, TrainIndex> Trains)? _uids;

    public bool IsActivated(string id) => ScheduleOf(id) is not null;

    public void Activate(string id, string uid, long leaves, TrainLookup trainLookup)
    {
        if (_schedules.Count + _formerly.Count > MostRemembered)
            Forget(leaves);
        var schedule = new Schedule(uid, leaves);

        // A broker may deliver an activation again after the cancellation that followed it.
        if (_schedules.GetValueOrDefault(id) is not { } known || (known.Uid, known.Leaves) != (uid, leaves))
            _schedules[id] = schedule;
        if (WithUid(uid, trainLookup).Any() || trainLookup.Named(Headcode(id)).Any())
            Describe(id);
    }

    /// <returns>A train that it may be, or none.</returns>
    public TrainIndex Rename(string id, string revised, TrainLookup trainLookup)
    {
        if (revised.Length < 6)
            throw new BadMessageException($"revised_train_id must have ten characters, not {Names.Quote(revised)}");
        var train = Candidates(id, trainLookup).FirstOrDefault(TrainIndex.None);
        if (train.Exists)
        {
            _formerly[revised] = Original(id);
            Describe(revised);
        }

        return train;
    }

    /// <param name="planned">The train that is cancelled with it, if planning has cancelled the schedule.</param>
    public void SetCancelled(string id, bool cancelled, TrainRun? planned = null)
    {
        if (ScheduleOf(id) is { } schedule)
            _schedules[Original(id)] = schedule with { IsCancelled = cancelled, PlannedCancellation = planned };
    }

    /// <summary>The train with the UID that the id was activated for, or none.</summary>
    public TrainIndex Scheduled(string id, TrainLookup trainLookup)
    {
        if (ScheduleOf(id) is not { } schedule)
            return TrainIndex.None;
        return WithUid(schedule.Uid, trainLookup).Where(train => Off(train) < Day / 2).OrderBy(Off)
            .FirstOrDefault(TrainIndex.None);

        long Off(TrainIndex train) => Math.Abs(trainLookup.Due(trainLookup.RowsOf(train).First()) - schedule.Leaves);
    }

    /// <summary>The trains that an id may stand for. A train that runs under another id is not among them.</summary>
    public IEnumerable<TrainIndex> Candidates(string id, TrainLookup trainLookup) =>
        Scheduled(id, trainLookup) is { Exists: true } train
            ? [train]
            : trainLookup.Named(Headcode(Original(id)))
                .Except(Namesakes(id).Where(IsLive).Select(other => Scheduled(other, trainLookup)));

    /// <summary>The trains that a describer's description may mean, those that TRUST has given it included.</summary>
    public IEnumerable<TrainIndex> Described(string description, TrainLookup trainLookup) =>
        trainLookup.Named(description)
            .Concat((_withHeadcode.GetValueOrDefault(description) ?? []).SelectMany(id => Candidates(id, trainLookup)));

    /// <summary>
    /// Whether the id may be that of a schedule which a train of the timetable has replaced, under the same headcode.
    /// </summary>
    public bool MayBeSuperseded(string id, TrainLookup trainLookup)
    {
        var namesakes = trainLookup.Named(Headcode(Original(id))).ToList();
        if (namesakes is [] || Scheduled(id, trainLookup).Exists)
            return false;
        bool haveOtherUids = namesakes.TrueForAll(train => Uid().IsMatch(trainLookup.Day.Runs[train].Id));
        return !IsActivated(id) || haveOtherUids || Versions(id).Any(IsLive);
    }

    /// <summary>
    /// The train that was cancelled by headcode with a schedule which this id replaces, or none. It is given only once.
    /// </summary>
    public TrainIndex Revived(string id, TrainLookup trainLookup)
    {
        foreach (string old in Versions(id).Where(other => IsLive(id) && Scheduled(other, trainLookup).IsNone))
        {
            if (ScheduleOf(old)?.PlannedCancellation is { } run && trainLookup.Day.TryFind(run, out TrainIndex train))
            {
                SetCancelled(old, true);
                return train;
            }
        }

        return TrainIndex.None;
    }

    private static string Headcode(string id) => id[2..6];

    // Converters of the British timetable put a schedule's dates or a counter after its UID.
    [GeneratedRegex("^[A-Z][0-9]{5}(?![A-Za-z0-9])")]
    private static partial Regex Uid();

    private IEnumerable<TrainIndex> WithUid(string uid, TrainLookup trainLookup)
    {
        if (_uids is not { } uids || uids.TrainLookup != trainLookup)
        {
            var trains = trainLookup.Listings.ToLookup(
                listing => Uid().Match(listing.Listed.Id).Value, listing => listing.Train);
            _uids = uids = (trainLookup, trains);
        }

        return uid == "" ? [] : trainLookup.Named(uid).Union(uids.Trains[uid]);
    }

    private string Original(string id) => _formerly.GetValueOrDefault(id, id);

    private Schedule? ScheduleOf(string id) => _schedules.GetValueOrDefault(Original(id));

    private bool IsLive(string id) => ScheduleOf(id) is { IsCancelled: false };

    private IEnumerable<string> Namesakes(string id) =>
        (_withHeadcode.GetValueOrDefault(Headcode(Original(id))) ?? []).Where(other => Original(other) != Original(id));

    // An id begins with the area of its origin.
    private IEnumerable<string> Versions(string id) => Namesakes(id).Where(other =>
        other[..2] == id[..2] && ScheduleOf(other)?.Leaves - ScheduleOf(id)?.Leaves is >= -SameTrain and <= SameTrain);

    private void Describe(string id) =>
        _withHeadcode[Headcode(id)] =
            [.. (_withHeadcode.GetValueOrDefault(Headcode(id)) ?? []).Union([id]).TakeLast(MostAlike)];

    private void Forget(long now)
    {
        foreach (var (id, schedule) in _schedules)
        {
            if (Math.Abs(schedule.Leaves - now) > Day || _schedules.Count > MostRemembered / 2)
                _schedules.Remove(id);
        }

        _formerly.Clear();
    }

    /// <param name="Leaves">From its origin, in POSIX seconds.</param>
    private sealed record Schedule(
        string Uid, long Leaves, bool IsCancelled = false, TrainRun? PlannedCancellation = null);
}
