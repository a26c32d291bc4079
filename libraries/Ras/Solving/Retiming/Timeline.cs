using RailOps.Scheduling;
using static RailOps.Ras.Rows;

namespace RailOps.Ras;

/// <summary>
/// A draft on an event graph, with every event as early as it may be. Where an incident makes a dwell or a run take
/// longer for a time, the usual mode is closed then, and a slow one is always open.
/// </summary>
internal sealed class Timeline : IChoices
{
    /// <summary>The bits of a mode's tag that lie below the track.</summary>
    private const int StopBit = 1, SlowBit = 2, TrackShift = 2;

    /// <summary>
    /// The price of each second that a trip ends later than it might. It breaks the ties among trips that are punctual.
    /// </summary>
    private const int Haste = 2;

    private readonly LineResources _tracks;
    private readonly int _now;

    public Timeline(Incident incident, LineResources tracks, WorkingDay draft)
    {
        _tracks = tracks;
        _now = incident.Now;
        Rows = new(draft.Trips);
        var timeCosts = draft.Trips.Select(trip => new TimeCost(
            int.MaxValue,
            [new(trip.Course.Calls[trip.Last].Arrival + Terms.Late, Terms.OfDelay(Terms.Late), Terms.SecondLate)], 0));
        Graph = new(2 * Rows.Count, Rows.Fine(draft.Trips.Length), tracks.Resources, Row.LatestTime)
        {
            TimeCosts = [TimeCost.Free, .. timeCosts],
        };
    }

    public Rows Rows { get; }

    public EventGraph Graph { get; }

    public int TimeOf(int id) => Graph.EventAt(id).Time;

    public bool Stops(int row) => (Graph.ActivityAt(Stay(row)).Mode.Tag & StopBit) != 0;

    /// <summary>The trip that the set of this one works next, or -1.</summary>
    public int After(int trip) =>
        Graph.ActivityAt(Onward(Rows.Last(trip))).To is >= 0 and int start ? Rows.TripOf(Of(start)) : -1;

    public int Before(int trip) =>
        Graph.EventAt(Arrival(Rows.First(trip))).Before is >= 0 and int turn ? Rows.TripOf(Of(turn)) : -1;

    public bool IsCharged(int trip) => Rows.Trips[trip].Course is { CarriesPassengers: true, IsOver: false };

    /// <summary>The times in which an incident slows the activity down.</summary>
    public List<Band> WindowsOf(int activity) =>
        Rows.IsLast(Of(activity)) || (activity == Stay(Of(activity)) && Rows.IsFirst(Of(activity))) ? []
        : activity == Stay(Of(activity)) ? Rows.CallAt(Of(activity)).Node.LongDwells
        : Rows.CallAt(Of(activity)).Onward!.SlowRuns;

    public bool IsSlow(int activity) => (Graph.ActivityAt(activity).Mode.Tag & SlowBit) != 0;

    /// <summary>Loads the graph. Returns false if the sets' links cannot be timed.</summary>
    public bool Load()
    {
        Graph.BeginLoad();
        var tripOf = Rows.Trips.Index().ToDictionary(one => one.Item.Course, one => one.Index);
        for (int row = 0; row < Rows.Count; row++)
            LoadEvents(row);
        for (int row = 0; row < Rows.Count; row++)
        {
            var halt = Rows.HaltAt(row);
            bool next = !Rows.IsLast(row) && Rows.HaltAt(row + 1).Stops;
            int track = Array.IndexOf(_tracks.At(Rows.CallAt(row).Node), halt.Track);
            Graph.SetActivity(Stay(row), StayOf(row, track, halt.Stops, next, halt.Arrival));
            if (!Rows.IsLast(row))
                Graph.SetActivity(Onward(row), LegOf(row, halt.Stops, next, halt.Departure));
        }

        foreach (var (index, trip) in Rows.Trips.Index())
        {
            Join(index, trip.Next is null ? -1 : tripOf[trip.Next]);
            Reprice(index, id => Graph.EventAt(id).GuideTime);
        }

        return Graph.EndLoad();
    }

    /// <param name="times">By event, in place of the graph's.</param>
    public WorkingDay Snapshot(int[]? times = null) => new([.. Rows.Trips.Select((trip, index) => trip with
    {
        Next = After(index) < 0 ? null : Rows.Trips[After(index)].Course,
        Halts =
        [
            .. from row in Enumerable.Range(Rows.First(index), trip.Halts.Length)
               select new TripCall(
                   times?[ComingOf(row)] ?? TimeOf(ComingOf(row)),
                   times?[LeavingOf(row)] ?? TimeOf(LeavingOf(row)),
                   _tracks.At(Rows.CallAt(row).Node)[TrackOf(row)],
                   Stops(row)),
        ],
    })]);

    /// <summary>
    /// Has the set of one trip work another next, or none for -1. Nothing else may lead to that trip.
    /// </summary>
    public bool Join(int trip, int next)
    {
        var row = Rows.Last(trip);
        var from = Rows.Trips[trip];
        if (next < 0)
            return Graph.SetActivity(Onward(row), Activity.Absent);
        var to = Rows.Trips[next];
        var node = Rows.CallAt(row).Node;
        int track = from.HoldsTrack && !IsLongPast(Rows.First(next)) ? _tracks.Standing(node, TrackOf(row)) : -1;
        int seconds = to.Course.HasLeft ? 0 : Terms.Turn(from.Course.Direction, to.Course.Direction, node);
        var turn = Activity.Absent with
        {
            From = LeavingOf(row),
            To = Arrival(Rows.First(next)),
            Begun = from.Course.IsOver,
        };
        return Graph.SetActivity(
            Onward(row), turn with { Mode = new(track, seconds, 0, 0, 0), Ended = to.Course.HasLeft, Owner = next });
    }

    /// <summary>
    /// Makes or skips a stop. That changes the runs on either side, and the headways at the node before.
    /// </summary>
    public bool SetStop(int row, bool stops)
    {
        bool before = Stops(row - 1);
        bool after = Stops(row + 1);
        if (!(Graph.SetEvent(Arrival(row), EarliestArrival(row, stops), 0)
            && Graph.SetActivity(
                Stay(row - 1), StayOf(row - 1, TrackOf(row - 1), before, stops, TimeOf(Arrival(row - 1))))
            && Graph.SetActivity(Onward(row - 1), LegOf(row - 1, before, stops, TimeOf(Departure(row - 1))))
            && Graph.SetActivity(Stay(row), StayOf(row, TrackOf(row), stops, after, TimeOf(Arrival(row))))
            && Graph.SetActivity(Onward(row), LegOf(row, stops, after, TimeOf(Departure(row))))))
        {
            return false;
        }

        Reprice(Rows.TripOf(row), TimeOf);
        return true;
    }

    public void ListModes(int activity, ReusableList<Mode> modes)
    {
        modes.Count = 0;
        ref readonly var present = ref Graph.ActivityAt(activity);
        int row = Of(activity);
        if (!present.Flexible)
        {
            modes.Add(present.Mode);
            return;
        }

        foreach (bool slow in present.Restricted ? (ReadOnlySpan<bool>)[false, true] : [false])
        {
            bool stops = Stops(row);
            bool next = !Rows.IsLast(row) && Stops(row + 1);
            modes.Add(activity == Stay(row)
                ? StayMode(row, TrackOf(row), stops, next, slow)
                : LegMode(row, stops, next, slow));
            if (activity != Stay(row) || !MayChangeTrack(row))
                continue;
            foreach (var (direction, name) in Rows.CallAt(row).Node.Tracks)
            {
                int track = Array.IndexOf(_tracks.At(Rows.CallAt(row).Node), name);
                if (direction == Rows.CourseAt(row).Direction && track != TrackOf(row))
                    modes.Add(StayMode(row, track, stops, next, slow));
            }
        }
    }

    public bool Take(int activity, in Mode mode) => Graph.SetMode(activity, mode);

    public int OpenFrom(int activity, in Mode mode)
    {
        int start = Graph.StartOf(Graph.ActivityAt(activity));
        while ((mode.Tag & SlowBit) == 0
            && WindowsOf(activity).FindIndex(window => window.Covers(start)) is >= 0 and int closed)
        {
            start = WindowsOf(activity)[closed].Until + 1;
        }

        return start;
    }

    public bool Approves() => true;

    private int TrackOf(int row) => Graph.ActivityAt(Stay(row)).Mode.Tag >> TrackShift;

    // A train that waits for an incident to end where it is to pass does so on the way there.
    private int ComingOf(int row) => Stops(row) ? Arrival(row) : Departure(row);

    // A set that holds its track has no stay there but its turn, which must begin as it arrives.
    private int LeavingOf(int row) =>
        Rows.IsLast(row) && !Rows.Trips[Rows.TripOf(row)].End.IsDepot ? Arrival(row) : Departure(row);

    private bool IsLongPast(int row) => Rows.Departed(row) < _now - _tracks.Longest;

    // Where a set holds its track between two trips, both would have to change.
    private bool MayChangeTrack(int row) => Rows.CallAt(row).Arrived is null
        && Rows.CallAt(row).Node.Tracks.Count(track => track.Direction == Rows.CourseAt(row).Direction) > 1
        && (Rows.CallAt(row).Node.IsDepot || !(Rows.IsFirst(row) || Rows.IsLast(row)));

    private int EarliestArrival(int row, bool stops) => Rows.Arrived(row) ?? (Rows.IsFirst(row)
        ? Terms.Soonest(Rows.CourseAt(row), Rows.Trips[Rows.TripOf(row)].First, _now)
        : Math.Max(_now, (stops ? Rows.CallAt(row).Arrival : Rows.CallAt(row).Departure) - Terms.Early));

    private void LoadEvents(int row)
    {
        var call = Rows.CallAt(row);
        var halt = Rows.HaltAt(row);
        var trip = Rows.TripOf(row);
        int arrival = EarliestArrival(row, halt.Stops);
        bool ends = Rows.IsLast(row) && call.Arrived is null;
        Graph.Declare(Arrival(row), ends ? arrival : call.Arrival, 0, isFixed: Rows.Arrived(row) is not null);
        Graph.Declare(Departure(row), call.Departure, 0, isFixed: Rows.Departed(row) is not null);
        Graph.SetEvent(Arrival(row), arrival, ends ? Haste : 0, ends && IsCharged(trip) ? trip + 1 : 0);
        Graph.SetEvent(
            Departure(row), Rows.Departed(row) ?? (ends ? arrival : Math.Max(_now, call.Departure - Terms.Early)), 0);
        Graph.SetGuideTime(Arrival(row), halt.Arrival);
        Graph.SetGuideTime(Departure(row), halt.Departure);
    }

    private void Reprice(int trip, Func<int, int> timeOf)
    {
        var course = Rows.Trips[trip].Course;
        var first = Rows.Trips[trip].First;
        var last = Rows.Trips[trip].Last;
        var skipped = Rows.Between(trip).Where(row => Rows.MaySkip(row) && !Stops(row))
            .Select(row => Terms.Worth(course, Rows.CallAt(row), timeOf(Arrival(row))));
        long price = IsCharged(trip) ? Terms.OfSkips(skipped.Concat(Terms.CutOff(course, first, last))) : 0;
        Graph.SetActivity(Rows.Fine(trip), Activity.Absent with { Cost = price });
    }

    private Activity StayOf(int row, int track, bool stops, bool next, int start)
    {
        var (slow, restricted) = stops ? Exposure(Stay(row), Arrival(row), start) : default;
        return Activity.Absent with
        {
            From = LeavingOf(row) == Arrival(row) ? -1 : Arrival(row),
            To = LeavingOf(row) == Arrival(row) ? -1 : Departure(row),
            Mode = StayMode(row, track, stops, next, slow),
            Owner = Rows.IsFirst(row) ? Rows.TripOf(row) : -1,
            Begun = Rows.Arrived(row) is not null,
            Ended = Rows.Departed(row) is not null,
            Restricted = restricted,
            Flexible = restricted || MayChangeTrack(row),
        };
    }

    private Activity LegOf(int row, bool stops, bool next, int start)
    {
        var (slow, restricted) = Exposure(Onward(row), Departure(row), start);
        return Activity.Absent with
        {
            From = Departure(row),
            To = Arrival(row + 1),
            Mode = LegMode(row, stops, next, slow),
            Direction = 1,
            Begun = Rows.Departed(row) is not null,
            Ended = Rows.Arrived(row + 1) is not null,
            Restricted = restricted,
            Flexible = restricted,
        };
    }

    private (bool Slow, bool Restricted) Exposure(int activity, int from, int start)
    {
        if (WindowsOf(activity) is not [_, ..] windows)
            return default;
        var earliest = Graph.EventAt(from).Earliest;
        var isFixed = Graph.EventAt(from).Fixed;
        start = isFixed ? earliest : Math.Max(earliest, start);
        return (windows.Exists(window => window.Covers(start)), !isFixed
            && windows.Exists(window => window.Until >= earliest));
    }

    private Mode StayMode(int row, int track, bool stops, bool next, bool slow)
    {
        var call = Rows.CallAt(row);
        var trip = Rows.TripOf(row);
        int resource = IsLongPast(row) ? -1
            : !Rows.IsLast(row) ? _tracks.Leaving(call.Onward!, track, LineLink.Manner(stops, next))
            : Rows.Trips[trip].End.IsDepot ? _tracks.Standing(call.Node, track)
            : -1;
        int usual = stops && !Rows.IsFirst(row) && !Rows.IsLast(row) ? Math.Max(Terms.Dwell, call.HeldFor) : 0;
        int tag = (track << TrackShift) + (stops ? StopBit : 0);
        long cost = _tracks.At(call.Node)[track] == call.Track ? 0 : Terms.Pound;
        return Slowed(
            Stay(row), new(resource, call.Departed is null ? usual : 0, 0, tag, cost), slow && call.Departed is null);
    }

    private Mode LegMode(int row, bool stops, bool next, bool slow)
    {
        var link = Rows.CallAt(row).Onward!;
        return Rows.Arrived(row + 1) is not null
            ? new(-1, 0, 0, 0, 0)
            : Slowed(Onward(row), new(_tracks.Running(link), link.Runs[LineLink.Manner(stops, next)], 0, 0, 0), slow);
    }

    private Mode Slowed(int activity, Mode usual, bool slow) => !slow ? usual : usual with
    {
        Duration = Math.Max(usual.Duration, WindowsOf(activity).Max(window => window.Value)),
        Tag = usual.Tag + SlowBit,
        Detour = 1,
    };
}
