using System.ComponentModel;

namespace RailOps.Model;

/// <summary>What a <see cref="LinePattern"/> asks of a line.</summary>
public enum LineAction
{
    /// <summary>
    /// Its trains end at the station, and are cancelled between there and <c>To</c> in both directions.
    /// </summary>
    Turn,

    /// <summary>Its trains are cancelled between the station and <c>To</c>, in both directions.</summary>
    Cancel,

    /// <summary>
    /// Every second train in each direction is cancelled: between the two stations if given, or else whole.
    /// </summary>
    EverySecond,

    /// <summary>Its trains go from the station through <c>Via</c> to <c>To</c>, and back the same way.</summary>
    Divert,

    /// <summary>Its trains stop at the station, where they were to pass.</summary>
    Call,
}

/// <summary>One train's part in a pattern.</summary>
/// <param name="From">The call whose departure puts it in the period. A train that has left there is let off.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record PatternMember(CallIndex From, IReadOnlyList<Pin> Pins);

/// <summary>
/// What the trains of a line do for a period, as a contingency plan says it. It concerns the trains that are
/// timetabled to leave for the place from <paramref name="Start"/> until before <paramref name="End"/>. It can only be
/// fixed.
/// </summary>
public sealed record LinePattern(string Line, LineAction Action, ServiceTime Start, ServiceTime End) : Decision
{
    public string? Station { get; init; }

    public string? To { get; init; }

    public IReadOnlyList<string> Via { get; init; } = [];

    /// <summary>For a turn: the platform that the trains arrive at. Null leaves it open.</summary>
    public string? Platform { get; init; }

    /// <summary>What it asks of each train.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<PatternMember> Members(Railway railway)
    {
        var rows = railway.Timetable.Rows;
        var passages = railway.Trains.Where(train => train.Line == Line && !train.IsOptional)
            .Select(train => PassageOf(train, railway.Timetable))
            .Where(passage => passage.From.Exists && IsDuring(rows[passage.From].Departure))
            .OrderBy(passage => rows[passage.From].Departure);
        var chosen = Action == LineAction.EverySecond
            ? passages.GroupBy(passage => rows[passage.From].Station).SelectMany(EverySecondOf)
            : passages;
        return chosen.Select(passage => new PatternMember(passage.From, PinsOf(passage.From, passage.To, railway)));

        IEnumerable<(CallIndex From, CallIndex To)> EverySecondOf(IEnumerable<(CallIndex From, CallIndex To)> oneWay) =>
            oneWay.GroupBy(passage => rows[passage.From].Departure).Where((_, place) => place % 2 == 1)
                .SelectMany(portions => portions);
    }

    /// <summary>Such as "line IC5 turns at Ash, and is cancelled from there to Cedar".</summary>
    public string Describe(Railway railway)
    {
        string station = railway.NameOf(Station ?? "");
        string to = railway.NameOf(To ?? "");
        string platform = Platform is null ? "" : $" on platform {Platform}";
        return $"line {Line} " + Action switch
        {
            LineAction.Turn => $"turns at {station}{platform}, and is cancelled from there to {to}",
            LineAction.Cancel => $"is cancelled between {station} and {to}",
            LineAction.EverySecond when Station is null => "runs every second train",
            LineAction.EverySecond => $"runs every second train between {station} and {to}",
            LineAction.Divert => $"is diverted between {station} and {to}{Pin.ByWayOf(Via, railway)}",
            _ => $"calls at {station}",
        };
    }

    public bool Equals(LinePattern? other) => other is not null && Via.SequenceEqual(other.Via)
        && (Line, Action, Start, End) == (other.Line, other.Action, other.Start, other.End)
        && (Station, To, Platform) == (other.Station, other.To, other.Platform);

    public override int GetHashCode() => HashCode.Combine(Line, Action, Start, Station);

    internal override void Validate(Railway railway, string place)
    {
        railway.RequireLine(Line, place);
        if (End <= Start)
            throw new ModelException($"{place}.end", "it must be after the start");
        RequireStations(railway, place);
        if (Platform is not null && Action != LineAction.Turn)
            throw new ModelException($"{place}.platform", "only a turn has a platform");
        if (Via.Count > 0 && Action != LineAction.Divert)
            throw new ModelException($"{place}.via", "only a diversion goes by other stations");
        if (Platform is not null)
            railway.FindStation(Station!)!.RequirePlatform(Platform, $"{place}.platform");
        var allDay = this with { Start = default, End = ServiceTime.MaxValue };
        if (Station is not null && !allDay.Members(railway).Any())
        {
            string what = Action == LineAction.Call
                ? $"passes {railway.NameOf(Station)} without stopping"
                : $"runs between {railway.NameOf(Station)} and {railway.NameOf(To!)}";
            throw new ModelException(place, $"no train of line {Line} {what}");
        }

        foreach (var pin in Members(railway).SelectMany(member => member.Pins))
            pin.Validate(railway, place);
    }

    private void RequireStations(Railway railway, string place)
    {
        if (Action == LineAction.EverySecond && Station is null && To is null)
            return;
        railway.Network.Find(Station ?? throw Missing("station"), $"{place}.station");
        if (Action == LineAction.Call && To is not null)
            throw new ModelException($"{place}.to", "a call has one station only");
        if (Action != LineAction.Call)
            railway.Network.Find(To ?? throw Missing("to"), $"{place}.to");

        ModelException Missing(string field) => new($"{place}.{field}", "it is missing");
    }

    private bool IsDuring(int time) => time >= Start.Seconds && time < End.Seconds;

    // The passage is the part of the train that the pattern is about. Its start is none if the train has no such part.
    private (CallIndex From, CallIndex To) PassageOf(Train train, Timetable timetable)
    {
        var index = timetable.Find(train.Id, "line");
        if (Station is null)
            return (timetable.FirstRow(index), timetable.LastRow(index));
        var here = timetable.FindRow(train.Id, Station);
        if (Action == LineAction.Call)
        {
            bool passes = here.Exists && timetable.Rows[here] is { Call.Passes: true, IsFirst: false, IsLast: false };
            return (passes ? here : CallIndex.None, here);
        }

        var there = timetable.FindRow(train.Id, To!);
        return (here == there ? CallIndex.None : CallIndex.Min(here, there), CallIndex.Max(here, there));
    }

    private List<Pin> PinsOf(CallIndex from, CallIndex to, Railway railway)
    {
        var rows = railway.Timetable.Rows;
        string train = railway.Trains[rows[from].Train].Id;
        bool isOutward = rows[from].Call.Station == Station;
        if (Action == LineAction.Call)
            return [new Pin(new AddedStop(train, Station!))];
        if (Action == LineAction.Divert)
        {
            string[] way = [Station!, .. Via, To!];
            return [new Pin(Diversion.Along(train, isOutward ? way : [.. Enumerable.Reverse(way)]))];
        }

        List<Pin> pins = [new Pin(Legs(from, to))];
        if (Action != LineAction.Turn || !isOutward || rows[from].IsFirst)
            return pins;
        pins.Add(new Pin(Legs(from.Previous, from), Forbidden: true));
        if (Platform is not null)
            pins.Add(new Pin(new PlatformUse(train, Station!, Platform)));
        return pins;

        Cancellation Legs(CallIndex first, CallIndex last) =>
            new(train, rows[first].Call.Station, rows[last].Call.Station)
            {
                Visit = railway.Timetable.VisitOf(first, EventKind.Departure),
            };
    }
}
