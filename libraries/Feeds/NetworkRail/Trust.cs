using System.Text.Json;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;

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
        if (type == Cancellation && IsPlanned(body) && activations.MayBeSuperseded(id, builder.TrainIndex))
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

        int train = type switch
        {
            Activation => Activate(id, body.Text("train_uid"), Time("origin_dep_timestamp") ?? sent, builder),
            Movement => Move(
                id,
                body,
                Time("actual_timestamp") ?? throw new BadMessageException("a movement has no time"),
                Time("planned_timestamp"),
                builder),
            Cancellation or Reinstatement or NewOrigin => Alter(type, id, body, Time("dep_timestamp") ?? sent, builder),
            NewIdentity => activations.Rename(id, body.Text("revised_train_id"), builder.TrainIndex),
            NewLocation => activations.Candidates(id, builder.TrainIndex).FirstOrDefault(-1),
            _ => throw new BadMessageException($"there is no TRUST message of type {Names.Quote(type)}"),
        };
        if (train < 0)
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

    private static void Tell(string type, int train, int row, FeedBatchBuilder builder)
    {
        var trainIndex = builder.TrainIndex;
        var update = new TrainUpdate();
        foreach (int call in trainIndex.RowsOf(train).Where(call => type == NewOrigin ? call <= row : call >= row))
        {
            var told = new CallUpdate
            {
                Station = trainIndex.Day.Rows[call].Call.Station,
                Visit = trainIndex.Day.Railway.Timetable.VisitOf(call, EventKind.Departure),
            };
            if (type == NewOrigin || call > row)
                told.ArrivalCancelled = type != Reinstatement;
            if (type != NewOrigin || call < row)
                told.DepartureCancelled = type != Reinstatement;
            update.Calls.Add(told);
        }

        builder.Update(train, update);
    }

    // A train that was cancelled by its headcode alone runs after all, if another schedule is activated in the
    // cancelled one's place.
    private int Activate(string id, string uid, long leaves, FeedBatchBuilder builder)
    {
        var trainIndex = builder.TrainIndex;
        activations.Activate(id, uid, leaves, trainIndex);
        if (activations.Revived(id, trainIndex) is >= 0 and int revived)
            Tell(Reinstatement, revived, trainIndex.RowsOf(revived).First(), builder);
        return activations.Candidates(id, trainIndex).FirstOrDefault(-1);
    }

    private int Move(string id, JsonElement body, long time, long? planned, FeedBatchBuilder builder)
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
        var trainIndex = builder.TrainIndex;
        int row = trainIndex.Nearest(
            activations.Candidates(id, trainIndex), places.Stations(body.Text("loc_stanox"), trainIndex),
            planned.Value);
        if (row >= 0)
        {
            builder.Report(
                Events.Of(row, kind),
                time,
                trainIndex.Platform(trainIndex.Day.Rows[row].Station, body.Text("platform")),
                foreseen: true);
        }

        return row >= 0 ? trainIndex.Day.Rows[row].Train : -1;
    }

    // A cancellation and a reinstatement hold from a location on, and a new origin cancels all before it.
    private int Alter(string type, string id, JsonElement body, long leaves, FeedBatchBuilder builder)
    {
        var trainIndex = builder.TrainIndex;
        int row = trainIndex.Nearest(
            activations.Candidates(id, trainIndex), places.Stations(body.Text("loc_stanox"), trainIndex), leaves);
        int train = row >= 0 ? trainIndex.Day.Rows[row].Train : activations.Scheduled(id, trainIndex);
        if (type != NewOrigin)
        {
            activations.SetCancelled(
                id, type == Cancellation, IsPlanned(body) && train >= 0 ? trainIndex.Day.Runs[train] : null);
        }

        if (train < 0)
            return -1;

        // A location that the railway lacks is placed by its time.
        var rows = trainIndex.RowsOf(train).ToList();
        Tell(type, train, row >= 0
            ? row
            : rows.FirstOrDefault(call => trainIndex.Due(call) >= leaves - Rounding, rows[^1]), builder);
        return train;
    }
}
