using RailOps.Contracts;
using RailOps.Model;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Feeds;

/// <param name="Body">The part of a message that is at fault.</param>
public sealed record Rejection(string Reason, ReadOnlyMemory<byte> Body);

/// <summary>
/// Gathers what a feed's messages have for the tracker, and counts them. It lasts as long as its day, and leaves out
/// what it has gathered before, since a polled feed mostly repeats itself.
/// </summary>
/// <param name="watch">Outlasts the day, as the status does. A single message needs none.</param>
public sealed class FeedBatchBuilder(TrainLookup trainLookup, FeedStatus status, MatchWatch? watch = null)
{
    /// <summary>
    /// So many trains in a row, of which most are unknown, show that the feed is of another timetable.
    /// </summary>
    private const int Sample = 10;

    private readonly Dictionary<int, (long Time, string Platform)> _reported = [];
    private readonly Dictionary<TrainIndex, TrainUpdate> _updated = [];
    private readonly AddedTrains _added = new(trainLookup);
    private ReportBatch _batch = new();
    private List<Rejection> _rejections = [];

    public TrainLookup TrainLookup => trainLookup;

    public FeedStatus Status => status;

    /// <summary>
    /// When the present message came, in POSIX seconds. A time that the message gives itself is better.
    /// </summary>
    public long Received { get; private set; }

    /// <summary>Something fresh has come, even if it was of no use.</summary>
    public bool IsAlive { get; set; }

    /// <summary>A message that is malformed is rejected, whatever it does to its adapter.</summary>
    public void Read(IAdapter adapter, ReadOnlyMemory<byte> message, long received)
    {
        Received = received;
        Guard(() => adapter.Read(message, this), () => message);
        watch?.Review(status, trainLookup, received);
    }

    /// <summary>Reads one part of a message, so that its faults do not stop the rest.</summary>
    public void Guard(Action read, Func<ReadOnlyMemory<byte>> body)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Reject(error is BadMessageException ? error.Message : $"it could not be read: {error.Message}", body());
        }
    }

    /// <summary>What has been gathered since this was last called.</summary>
    public (ReportBatch Batch, List<Rejection> Rejections) Empty()
    {
        _batch.Added.AddRange(_added.Send());
        var gathered = (_batch, _rejections);
        _batch = new();
        _rejections = [];
        IsAlive = false;
        return gathered;
    }

    public void Matched(TrainIndex train) => Matched(trainLookup.Day.Runs[train]);

    public void Ignored() => status.Ignored++;

    public void Unmatched(string what)
    {
        status.Unmatched = status.Unmatched + 1;
        status.LastUnmatched = what;
    }

    /// <summary>
    /// Counts something that is well-formed and about this railway, but that no plan takes into account.
    /// </summary>
    public void NotUnderstood(string what)
    {
        status.NotUnderstood++;
        status.LastNotUnderstood = what;
    }

    public void Reject(string reason, ReadOnlyMemory<byte> body)
    {
        status.Rejected = status.Rejected + 1;
        status.LastRejected = reason;
        _rejections.Add(new(reason, body));
    }

    /// <summary>Takes all the journeys of one delivery, and warns if few are of this timetable.</summary>
    public void TakeAll(Action take)
    {
        var matched = status.Matched;
        var unmatched = status.Unmatched;
        status.Warning = "";
        take();
        matched = status.Matched - matched;
        unmatched = status.Unmatched - unmatched;
        if (unmatched > matched && (matched + unmatched >= Sample || (matched == 0 && unmatched > 1) || unmatched > 2))
        {
            status.Warning =
                $"{unmatched} of its {matched + unmatched} trains are not in the timetable;"
                    + " is the feed of another one?";
        }
    }

    /// <returns>Its train, or none.</returns>
    public TrainIndex Take(Journey journey, long now)
    {
        var search = new TrainSearch(trainLookup, journey, now);
        if (search.Find() is not { } listing)
        {
            if (search.IsOtherTraffic)
                Ignored();
            else
                Add(journey, now);
            return TrainIndex.None;
        }

        if (search.IsOffTheRails && !journey.ListsEveryStop && !journey.Cancelled)
        {
            NotUnderstood($"{journey} is said to be no train, but not for which of its stops");
            return TrainIndex.None;
        }

        // Where a bus takes over a whole journey, the train does not run.
        if (search.IsOffTheRails)
            journey = journey with { Cancelled = true, Calls = [] };
        if (!listing.Listed.IsExtra || journey.Cancelled)
            return Follow(listing, journey);

        // An added train's stops are whatever the feed says. The rest of the message can be used once the day has those
        // stops.
        if (_added.Take(journey, trainLookup.Day.Runs[listing.Train], now) != Addition.Pending)
            return Follow(listing, journey with { ListsEveryStop = false });
        Matched(listing.Train);
        return listing.Train;
    }

    /// <param name="foreseen">The time is reckoned from something just before the event.</param>
    public void Report(int id, long time, string platform, int track = 0, bool foreseen = false)
    {
        if (_reported.GetValueOrDefault(id) == (time, platform))
            return;
        var row = Events.RowOf(id);
        var day = trainLookup.Day;
        _reported[id] = (time, platform);
        _batch.Reports.Add(new TrainReport
        {
            Kind = Events.KindOf(id) == EventKind.Arrival ? Kind.Arrived : Kind.Departed,
            Train = day.Runs[day.Railway.Timetable.Original(day.Rows[row].Train)],
            Station = day.Rows[row].Call.Station,
            Visit = day.Railway.Timetable.VisitOf(row, EventKind.Departure),
            Time = new() { Seconds = time },
            Platform = platform,
            Track = track,
            Foreseen = foreseen,
        });
    }

    public void Update(TrainIndex train, TrainUpdate update)
    {
        update.Train = trainLookup.Day.Runs[train];
        update.Source = status.Name;
        if ((update.Whole || update.Calls.Count + update.Diversion.Count > 0)
            && !update.Equals(_updated.GetValueOrDefault(train)))
        {
            _updated[train] = update;
            _batch.Updates.Add(update);
        }
    }

    private void Matched(TrainRun run)
    {
        status.Matched++;
        watch?.Matched(run, Received);
    }

    private TrainIndex Follow(Listing listing, Journey journey)
    {
        string? ambiguity = null;
        var calls = Alignment.Of(trainLookup, listing, journey.Calls, doubt => ambiguity = doubt);
        if (ambiguity is not null)
            status.Warning = $"{journey} {ambiguity}";
        var strays = journey.Calls.Except(calls.Select(aligned => aligned.Call)).ToList();
        var detour = journey.Cancelled ? null : StrayCalls.DetourOf(trainLookup, listing.Train, journey, calls);
        if (calls.Count == 0 && detour is null && journey is { Calls.Count: > 0, Cancelled: false })
        {
            Unmatched($"{journey} makes no such call at {journey.Calls[0]}");
            return TrainIndex.None;
        }

        // A stop that the railway does not know may be one of those that the list seems to lack.
        if (strays.Exists(call => trainLookup.StationOf(call).IsNone))
            journey = journey with { ListsEveryStop = false };
        var itinerary = new JourneyEvents(trainLookup, listing.Train, journey, calls);
        foreach (var (id, time, platform) in itinerary.Observed)
            Report(id, time, platform);
        Update(listing.Train, new TrainUpdate(itinerary.Update()) { Diversion = { detour ?? [] } });
        Matched(listing.Train);

        var stray = journey.Cancelled
            ? null
            : strays.Find(call => StrayCalls.IsMade(call) && (detour is null || trainLookup.StationOf(call).IsNone));
        string? offItsWay = stray is not null ? $"is to call at {stray}, which is not on its way"
            : journey.Diversion is not null && detour is null ? "is diverted, which the policy does not allow"
            : null;
        if ((journey.Doubt ?? ambiguity ?? offItsWay ?? itinerary.Doubt) is { } left)
            NotUnderstood($"{journey} {left}");
        return listing.Train;
    }

    private void Add(Journey journey, long now)
    {
        if (journey is not { Added: true, Cancelled: false, Id: not null })
        {
            Unmatched($"there is no {journey}");
            return;
        }

        bool isKnownAsTrain = journey.Mode is not null || trainLookup.OnRoute(journey.Route).Any();
        var known = journey.Calls.Where(call => trainLookup.StationOf(call).Exists).ToList();
        if (!isKnownAsTrain && known.Count > 0 && known.TrueForAll(call => trainLookup.IsBesideTheTracks(call.Stop)))
        {
            NotUnderstood(
                $"{journey} is on no route of trains and calls at no stop of theirs, so it is taken for a bus");
            return;
        }

        if (_added.Take(journey, null, now) != Addition.Pending)
        {
            Unmatched(
                $"{journey} cannot be added: it needs two timed stops on this railway and on this day,"
                    + " with a line between them");
            return;
        }

        Matched(new TrainRun { Id = journey.Id });
        string? unknown = journey.Calls.Except(known).Select(call => $"is to call at {call}, which the railway lacks")
            .FirstOrDefault();
        if ((journey.Doubt ?? unknown) is { } left)
            NotUnderstood($"{journey} {left}");
    }
}
