using RailOps.Contracts;
using RailOps.Model;
using Kind = RailOps.Contracts.StandingPin.Types.Kind;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace RailOps.Operations;

/// <summary>Converts pins between messages and the model.</summary>
public static class PinRecords
{
    /// <summary>Reads a pin. The result is null if it names a train of another day, or says nothing.</summary>
    public static Pin? Read(this OperatingDay day, StandingPin pin)
    {
        string? train = pin.Train is null ? null : day.IdOf(pin.Train);
        string? other = pin.Other is null ? null : day.IdOf(pin.Other);
        Decision? decision = (pin.Kind, train, other) switch
        {
            (Kind.Turning, _, _) when train is not null || pin.Train is null =>
                new Turning(pin.Station) { Train = train, Line = Given(pin.Line) },
            (Kind.Diverting, _, _) when train is not null || pin.Train is null =>
                new Diverting { Train = train, Line = Given(pin.Line) },
            (Kind.EmptyRun, _, _) => new EmptyMove(pin.Station, pin.ToStation)
            {
                Stock = Given(pin.Stock),
                NotBefore = TimeOf(day, pin.Start) ?? default,
            },
            (Kind.Line, _, _) when Enum.IsDefined((LineAction)(pin.Action - 1)) => PatternOf(day, pin),
            (_, null, _) => null,
            (Kind.Diversion, _, _) => new Diversion(train, pin.Station, pin.ToStation) { Via = [.. pin.Via] },
            (Kind.AddedStop, _, _) => new AddedStop(train, pin.Station),
            (Kind.RunningAlone, _, _) => new RunningAlone(train),
            (Kind.Cancellation, _, _) =>
                new Cancellation(train, pin.Station, pin.ToStation) { Visit = Math.Max(1, pin.Visit) },
            (Kind.Shunt, _, _) when Enum.IsDefined((ShuntDirection)(pin.Direction - 1)) =>
                new Shunt(pin.Station, train, (ShuntDirection)(pin.Direction - 1)),
            (Kind.Platform, _, _) => new PlatformUse(train, pin.Station, pin.Platform),
            (Kind.Track, _, _) => new TrackUse(train, pin.Station, pin.Track),
            (Kind.SkippedStop, _, _) => new SkippedStop(train, pin.Station),
            (Kind.Turn, _, not null) => new Turn(pin.Station, train, other),
            (Kind.Order, _, not null) => new DepartureOrder(pin.Station, train, other),
            (Kind.Connection, _, not null) => new HeldConnection(pin.Station, train, other, pin.Seconds),
            _ => null,
        };
        return decision is null ? null : new Pin(decision, pin.Forbidden);
    }

    /// <summary>Makes a record of the pin, with an id of its own.</summary>
    public static StandingPin Record(this OperatingDay day, Pin pin)
    {
        StandingPin record = pin.Decision switch
        {
            Cancellation cut =>
                new() { Kind = Kind.Cancellation, Station = cut.From, ToStation = cut.To, Visit = cut.Visit },
            Turn turn => new() { Kind = Kind.Turn, Station = turn.Station },
            Shunt shunt =>
                new() { Kind = Kind.Shunt, Station = shunt.Station, Direction = day.Record(shunt).Direction },
            PlatformUse use => new() { Kind = Kind.Platform, Station = use.Station, Platform = use.Platform },
            TrackUse use => new() { Kind = Kind.Track, Station = use.Station, Track = use.Track },
            DepartureOrder order => new() { Kind = Kind.Order, Station = order.Station },
            HeldConnection connection =>
                new() { Kind = Kind.Connection, Station = connection.Station, Seconds = connection.Seconds },
            SkippedStop stop => new() { Kind = Kind.SkippedStop, Station = stop.Station },
            Turning turning => new() { Kind = Kind.Turning, Station = turning.Station, Line = turning.Line ?? "" },
            Diversion way => new() { Kind = Kind.Diversion, Station = way.From, ToStation = way.To, Via = { way.Via } },
            Diverting any => new() { Kind = Kind.Diverting, Line = any.Line ?? "" },
            EmptyMove move => new()
            {
                Kind = Kind.EmptyRun,
                Station = move.From,
                ToStation = move.To,
                Stock = move.Stock ?? "",
                Start = day.Instant(move.NotBefore.Seconds),
            },
            AddedStop stop => new() { Kind = Kind.AddedStop, Station = stop.Station },
            RunningAlone => new() { Kind = Kind.RunningAlone },
            LinePattern pattern => RecordOf(day, pattern),
            _ => throw new ArgumentOutOfRangeException(nameof(pin)),
        };
        var runs = pin.Trains.Select(day.RunOf).ToList();
        record.Id = Guid.NewGuid().ToString("N")[..8];
        record.Forbidden = pin.Forbidden;
        record.Train = runs.ElementAtOrDefault(0);
        record.Other = runs.ElementAtOrDefault(1);
        return record;
    }

    private static LinePattern PatternOf(OperatingDay day, StandingPin pin) => new(
            pin.Line,
            (LineAction)(pin.Action - 1),
            TimeOf(day, pin.Start) ?? default,
            TimeOf(day, pin.End) ?? ServiceTime.MaxValue)
    {
        Station = Given(pin.Station),
        To = Given(pin.ToStation),
        Via = [.. pin.Via],
        Platform = Given(pin.Platform),
    };

    private static StandingPin RecordOf(OperatingDay day, LinePattern pattern) => new()
    {
        Kind = Kind.Line,
        Line = pattern.Line,
        Action = (StandingPin.Types.LineAction)(pattern.Action + 1),
        Station = pattern.Station ?? "",
        ToStation = pattern.To ?? "",
        Via = { pattern.Via },
        Platform = pattern.Platform ?? "",
        Start = day.Instant(pattern.Start.Seconds),
        End = day.Instant(pattern.End.Seconds),
    };

    private static ServiceTime? TimeOf(OperatingDay day, Timestamp? instant) =>
        instant is null ? null : new ServiceTime(day.Seconds(instant));

    private static string? Given(string text) => text == "" ? null : text;
}
