using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>
/// Why a plan asks for each step. A wait has the constraint that binds it, and a change has what stands in the
/// timetable's way.
/// </summary>
public sealed class Reasons(Day day, WaitLog waits)
{
    public Causes Causes { get; } = new(day, waits);

    public CrewBoard Crews => Causes.Crews.Board;

    private CutReasons Cuts => field ??= new(day, Causes.Obstacles, Causes.Crews);

    private BlockingTimes Blocking => field ??= new(day);

    private ILookup<TrackPlace, BlockingTime> TimesByPlace => field ??= Blocking.All().ToLookup(time => time.Place);

    /// <summary>
    /// The scenario's pins, each with what it asks of a train. A line's pattern is there once for each of those.
    /// </summary>
    private List<(Pin Whole, Pin Part)> Pins =>
        field ??= [.. day.Scenario.Pins.SelectMany(pin => pin.ForEachTrain(day.Railway), (pin, part) => (pin, part))];

    public string Of(ActionLine step) => PinBehind(step) is { } pin ? ForPin(pin, step) : step.Kind switch
    {
        ActionKind.Turn => Cuts.ForTurn(step.Row, step.Other),
        ActionKind.Cancellation => Cuts.ForCancellation(step.Row, step.Other),
        ActionKind.Shunt => Cuts.ForShunt(step.Row),
        ActionKind.Platform => ForPlatform(step.Row),
        ActionKind.Track => ForTrack(step.Row),
        ActionKind.Route => ForRoute(step.Row),
        ActionKind.EmptyRun => Cuts.ForEmptyRun(step.Row)
            ?? $"the unit is of more use at {day.NameAt(step.Other)} than at {day.NameAt(step.Row)}",
        ActionKind.Diversion => ForDiversion(step.Row, step.Other),
        ActionKind.AddedStop => ForAddedStop(step),
        ActionKind.Uncoupling => ForUncoupling(step.Row, step.Other),
        ActionKind.Order => ForOrder(step.Row, step.Other),
        ActionKind.SkippedStop =>
            $"it wins back time: it arrives {Duration(day.LateIn(day.ArrivalRow(step.Row)))} late",
        ActionKind.Resumption =>
            Cuts.Trouble(step.Row, step.Row.Next) ?? "it is among the first trains after the expected end",
        ActionKind.Hold => Causes.Waiting(Events.Departure(step.Row)),
        ActionKind.OpenLineHold => Causes.Waiting(Events.Arrival(step.Row.Next)),
        _ => Causes.Summarise(Events.Arrival(step.Row)),
    };

    /// <summary>Why a duty is changed. It may name other duties, so it is for controllers only.</summary>
    public string Of(CrewDuty duty) => new DutyReasons(day, Causes).Of(duty);

    private string Train(CallIndex row) => day.NumberAt(row);

    private Pin? PinBehind(ActionLine step)
    {
        var station = day.StationOf(step.Row).Id;
        var other = step.Other.IsNone ? null : day.IdAt(step.Other);
        return Pins.Find(pin => Asks(pin.Part)).Whole;

        bool Asks(Pin pin) => (step.Kind, pin.Decision, pin.Forbidden) switch
        {
            (ActionKind.Turn, Turn turn, false) => turn == new Turn(station, step.Train, other!),
            (ActionKind.Turn, Cancellation cut, false) =>
                !day.Scenario.Pins.Contains(pin) && cut.Train == step.Train && cut.From == station,
            (ActionKind.Cancellation, Cancellation cut, false) =>
                cut.Train == step.Train && cut.Legs(day.Railway).Any(leg => leg >= step.Row && leg < step.Other),
            (ActionKind.Shunt, Shunt shunt, false) => (shunt.Train, shunt.Station) == (step.Train, station),
            (ActionKind.Platform, PlatformUse use, _) => (use.Train, use.Station) == (step.Train, station)
                && (!pin.Forbidden || use.Platform == day.Rows[step.Row].Call.Platform),
            (ActionKind.Track, TrackUse use, _) => (use.Train, use.Station) == (step.Train, station),
            (ActionKind.Order, DepartureOrder order, _) =>
                order == (pin.Forbidden
                    ? new(station, other!, step.Train)
                    : new DepartureOrder(station, step.Train, other!)),
            (ActionKind.SkippedStop, SkippedStop stop, false) => stop == new SkippedStop(step.Train, station),
            (ActionKind.Diversion, Diversion way, false) =>
                way == Diversion.Of(day.TrainOf(day.DepartureRow(step.Row))),
            (ActionKind.EmptyRun, EmptyMove move, false) => move.Concerns(day.TrainOf(step.Row)),
            (ActionKind.AddedStop, AddedStop stop, false) => stop == new AddedStop(step.Train, station),
            (ActionKind.Uncoupling, RunningAlone portion, false) =>
                portion.Train == step.Train || portion.Train == other,
            _ => false,
        };
    }

    private string ForPin(Pin pin, ActionLine step) => $"it is pinned that {pin.Describe(day.Railway)}"
        + (step.Kind is ActionKind.Turn or ActionKind.Cancellation && Cuts.TroubleAhead(step.Row) is { } trouble
            ? $"; {trouble}"
            : "");

    private string ForDiversion(CallIndex from, CallIndex to)
    {
        if (Cuts.Trouble(from, to) is { } trouble)
            return $"{trouble}, and going round costs less than waiting or cutting the train";
        return day.Conditions.HasLeft(day.DepartureRow(from))
            ? "it has already left its own way"
            : "the plan costs less with it on this way than on its own";
    }

    private string ForAddedStop(ActionLine step)
    {
        var lost = day.Railway.Timetable.RowsAt(day.Rows[step.Row].Station)
            .Where(row => day.Rows[row] is { IsOptional: false, Call.Passes: false })
            .Where(row => !day.Serves(day.ArrivalRow(row)) && !day.Serves(day.DepartureRow(row)));
        return lost.OrderBy(row => Math.Abs(Due(row) - step.Time)).ToList() is [var nearest, ..]
            ? $"{Train(nearest)} was to stop here at {day.Clock.Minute(Due(nearest))}, and does not"
            : "the stop was added for a gap in the service that has gone";

        int Due(CallIndex row) => Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure);
    }

    private string ForUncoupling(CallIndex leg, CallIndex other)
    {
        if (day.IsReplaced(other))
            return $"{Train(other)} is diverted";
        if (day.IsCancelled(other) && day.CutAround(other) is var (from, to))
            return $"{Train(other)} is cancelled from {day.NameAt(from)}: {Cuts.ForCancellation(from, to)}";
        return day.ReadyAt(other) > day.Departure[leg]
            ? $"{Train(other)} is not ready to leave before {day.Clock.Minute(day.ReadyAt(other))},"
                + " and waiting for it would cost more than running apart"
            : "running apart costs less than keeping them together";
    }

    private string ForPlatform(CallIndex row)
    {
        var planned = day.Rows[row].Call.Platform;
        var gap = day.Scenario.Policy.PlatformGap;
        var link = day.LinkAt.GetValueOrDefault(row) is { Split: false } joined
            ? joined
            : new UnitLink(row, row, true, false, false);
        var partner = day.OtherHalf(row).Exists ? row : row == link.ArrivalRow ? link.DepartureRow : link.ArrivalRow;
        int start = day.Arrives(link.ArrivalRow) ? day.Arrival[link.ArrivalRow] : day.Departure[row];
        int end = Math.Max(start, day.Departure[link.DepartureRow]);
        if (day.Conditions.ClosedPlatforms.Find(
            closed => closed.Station == day.StationOf(row).Id && closed.Platform == planned
                && closed.End.Seconds > start && closed.Start.Seconds <= start) is { } closure)
        {
            return $"platform {planned} is closed until {day.Clock.Minute(closure.End.Seconds)}";
        }

        if (partner != row && day.Platform[row] == day.Rows[partner].Call.Platform)
        {
            return $"its unit {(day.Arrives(row) ? "leaves" : "comes")} as {Train(partner)},"
                + $" at platform {day.Platform[row]}";
        }

        if (!LeadsAlongDiversion(row, planned))
            return $"platform {planned} does not serve the way of its diversion";
        var rivals = day.StaysAt(day.Rows[row].Station).Where(stay => stay.Row != link.ArrivalRow
            && day.Platform[stay.Row] == planned && stay.Start < end + gap && stay.End + gap > start);
        return rivals.OrderBy(stay => stay.Start).ToList() is [var rival, ..]
            ? $"{Train(rival.Row)} has platform {planned} {HowLong(rival)}"
            : partner != row
                ? $"its unit turns between {Train(link.ArrivalRow)} and {Train(link.DepartureRow)} at one platform"
            : "the platform was chosen for a conflict that has gone, and changing it back gains too little";
    }

    private bool LeadsAlongDiversion(CallIndex row, string? id)
    {
        var platform = day.StationOf(row).FindPlatform(id ?? "");
        var arrival = day.ArrivalRow(row);
        var departure = day.DepartureRow(row);
        return !(day.Rows[arrival].IsDiversion && Lacks(platform?.From, arrival.Previous))
            && !(day.Rows[departure].IsDiversion && Lacks(platform?.To, departure.Next));

        bool Lacks(IReadOnlyList<string>? side, CallIndex neighbour) =>
            side?.Contains(day.StationOf(neighbour).Id) == false;
    }

    private string HowLong(UnitStay stay) =>
        stay.End == UnitStay.Forever ? "for the day" : $"until {day.Clock.Minute(stay.End)}";

    private string ForTrack(CallIndex leg)
    {
        int planned = day.Rows[leg].Track;
        int headway = day.Railway.Sections[day.Rows[leg].Section].Headway ?? day.Scenario.Policy.Headway;
        if (day.Conditions.DisruptionsOn(leg)?.OfType<Blockade>()
            .FirstOrDefault(one =>
                one.Closes(planned) && day.Conditions.Binds(one, leg, day.Departure[leg])) is { } blockade)
        {
            return $"track {planned} is closed until {day.Clock.Minute(blockade.End.Seconds)}";
        }

        var timetable = day.Railway.Timetable;
        var onSection = timetable.RowsAt(day.Rows[leg].Station).Concat(timetable.RowsAt(day.Rows[leg.Next].Station))
            .Where(other => day.Leaves(other) && day.Rows[other].Section == day.Rows[leg].Section);
        var rivals = onSection.Where(other => day.Track[other] == planned
            && day.Departure[other] < day.Arrival[leg.Next] + headway
            && day.Arrival[other.Next] + headway > day.Departure[leg]);
        return rivals.OrderBy(other => Math.Abs(day.Departure[other] - day.Departure[leg])).ToList() is [var rival, ..]
            ? $"{Train(rival)} is on track {planned} from {day.Clock.At(day.Departure[rival])} to"
                + $" {day.Clock.At(day.Arrival[rival.Next])}"
            : "the track was chosen for a conflict that has gone, and changing it back gains too little";
    }

    private string ForRoute(CallIndex row)
    {
        var met =
            from kind in (EventKind[])[EventKind.Arrival, EventKind.Departure]
            where day.NamedRoutes.ContainsKey(Events.Of(row, kind))
            let leg = kind == EventKind.Arrival ? row.Previous : row
            from usual in day.Railway.Network.Signalling
                .RoutesAt(day.Rows, row, kind, day.Platform[row], day.Track[leg]).Take(1)
            from own in Blocking.Of(
                leg, leg == row ? Blocking.Way(leg) with { Out = usual } : Blocking.Way(leg) with { In = usual })
            from other in TimesByPlace[own.Place]
            let rival = Events.RowOf(other.From.Event)
            where day.Rows[rival].Train != day.Rows[row].Train
                && Blocking.TimeOf(other.From) < Blocking.TimeOf(own.Until)
                && Blocking.TimeOf(own.From) < Blocking.TimeOf(other.Until)
            let until = day.Clock.At(Blocking.TimeOf(other.Until))
            select $"the usual route needs section {own.Place.Id}, which {Train(rival)} has until {until}";
        return met.FirstOrDefault()
            ?? "the route was chosen for a conflict that has gone, and changing it back gains too little";
    }

    private string ForOrder(CallIndex ahead, CallIndex behind) => day.ReadyAt(behind) > day.ReadyAt(ahead)
        ? $"{Train(behind)} is late, and not ready to leave before {day.Clock.Minute(day.ReadyAt(behind))}"
        : $"{Train(behind)} {Causes.Waiting(Events.Departure(behind))}";
}
