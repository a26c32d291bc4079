using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Converts between a <see cref="Draft"/> and the <see cref="Plan"/> that says the same.</summary>
internal static class PlanConversion
{
    private const int NoTime = TimetableRow.NoTime;

    public static Plan ToPlan(this Draft draft, PreparedRailway railway)
    {
        List<PlannedTrain> trains = [];
        List<(int Time, Turn Turn)> turns = [];
        List<(int Time, Shunt Shunt)> shunts = [];
        for (var train = TrainIndex.First; train < railway.Railway.Trains.Count; train++)
        {
            if (!draft.Changes(train))
                continue;
            string id = railway.Railway.Trains[train].Id;
            var first = railway.Timetable.FirstRow(train);
            var calls = new PlannedCall[draft.CallsOf(train).Length];
            bool differs = false;
            for (var row = first; row < first + calls.Length; row++)
            {
                DraftCall call = draft[row];
                DraftCall planned = railway.Timetabled[row];
                string station = railway.StationOf(row).Id;
                calls[row - first] = new PlannedCall(station, TimeOf(call.Arrival), TimeOf(call.Departure))
                {
                    Platform = call.Platform == planned.Platform
                        ? null
                        : railway.Labels[railway.Rows[row].Station][call.Platform],
                    Track = call.Track == planned.Track ? null : call.Track,
                    Skip = call.Skip,
                    AddsStop = call.AddsStop,
                    RouteIn = call.RouteIn == 0 ? null : railway.StationOf(row).Routes[call.RouteIn - 1].Id,
                    RouteOut = call.RouteOut == 0 ? null : railway.StationOf(row).Routes[call.RouteOut - 1].Id,
                };
                differs |= call with { Link = planned.Link, RunsAlone = false } != planned;
                if (call.Link.Kind == LinkKind.Turn && call.Arrives && !NeedsNoEntry(railway, row, call.Link.Row))
                    turns.Add((call.Arrival, new Turn(station, id, railway.TrainOf(call.Link.Row).Id)));
                if (call.Link.Kind is LinkKind.Yard or LinkKind.Stable)
                    shunts.Add((Math.Max(call.Arrival, call.Departure), new Shunt(station, id, DirectionOf(call))));
            }

            if (differs)
                trains.Add(new PlannedTrain(id, calls));
        }

        return new Plan
        {
            Trains = trains,
            Turns = [.. turns.OrderBy(entry => entry.Time).Select(entry => entry.Turn)],
            Shunts = [.. shunts.OrderBy(entry => entry.Time).Select(entry => entry.Shunt)],
        };
    }

    /// <summary>The plan need not be valid. A call whose unit it does not account for gets no link.</summary>
    /// <exception cref="ModelException">It is not a plan for this railway.</exception>
    public static Draft ToDraft(this Plan plan, PreparedRailway railway, string place)
    {
        var draft = new Draft(railway);
        for (int t = 0; t < plan.Trains.Count; t++)
            EnterCalls(plan.Trains[t], draft, railway, $"{place}.trains[{t}]");

        HashSet<CallIndex> linked = [];
        foreach (var turn in plan.Turns)
        {
            var from = FreeEnd(turn.From, turn.Station, arrives: true);
            var to = FreeEnd(turn.To, turn.Station, arrives: false);
            draft[from] = draft[from] with { Link = Link.Turn(to) };
            draft[to] = draft[to] with { Link = Link.Turn(from) };
        }

        foreach (var shunt in plan.Shunts)
        {
            var row = FreeEnd(shunt.Train, shunt.Station, shunt.Event == EventKind.Arrival);
            draft[row] = draft[row] with { Link = shunt.Direction == ShuntDirection.Stable ? Link.Stable : Link.Yard };
        }

        foreach (var path in railway.NewPaths.Where(path => !railway.Railway.Trains[path].IsEmptyRun))
        {
            KeepUsualLink(railway.Timetable.FirstRow(path));
            KeepUsualLink(railway.Timetable.LastRow(path));
        }

        foreach (var leg in railway.Timetable.Formations.Legs.Where(leg => RunsAlone(draft, railway, leg)))
            draft[leg] = draft[leg] with { RunsAlone = true };

        // Only a call that has changed, or its partner in the timetable, can have lost the other end of its turn.
        var changed = draft.ChangedRows();
        foreach (var row in changed.Concat(
            changed.Select(row => railway.Timetabled[row].Link.Row).Where(row => row.Exists)))
        {
            if (draft[row].Link is { Kind: LinkKind.Turn } link && draft[link.Row].Link != Link.Turn(row))
                draft[row] = draft[row] with { Link = Link.None };
        }

        return draft;

        // The end of a diversion needs no entry to be linked to its train, or as that train is in the timetable.
        void KeepUsualLink(CallIndex end)
        {
            var link = railway.UsualLink(end);
            if (draft[end].Arrives == draft[end].Departs || linked.Contains(end))
                return;
            if (link.Kind == LinkKind.Turn)
            {
                var partner = StandIn(link.Row);
                if (draft[partner].Arrives != draft[end].Departs || draft[partner].Departs != draft[end].Arrives
                    || !linked.Add(partner))
                {
                    return;
                }

                link = Link.Turn(partner);
                draft[partner] = draft[partner] with { Link = Link.Turn(end) };
            }

            linked.Add(end);
            draft[end] = draft[end] with { Link = link };
        }

        // The other train of a turnaround may be diverted at that end too.
        CallIndex StandIn(CallIndex row) => railway.Rows[row].IsFirst || railway.Rows[row].IsLast
            ? railway.Timetable.DiversionsOf(railway.Rows[row].Train).SelectMany(railway.Timetable.CallsOf)
                .FirstOrDefault(
                    end => railway.Timetable.Original(end) == row && draft[end].Arrives != draft[end].Departs, row)
            : row;

        CallIndex FreeEnd(string id, string station, bool arrives)
        {
            var train = railway.Timetable.Find(id, place);
            for (var row = railway.Timetable.FirstRow(train); row <= railway.Timetable.LastRow(train); row++)
            {
                if (railway.StationOf(row).Id == station && draft[row].Arrives == arrives
                    && draft[row].Departs != arrives
                    && linked.Add(row))
                {
                    return row;
                }
            }

            throw new ModelException(
                place, $"train {id} has no free {(arrives ? "end" : "start")} at {railway.Railway.NameOf(station)}");
        }
    }

    private static bool NeedsNoEntry(PreparedRailway railway, CallIndex from, CallIndex to) => railway.IsJoin(from, to)
        || railway.Timetabled[railway.Timetable.Original(from)].Link == Link.Turn(railway.Timetable.Original(to));

    // Of portions that run apart, the first stands for the train and the others are alone.
    private static bool RunsAlone(Draft draft, PreparedRailway railway, CallIndex leg)
    {
        if (!draft[leg].Departs)
            return false;
        var first = railway.Timetable.Formations.Of(leg).First(other => draft[other].Departs);
        return (draft[leg].Departure, draft[leg.Next].Arrival, draft[leg].Track)
            != (draft[first].Departure, draft[first.Next].Arrival, draft[first].Track);
    }

    private static void EnterCalls(PlannedTrain train, Draft draft, PreparedRailway railway, string place)
    {
        var index = railway.Timetable.Find(train.Id, place);
        var first = railway.Timetable.FirstRow(index);
        if (!train.Calls.Select(call => call.Station)
            .SequenceEqual(railway.Railway.Trains[index].Calls.Select(call => call.Station)))
        {
            throw new ModelException(place, $"train {train.Id} does not have the timetable's calls");
        }

        for (int c = 0; c < train.Calls.Count; c++)
        {
            var call = train.Calls[c];
            var planned = railway.Timetabled[first + c];
            bool arrives = call.Arrival is not null;
            bool departs = call.Departure is not null;
            if (arrives != (c > 0 && train.Calls[c - 1].Departure is not null)
                || (departs && c == train.Calls.Count - 1))
            {
                throw new ModelException(place, $"a leg of train {train.Id} has only one of its two times");
            }

            int platform = call.Platform is null
                ? -1
                : Array.IndexOf(railway.Labels[railway.Rows[first + c].Station], call.Platform);
            draft[first + c] = new DraftCall(
                call.Arrival?.Seconds ?? NoTime,
                call.Departure?.Seconds ?? NoTime,
                platform >= 0 && (arrives || departs) ? platform : planned.Platform,
                departs ? call.Track ?? planned.Track : planned.Track,
                call.Skip,
                arrives && departs ? Link.Through
                    : arrives == planned.Arrives && departs == planned.Departs ? planned.Link : Link.None);
            draft[first + c] = draft[first + c] with
            {
                AddsStop = call.AddsStop && arrives && departs,
                RouteIn = TagOf(draft, railway, first + c, EventKind.Arrival, arrives ? call.RouteIn : null),
                RouteOut = TagOf(draft, railway, first + c, EventKind.Departure, departs ? call.RouteOut : null),
            };
        }
    }

    // The usual route is 0, and so is one that does not fit.
    private static short TagOf(Draft draft, PreparedRailway railway, CallIndex row, EventKind kind, string? id)
    {
        if (id is null)
            return 0;
        var platform = railway.Labels[railway.Rows[row].Station][draft[row].Platform];
        var track = draft[kind == EventKind.Arrival ? row.Previous : row].Track;
        var route = railway.Railway.Network.Signalling.RoutesAt(railway.Rows, row, kind, platform, track)
            .Skip(1)
            .FirstOrDefault(one => one.Id == id);
        return route is null ? default : (short)railway.Signalling!.TagOf(route);
    }

    private static ServiceTime? TimeOf(int seconds) => seconds == NoTime ? null : new ServiceTime(seconds);

    private static ShuntDirection DirectionOf(DraftCall call) =>
        call.Link.Kind == LinkKind.Stable ? ShuntDirection.Stable
            : call.Arrives ? ShuntDirection.ToYard : ShuntDirection.FromYard;
}
