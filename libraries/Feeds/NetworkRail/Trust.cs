using System.Text.Json;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds.NetworkRail;

/// <summary>TRUST's movements and decisions.</summary>
internal sealed class Trust(Places places, Activations activations)
{
    private const string Activation = "0001", Cancellation = "0002", Movement = "0003", Reinstatement = "0005",
        NewOrigin = "0006";
    private const string NewIdentity = "0007", NewLocation = "0008";

    /// <summary>TRUST times a location to the half minute, and a public timetable to the minute.</summary>
    private const int Rounding = 90;

    private static TimeZoneInfo London => field ??= TimeZoneInfo.FindSystemTimeZoneById("Europe/London");

    public void Read(JsonElement header, JsonElement body, FeedBatchBuilder builder)
    {
        var type = header.Text("msg_type").PadLeft(4, '0');
        var id = body.Text("train_id");
        long sent = header.Time("msg_queue_timestamp") ?? builder.Received;
        if (id.Length < 6)
            throw new BadMessageException($"train_id must have ten characters, not {Names.Quote(id)}");
        if (type == Cancellation && IsPlanned(body) && activations.MayBeSuperseded(id, builder.TrainLookup))
        {
            activations.SetCancelled(id, true);
            if (activations.IsActivated(id))
            {
                builder.Ignored();
            }
            else
            {
                builder.NotUnderstood(
                    $"{Names.Quote(id)} has a planned cancellation, but no activation has said of which schedule");
            }

            return;
        }

        var train = type switch
        {
            Activation => Activate(id, body.Text("train_uid"), Time("origin_dep_timestamp") ?? sent, builder),
            Movement => Move(
                id,
                body,
                Time("actual_timestamp") ?? throw new BadMessageException("a movement has no time"),
                Time("planned_timestamp"),
                builder),
            Cancellation or Reinstatement or NewOrigin => Alter(type, id, body, Time("dep_timestamp") ?? sent, builder),
            NewIdentity => activations.Rename(id, body.Text("revised_train_id"), builder.TrainLookup),
            NewLocation => activations.Candidates(id, builder.TrainLookup).FirstOrDefault(TrainIndex.None),
            _ => throw new BadMessageException($"there is no TRUST message of type {Names.Quote(type)}"),
        };
        if (train.IsNone)
            builder.Unmatched($"no train fits {Names.Quote(id)}");
        else if (type == NewLocation)
            builder.NotUnderstood($"{Names.Quote(id)} is to call at another location, which is not read");
        else
            builder.Matched(train);

        // The times in a body are what London's clocks showed, written as if that were UTC.
        long? Time(string name) =>
            body.Time(name) is { } shown
                ? London
                    .WhenShowing(
                        DateTimeOffset.FromUnixTimeSeconds(shown).DateTime, DateTimeOffset.FromUnixTimeSeconds(sent))
                    .ToUnixTimeSeconds()
                : null;
    }

    // TRUST activates a schedule that planning has cancelled, often for another in its place, and cancels it at once.
    private static bool IsPlanned(JsonElement body) =>
        body.Text("canx_type").Equals("ON CALL", StringComparison.OrdinalIgnoreCase);

    private static void Tell(string type, TrainIndex train, CallIndex row, FeedBatchBuilder builder)
    {
        var day = builder.TrainLookup.Day;
        bool cancelled = type != Reinstatement;
        var calls = builder.TrainLookup.RowsOf(train).ToList();
        HashSet<CallIndex> arrivals = [.. calls.Where(call => type == NewOrigin ? call <= row : call > row)];
        HashSet<CallIndex> departures = [.. calls.Where(call => type == NewOrigin ? call < row : call >= row)];
        builder.Update(train, UpdateOf(arrivals, departures, cancelled, day));

        // The schedule of a portion ends where it joins, or begins where it divides. For the rest of its way TRUST
        // speaks only of the train that it is a part of.
        var portions = departures.SelectMany(day.Railway.Timetable.Formations.Of).GroupBy(leg => day.Rows[leg].Train);
        foreach (var legs in portions)
        {
            if (day.Railway.Trains[legs.Key].Couplings.Any(coupling => coupling.With == day.Railway.Trains[train].Id))
                builder.Update(legs.Key, UpdateOf([.. legs.Select(leg => leg.Next)], [.. legs], cancelled, day));
        }
    }

    private static TrainUpdate UpdateOf(
        HashSet<CallIndex> arrivals, HashSet<CallIndex> departures, bool cancelled, OperatingDay day)
    {
        var update = new TrainUpdate();
        foreach (var call in arrivals.Union(departures).Order())
        {
            var told = new CallUpdate
            {
                Station = day.Rows[call].Call.Station,
                Visit = day.Railway.Timetable.VisitOf(call, EventKind.Departure),
            };
            if (arrivals.Contains(call))
                told.ArrivalCancelled = cancelled;
            if (departures.Contains(call))
                told.DepartureCancelled = cancelled;
            update.Calls.Add(told);
        }

        return update;
    }

    // A train that was cancelled by its headcode alone runs after all, if another schedule is activated in the
    // cancelled one's place.
    private TrainIndex Activate(string id, string uid, long leaves, FeedBatchBuilder builder)
    {
        var trainLookup = builder.TrainLookup;
        activations.Activate(id, uid, leaves, trainLookup);
        if (activations.Revived(id, trainLookup) is { Exists: true } revived)
            Tell(Reinstatement, revived, trainLookup.RowsOf(revived).First(), builder);
        return activations.Candidates(id, trainLookup).FirstOrDefault(TrainIndex.None);
    }

    private TrainIndex Move(string id, JsonElement body, long time, long? planned, FeedBatchBuilder builder)
    {
        var kind = body.Text("event_type").ToUpperInvariant() switch
        {
            "ARRIVAL" => EventKind.Arrival,
            "DEPARTURE" => EventKind.Departure,
            var other =>
                throw new BadMessageException($"event_type must be ARRIVAL or DEPARTURE, not {Names.Quote(other)}"),
        };
        int minutes = int.TryParse(body.Text("timetable_variation"), out int given) ? given : 0;
        planned ??= time
            - (60L * minutes * (body.Text("variation_status") switch { "LATE" => 1, "EARLY" => -1, _ => 0 }));
        var trainLookup = builder.TrainLookup;
        var row = trainLookup.Nearest(
            activations.Candidates(id, trainLookup), places.Stations(body.Text("loc_stanox"), trainLookup),
            planned.Value);
        if (row.Exists)
        {
            builder.Report(
                Events.Of(row, kind),
                time,
                trainLookup.Platform(trainLookup.Day.Rows[row].Station, body.Text("platform")),
                foreseen: true);
        }

        return row.Exists ? trainLookup.Day.Rows[row].Train : TrainIndex.None;
    }

    // A cancellation and a reinstatement hold from a location on, and a new origin cancels all before it.
    private TrainIndex Alter(string type, string id, JsonElement body, long leaves, FeedBatchBuilder builder)
    {
        var trainLookup = builder.TrainLookup;
        var row = trainLookup.Nearest(
            activations.Candidates(id, trainLookup), places.Stations(body.Text("loc_stanox"), trainLookup), leaves);
        row = row.Exists && trainLookup.Day.Rows[row].IsDiversion ? CallIndex.None : row;
        var train = row.Exists ? trainLookup.Day.Rows[row].Train : activations.Scheduled(id, trainLookup);
        if (type != NewOrigin)
        {
            activations.SetCancelled(
                id, type == Cancellation, IsPlanned(body) && train.Exists ? trainLookup.Day.Runs[train] : null);
        }

        if (train.IsNone)
            return TrainIndex.None;

        // A location that the railway lacks is placed by its time.
        var rows = trainLookup.RowsOf(train).ToList();
        Tell(type, train, row.Exists
            ? row
            : rows.FirstOrDefault(call => trainLookup.Due(call) >= leaves - Rounding, rows[^1]), builder);
        return train;
    }
}
