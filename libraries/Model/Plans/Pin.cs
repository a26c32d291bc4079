using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A decision that every plan must make or, if it is forbidden, that none may.</summary>
public sealed record Pin(Decision Decision, bool Forbidden = false)
{
    /// <summary>The trains that it names.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string[] Trains => Decision switch
    {
        Cancellation cut => [cut.Train],
        Turn turn => [turn.From, turn.To],
        Shunt shunt => [shunt.Train],
        UntrackedUnit unit => [unit.Train],
        PlatformUse use => [use.Train],
        TrackUse use => [use.Train],
        DepartureOrder order => [order.First, order.Second],
        HeldConnection connection => [connection.From, connection.To],
        SkippedStop stop => [stop.Train],
        Turning { Train: { } train } => [train],
        Diversion diversion => [diversion.Train],
        Diverting { Train: { } train } => [train],
        AddedStop stop => [stop.Train],
        RunningAlone portion => [portion.Train],
        _ => [],
    };

    /// <exception cref="ModelException">It names what does not exist, or cannot be pinned that way.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void Validate(Railway railway, string place)
    {
        string? fault = Decision switch
        {
            UntrackedUnit => "an untracked unit can only be committed",
            HeldConnection when Forbidden => "a connection can be held, but not forbidden",
            Turning when !Forbidden => "turning can only be forbidden; to ask for a turn, name both its trains",
            Diverting when !Forbidden => "to ask for a diversion, name its way",
            LinePattern when Forbidden => "a pattern for a line can be fixed, but not forbidden",
            EmptyMove { Stock: null } when !Forbidden && railway.Trains.All(train => train.Stock is not null) =>
                "to ask for an empty run, name its stock",
            _ => null,
        };
        if (fault is not null)
            throw new ModelException(place, fault);
        Decision.Validate(railway, place);
    }

    /// <summary>For a pattern, what it asks of each of its trains. Any other pin is its own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<Pin> ForEachTrain(Railway railway) =>
        Decision is LinePattern pattern ? pattern.Members(railway).SelectMany(member => member.Pins) : [this];

    /// <summary>Such as "2237 does not use platform 3 at Dordrecht".</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Describe(Railway railway)
    {
        return Decision switch
        {
            Cancellation cut =>
                $"{Number(cut.Train)} {(Forbidden ? "keeps running" : "is cancelled")} from {Name(cut.From)} to"
                    + $" {Name(cut.To)}",
            Turn turn => $"{Number(turn.From)} {Does("turn")} into {Number(turn.To)} at {Name(turn.Station)}",
            Shunt { Direction: ShuntDirection.FromYard } shunt =>
                $"{Number(shunt.Train)} {Does("get")} a unit from the yard at {Name(shunt.Station)}",
            Shunt { Direction: ShuntDirection.ToYard } shunt =>
                $"{Number(shunt.Train)} {Does("end")} in the yard at {Name(shunt.Station)}",
            Shunt shunt => $"{Number(shunt.Train)} {Does("stay")} at its platform at {Name(shunt.Station)} for the day",
            PlatformUse use => $"{Number(use.Train)} {Does("use")} platform {use.Platform} at {Name(use.Station)}",
            TrackUse use => $"{Number(use.Train)} {Does("leave")} {Name(use.Station)} on track {use.Track}",
            DepartureOrder order =>
                $"{Number(order.First)} {Does("leave")} {Name(order.Station)} before {Number(order.Second)}",
            HeldConnection connection =>
                $"{Number(connection.To)} waits at {Name(connection.Station)} for the connection from"
                    + $" {Number(connection.From)}",
            SkippedStop stop => $"{Number(stop.Train)} {Does("skip")} {Name(stop.Station)}",
            Turning { Train: { } train } turning => $"{Number(train)} {Does("turn")} at {Name(turning.Station)}",
            Turning { Line: { } line } turning => $"line {line} {Does("turn")} at {Name(turning.Station)}",
            Turning turning => $"no train turns at {Name(turning.Station)}",
            Diversion way =>
                $"{Number(way.Train)} is {(Forbidden ? "not " : "")}diverted from {Name(way.From)} to {Name(way.To)}"
                    + ByWayOf(way.Via, railway),
            Diverting { Train: { } train } => $"{Number(train)} is not diverted",
            Diverting { Line: { } line } => $"line {line} is not diverted",
            Diverting => "no train is diverted",
            EmptyMove move => $"{(Forbidden ? "no" : "a")} unit runs empty from {Name(move.From)} to {Name(move.To)}",
            AddedStop stop => $"{Number(stop.Train)} {Does("make")} an extra stop at {Name(stop.Station)}",
            RunningAlone portion => $"{Number(portion.Train)} {(Forbidden ? "stays coupled" : "runs on its own")}",
            LinePattern pattern => pattern.Describe(railway),
            _ => Decision.ToString(),
        };

        string Does(string verb) => Forbidden ? $"does not {verb}" : $"{verb}s";

        string Name(string station) => railway.NameOf(station);

        string Number(string train) => railway.NameOfTrain(train);
    }

    /// <summary>Such as " by way of Dordrecht". A long way is named by its largest stations.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string ByWayOf(IReadOnlyList<string> via, Railway railway)
    {
        const int MostNamed = 2;

        // Stations of one size are taken by id, so that both directions of a way get the same name.
        var largest = via.OrderByDescending(id => railway.FindStation(id)?.Platforms.Count)
            .ThenBy(id => id, StringComparer.Ordinal).Take(MostNamed).ToHashSet();
        return via.Count == 0
            ? ""
            : $" by way of {string.Join(" and ", via.Where(largest.Contains).Select(railway.NameOf))}";
    }
}
