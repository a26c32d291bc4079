namespace RailOps.Model;

// This part of the type says whether the day keeps to a fixed or forbidden decision. The decision must fit the railway.
public sealed partial class Day
{
    private HashSet<CallIndex> LegsCancelledByPins => field ??=
    [
        .. Scenario.Pins.SelectMany(pin => pin.ForEachTrain(Railway)).Where(pin => !pin.Forbidden)
            .Select(pin => pin.Decision).OfType<Cancellation>().SelectMany(cut => cut.Legs(Railway)),
    ];

    public bool Keeps(Pin pin) => pin.Forbidden ? Avoids(pin.Decision) : Holds(pin.Decision);

    /// <summary>Whether the day does what fixing the decision asks.</summary>
    public bool Holds(Decision decision) => decision switch
    {
        Cancellation cancellation => !cancellation.Legs(Railway).Any(leg => Leaves(leg) || IsToBeReplaced(leg)),
        Turn turn => _links.Exists(link => IsMeant(turn, link.ArrivalRow, link.DepartureRow)),
        Shunt shunt =>
            _shunts.Exists(move => move.Direction == shunt.Direction && IsCall(move.Row, shunt.Train, shunt.Station)),
        UntrackedUnit unit => _untracked.Contains(unit),
        PlatformUse use => UsesPlatform(use) != false,
        TrackUse use => UsesTrack(use) != false,
        DepartureOrder order => LeavesFirst(order) != false,
        HeldConnection connection => Connects(connection),
        Turning turning => _links.Exists(link => link is { Planned: false, Committed: false }
            && Rows[link.ArrivalRow].Call.Station == turning.Station && turning.Concerns(OwnTrainOf(link.ArrivalRow))),
        SkippedStop stop => Skip[RowOf(stop.Train, stop.Station)],
        Diversion diversion => diversion.PathOn(Railway) is { Exists: true } path && PathsInUse.Contains(path),
        Diverting any => PathsInUse.Exists(path => Railway.Trains[path].Replaces is { } replaced
            && any.Concerns(Railway.FindTrain(replaced.Train)!) && !HasSetOut(path)),
        EmptyMove move => EmptyRunsOf(move).Any(run => Railway.Trains[run].Stock == move.Stock
            && Departure[Railway.Timetable.FirstRow(run)] >= move.NotBefore.Seconds),
        AddedStop stop => RowOf(stop.Train, stop.Station) is var row
            && (AddedStops.Contains(row) || !Arrives(row) || !Leaves(row) || Conditions.HasArrived(row)),
        RunningAlone portion => OpenPairs(portion).All(pair => !RunTogether(pair.Leg, pair.Other)),
        LinePattern pattern => pattern.Members(Railway).All(Keeps),
        _ => throw new ArgumentOutOfRangeException(nameof(decision)),
    };

    /// <summary>Whether the day does what forbidding the decision asks.</summary>
    public bool Avoids(Decision decision) => decision switch
    {
        Cancellation cancellation => cancellation.Legs(Railway).All(leg => Leaves(leg) || IsReplaced(leg)),
        Diversion diversion => !Holds(diversion) || HasSetOut(diversion.PathOn(Railway)),
        EmptyMove move => EmptyRunsOf(move).All(HasSetOut),
        AddedStop stop => RowOf(stop.Train, stop.Station) is var row
            && (!AddedStops.Contains(row) || Conditions.HasArrived(row)),
        RunningAlone portion => OpenPairs(portion).All(pair => RunTogether(pair.Leg, pair.Other)),
        PlatformUse use => UsesPlatform(use) != true,
        TrackUse use => UsesTrack(use) != true,
        DepartureOrder order => LeavesFirst(order) != true,
        _ => !Holds(decision),
    };

    /// <summary>Whether the platform is used, or null if the station is on a way that the train does not go.</summary>
    private bool? UsesPlatform(PlatformUse use) => RowOf(use.Train, use.Station) is { Exists: true } row
        ? (Arrives(row) || Leaves(row)) && Platform[row] == use.Platform
        : null;

    /// <summary>Whether the track is used, or null if the station is on a way that the train does not go.</summary>
    private bool? UsesTrack(TrackUse use) => RowOf(use.Train, use.Station, EventKind.Departure) is { Exists: true } row
        ? Leaves(row) && Track[row] == use.Track
        : null;

    /// <summary>
    /// Whether the order is kept, or null unless both trains leave. Neither of two that leave in the same second is
    /// first.
    /// </summary>
    private bool? LeavesFirst(DepartureOrder order)
    {
        var first = RowOf(order.First, order.Station, EventKind.Departure);
        var second = RowOf(order.Second, order.Station, EventKind.Departure);
        bool bothLeave = first.Exists && second.Exists && Leaves(first) && Leaves(second);
        return bothLeave ? Departure[first] < Departure[second] : null;
    }

    private bool HasSetOut(TrainIndex path) => Conditions.HasLeft(Railway.Timetable.FirstRow(path));

    // Whoever cancels a train does not mean it to go by another line, but cannot call it back from there.
    private bool IsToBeReplaced(CallIndex leg) => IsReplaced(leg) && !HasSetOut(DiversionOf(Rows[leg].Train));

    private IEnumerable<TrainIndex> EmptyRunsOf(EmptyMove move) =>
        PathsInUse.Where(path => move.Concerns(Railway.Trains[path]));

    // These are the portion's coupled legs that both it and another have yet to run.
    private IEnumerable<(CallIndex Leg, CallIndex Other)> OpenPairs(RunningAlone portion) =>
        from leg in portion.Legs(Railway)
        let formation = Railway.Timetable.Formations.Of(leg)
        where Leaves(leg) && !formation.Any(Conditions.HasLeft)
        from other in formation
        where other != leg && Leaves(other)
        select (leg, other);

    // A pattern comes too late for a train that has left, by whatever way, or whose cancellation is final.
    private bool IsLetOff(PatternMember member)
    {
        var train = Rows[member.From].Train;
        var near = Rows[member.From].IsFirst ? member.From : member.From.Previous;
        return Conditions.HasLeft(member.From)
            || (DiversionOf(train) is { Exists: true } path && HasSetOut(path) && !IsAheadOf(path, member))
            || Scenario.Committed.OfType<Cancellation>().Where(cut => cut.Train == Railway.Trains[train].Id)
                .SelectMany(cut => cut.Legs(Railway)).Any(leg => leg == near || leg == member.From);
    }

    // A diverted train still has the rest of its own way ahead of it, but no second diversion.
    private bool IsAheadOf(TrainIndex diversion, PatternMember member) =>
        member.From >= Railway.Timetable.ReplacedBy(diversion).To && !member.Pins.Any(pin => pin.Decision is Diversion);

    private bool Keeps(PatternMember member) => IsLetOff(member) || member.Pins.All(pin => Keeps(pin) || pin switch
    {
        { Decision: Cancellation, Forbidden: false } => false,
        { Decision: Diversion } => LegsCancelledByPins.Overlaps([member.From.Previous, member.From]),
        _ => LegsCancelledByPins.Contains(member.From.Previous) || Conditions.HasArrived(member.From),
    });

    private bool Connects(HeldConnection connection)
    {
        var from = RowOf(connection.From, connection.Station, EventKind.Arrival);
        var to = RowOf(connection.To, connection.Station, EventKind.Departure);
        return from.IsNone || to.IsNone || !Arrives(from) || !Leaves(to)
            || Departure[to] >= Arrival[from] + connection.Seconds;
    }

    private bool IsMeant(Turn turn, CallIndex arrival, CallIndex departure) =>
        IsCall(arrival, turn.From, turn.Station) && IsCall(departure, turn.To, turn.Station);

    private bool IsCall(CallIndex row, string train, string station) =>
        Rows[row].Call.Station == station && (TrainOf(row).Id == train || OwnTrainOf(row).Id == train);

    private Train OwnTrainOf(CallIndex row) => TrainOf(Railway.Timetable.Original(row));

    // Where the train goes on to its diversion or comes back from it, that makes the event. At a station off its own
    // way there is a row only if its diversion takes it there.
    private CallIndex RowOf(string train, string station, EventKind? having = null)
    {
        var row = Railway.Timetable.FindRow(train, station, having);
        if (row.IsNone)
            return RowOnDiversion(train, station, having);
        if (having is { } kind)
            return RowMaking(row, kind);
        return Arrives(row) || Leaves(row) ? row : RowMaking(RowMaking(row, EventKind.Arrival), EventKind.Departure);
    }

    private CallIndex RowOnDiversion(string train, string station, EventKind? having) =>
        WayOf(Railway.Timetable.Find(train, "decision"))
            .Where(row => Rows[row].IsDiversion && Rows[row].Call.Station == station)
            .FirstOrDefault(row => having == EventKind.Departure ? Leaves(row) : Arrives(row), CallIndex.None);
}
