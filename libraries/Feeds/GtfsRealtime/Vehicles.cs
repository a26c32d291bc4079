using RailOps.Contracts;
using RailOps.Model;
using Status = RailOps.Feeds.GtfsRealtime.VehiclePosition.Types.Status;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>
/// Vehicle positions. A train that is seen to come to a stop, or to have left it, has done so. Any other sighting only
/// gives a forecast for its next event.
/// </summary>
internal sealed class Vehicles
{
    /// <summary>
    /// How near a vehicle must be, in kilometres. A line winds, so it may stray from the straight by half its length as
    /// well.
    /// </summary>
    private const double AtStation = 0.15, OffTheLine = 1;

    private const int MostRemembered = 100_000;

    private readonly Dictionary<TrainRun, (int Call, bool Stands)> _last = [];

    public void Read(VehiclePosition vehicle, long now, FeedBatchBuilder builder)
    {
        var trainLookup = builder.TrainLookup;
        var journey = TripNames.OfVehicle(vehicle.Trip, builder.TrainLookup);
        long time = vehicle.Timestamp > 0 ? Math.Min(now, Payload.PosixSeconds((long)vehicle.Timestamp)) : now;
        var search = new TrainSearch(trainLookup, journey, time);
        if (search.IsOtherTraffic || search.IsOffTheRails || journey.Cancelled)
        {
            builder.Ignored();
            return;
        }

        var listing = search.Find();
        if (listing is null || Locate(vehicle, listing, time, trainLookup) is not var (row, left))
        {
            builder.Unmatched(listing is null ? $"there is no {journey}" : $"{journey} is not on its way");
            return;
        }

        var train = listing.Train;
        if (_last.Count > MostRemembered)
            _last.Clear();
        var day = trainLookup.Day;
        var stands = left == 0;
        (int Call, bool Stands)? before = _last.TryGetValue(day.Runs[train], out var known) ? known : null;
        _last[day.Runs[train]] = (day.CallOf(row), stands);
        builder.Matched(train);

        var previous = row - day.CallOf(row) + before.GetValueOrDefault().Call;
        if (before is { Stands: true } && previous < row && !stands)
            builder.Report(Events.Departure(previous), time, "");
        else if (before is { Stands: false } && previous <= row && stands && !day.Rows[row].IsFirst)
            builder.Report(Events.Arrival(row), time, "");
        if (left is not null || before?.Call != day.CallOf(row))
            builder.Update(train, new TrainUpdate { Calls = { Forecast(trainLookup, row, left ?? 0.5, time) } });
    }

    private static CallUpdate Forecast(TrainLookup trainLookup, CallIndex row, double left, long time)
    {
        var planned = trainLookup.Day.Rows[row];
        var call = new CallUpdate
        {
            Station = planned.Call.Station,
            Visit = trainLookup.Day.Railway.Timetable.VisitOf(row, EventKind.Departure),
        };
        if (planned.IsFirst || (left == 0 && !planned.IsLast))
        {
            call.Departure = new() { Seconds = Math.Max(time + 30, trainLookup.Due(row)) };
        }
        else
        {
            call.Arrival = new()
            {
                Seconds = time + (long)Math.Round(
                    left * (planned.Arrival - trainLookup.Day.Rows[row.Previous].Departure)),
            };
        }

        return call;
    }

    // This finds the row that the vehicle stands at or runs to, and the share of that leg that is left. The share is 0
    // if it stands, and null if it is unknown.
    private static (CallIndex Row, double? Left)? Locate(
        VehiclePosition vehicle, Listing listing, long time, TrainLookup trainLookup)
    {
        var named = new JourneyCall(vehicle.StopId == "" ? null : vehicle.StopId)
        {
            Sequence = vehicle.HasCurrentStopSequence ? (int)vehicle.CurrentStopSequence : null,
            Arrival = new(time),
        };
        var rows = trainLookup.Day.Rows;
        var legs = trainLookup.RowsOf(listing.Train).Skip(1).ToList();
        if (Alignment.Of(trainLookup, listing, [named], _ => { }) is not [var (next, _)])
            return Project(vehicle.Position, legs, time, trainLookup);
        if (vehicle.CurrentStatus == Status.StoppedAt || rows[next].IsFirst)
            return (next, 0);
        legs = [.. legs.Where(row => row <= next).Reverse().TakeWhile(row => row == next || rows[row].Call.Passes)];
        return Project(vehicle.Position, legs, time, trainLookup) is var (row, left)
                ? (CallIndex.Max(row, legs[^1]), Math.Max(0.01, row < legs[^1] ? 1 : left ?? 0))
            : vehicle.CurrentStatus == Status.IncomingAt ? (next, 0.1)
            : (legs[^1], null);
    }

    private static (CallIndex Row, double? Left)? Project(
        Position? position, List<CallIndex> arrivals, long time, TrainLookup trainLookup)
    {
        if (position is null or { Latitude: 0, Longitude: 0 })
            return null;
        var rows = trainLookup.Day.Rows;
        var stations = trainLookup.Day.Railway.Stations;
        var here = new Station("") { Latitude = position.Latitude, Longitude = position.Longitude };
        (CallIndex Row, double? Left)? best = null;
        double least = double.MaxValue;
        foreach (var row in arrivals)
        {
            Station from = stations[rows[row.Previous].Station];
            Station to = stations[rows[row].Station];
            if (Geography.Offset(from, to) is not var (east, north) || Geography.Offset(from, here) is not var (x, y))
                continue;
            double length = Math.Max(0.001, double.Hypot(east, north));
            double done = Math.Clamp(((x * east) + (y * north)) / (length * length), 0, 1);
            double off = double.Hypot(x - (done * east), y - (done * north));

            // Time only tells apart the legs of a train that covers the same ground twice.
            double score = off + (Math.Abs(trainLookup.Due(row) - time) / 36_000.0);
            if (off > OffTheLine + (length / 2) || score >= least)
                continue;
            least = score;
            best = done * length < AtStation
                ? (row.Previous, 0)
                : (row, (1 - done) * length < AtStation ? 0 : 1 - done);
        }

        return best;
    }
}
