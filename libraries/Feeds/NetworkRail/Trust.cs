using System.Text.Json;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Feeds.NetworkRail;

/// <summary>TRUST's movements and decisions.</summary>
internal sealed class Trust(Places places, Activations activations)
{
    private const string Activation = "0001", Cancellation = "0002", Movement = "0003", Reinstatement = "0005", NewOrigin = "0006";
    private const string NewIdentity = "0007", NewLocation = "0008";

    /// <summary>TRUST times a location to the half minute, and a public timetable to the minute.</summary>
    private const int Rounding = 90;

    private static TimeZoneInfo London => field ??= TimeZoneInfo.FindSystemTimeZoneById("Europe/London");

    public void Read(JsonElement header, JsonElement body, Harvest harvest)
    {
        var (type, id) = (header.Text("msg_type").PadLeft(4, '0'), body.Text("train_id"));
        long sent = header.Time("msg_queue_timestamp") ?? harvest.Received;
        if (id.Length < 6)
            throw new BadMessageException($"train_id must have ten characters, not {Names.Quote(id)}");
        if (type == Cancellation && IsPlanned(body) && activations.MayBeSuperseded(id, harvest.Roster))
        {
            activations.SetCancelled(id, true);
            if (activations.IsActivated(id))
                harvest.Ignored();
            else
                harvest.NotUnderstood($"{Names.Quote(id)} has a planned cancellation, but no activation has said of which schedule");
            return;
        }

        int train = type switch
        {
            Activation => Activate(id, body.Text("train_uid"), Time("origin_dep_timestamp") ?? sent, harvest),
            Movement => Move(
                id,
                body,
                Time("actual_timestamp") ?? throw new BadMessageException("a movement has no time"),
                Time("planned_timestamp"),
                harvest),
            Cancellation or Reinstatement or NewOrigin => Alter(type, id, body, Time("dep_timestamp") ?? sent, harvest),
            NewIdentity => activations.Rename(id, body.Text("revised_train_id"), harvest.Roster),
            NewLocation => activations.Candidates(id, harvest.Roster).FirstOrDefault(-1),
            _ => throw new BadMessageException($"there is no TRUST message of type {Names.Quote(type)}"),
        };
        if (train < 0)
            harvest.Unmatched($"no train fits {Names.Quote(id)}");
        else if (type == NewLocation)
            harvest.NotUnderstood($"{Names.Quote(id)} is to call at another location, which is not read");
        else
            harvest.Matched(train);

        // The times in a body are what London's clocks showed, written as if that were UTC.
        long? Time(string name) =>
            body.Time(name) is { } shown
                ? London
                    .WhenShowing(DateTimeOffset.FromUnixTimeSeconds(shown).DateTime, DateTimeOffset.FromUnixTimeSeconds(sent))
                    .ToUnixTimeSeconds()
                : null;
    }

    // TRUST activates a schedule that planning has cancelled, often for another in its place, and cancels it at once.
    private static bool IsPlanned(JsonElement body) => body.Text("canx_type").Equals("ON CALL", StringComparison.OrdinalIgnoreCase);

    private static void Tell(string type, int train, int row, Harvest harvest)
    {
        var (roster, update) = (harvest.Roster, new TrainUpdate());
        foreach (int call in roster.RowsOf(train).Where(call => type == NewOrigin ? call <= row : call >= row))
        {
            var told = new CallUpdate
            {
                Station = roster.Day.Rows[call].Call.Station,
                Visit = roster.Day.Railway.Timetable.VisitOf(call, EventKind.Departure),
            };
            if (type == NewOrigin || call > row)
                told.ArrivalCancelled = type != Reinstatement;
            if (type != NewOrigin || call < row)
                told.DepartureCancelled = type != Reinstatement;
            update.Calls.Add(told);
        }

        harvest.Update(train, update);
    }

    // A train that was cancelled by its headcode alone runs after all, if another schedule is activated in the cancelled one's place.
    private int Activate(string id, string uid, long leaves, Harvest harvest)
    {
        var roster = harvest.Roster;
        activations.Activate(id, uid, leaves, roster);
        if (activations.Revived(id, roster) is >= 0 and int revived)
            Tell(Reinstatement, revived, roster.RowsOf(revived).First(), harvest);
        return activations.Candidates(id, roster).FirstOrDefault(-1);
    }

    private int Move(string id, JsonElement body, long time, long? planned, Harvest harvest)
    {
        var kind = body.Text("event_type").ToUpperInvariant() switch
        {
            "ARRIVAL" => EventKind.Arrival,
            "DEPARTURE" => EventKind.Departure,
            var other => throw new BadMessageException($"event_type must be ARRIVAL or DEPARTURE, not {Names.Quote(other)}"),
        };
        int minutes = int.TryParse(body.Text("timetable_variation"), out int given) ? given : 0;
        planned ??= time - (60L * minutes * (body.Text("variation_status") switch { "LATE" => 1, "EARLY" => -1, _ => 0 }));
        var roster = harvest.Roster;
        int row = roster.Nearest(activations.Candidates(id, roster), places.Stations(body.Text("loc_stanox"), roster), planned.Value);
        if (row >= 0)
        {
            harvest.Report(
                Events.Of(row, kind),
                time,
                roster.Platform(roster.Day.Rows[row].Station, body.Text("platform")),
                foreseen: true);
        }

        return row >= 0 ? roster.Day.Rows[row].Train : -1;
    }

    // A cancellation and a reinstatement hold from a location on, and a new origin cancels all before it.
    private int Alter(string type, string id, JsonElement body, long leaves, Harvest harvest)
    {
        var roster = harvest.Roster;
        int row = roster.Nearest(activations.Candidates(id, roster), places.Stations(body.Text("loc_stanox"), roster), leaves);
        int train = row >= 0 ? roster.Day.Rows[row].Train : activations.Scheduled(id, roster);
        if (type != NewOrigin)
            activations.SetCancelled(id, type == Cancellation, IsPlanned(body) && train >= 0 ? roster.Day.Runs[train] : null);
        if (train < 0)
            return -1;

        // A location that the railway lacks is placed by its time.
        var rows = roster.RowsOf(train).ToList();
        Tell(type, train, row >= 0 ? row : rows.FirstOrDefault(call => roster.Due(call) >= leaves - Rounding, rows[^1]), harvest);
        return train;
    }
}
