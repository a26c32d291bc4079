using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// The train leaves its way at its first call at <paramref name="From"/>, goes through the stations of
/// <see cref="Via"/>, and is back at its next call at <paramref name="To"/>.
/// </summary>
public sealed record Diversion(string Train, string From, string To) : Decision
{
    public IReadOnlyList<string> Via { get; init; } = [];

    /// <summary>All its stations, with both ends.</summary>
    public IReadOnlyList<string> Way => [From, .. Via, To];

    /// <summary>The diversion that a path stands for.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Diversion Of(Train path) =>
        Along(path.Replaces!.Train, [.. path.Calls.Select(call => call.Station)]);

    public static Diversion Along(string train, IReadOnlyList<string> way) =>
        new(train, way[0], way[^1]) { Via = [.. way.Skip(1).SkipLast(1)] };

    /// <summary>Its path on this railway, or none if the railway has not been given one.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TrainIndex PathOn(Railway railway) => railway.Timetable.TryFind(Train, out TrainIndex train)
        ? railway.Timetable.DiversionsOf(train)
            .FirstOrDefault(path => Of(railway.Trains[path]) == this, TrainIndex.None)
        : TrainIndex.None;

    public bool Equals(Diversion? other) => other is not null && Train == other.Train && Way.SequenceEqual(other.Way);

    public override int GetHashCode() => HashCode.Combine(Train, From, To);

    internal override void Validate(Railway railway, string place)
    {
        var path = NewPaths.Diversion(railway, Train, Way, place);
        var calls = railway.FindTrain(Train)!.Calls;
        var (_, from, to) = path.Replaces!;
        var own = calls.Take(to + 1).Skip(from).Select(call => call.Station).ToList();
        if (Way.SequenceEqual(own) || own[1..^1].Intersect(Way).Any() || Way.Distinct().Count() < Way.Count)
        {
            throw new ModelException(
                $"{place}.via", "a diversion must keep off the train's own way, and have no station twice");
        }

        List<string?> through =
            [calls.ElementAtOrDefault(from - 1)?.Station, .. Way, calls.ElementAtOrDefault(to + 1)?.Station];
        var stations = through.ConvertAll(id => id is null ? StationIndex.None : railway.Network.Find(id, place));
        var finder = new WayFinder(railway, turnTime: 0);
        for (int call = 1; call < stations.Count - 1; call++)
        {
            var here = stations[call];
            var next = stations[call + 1];
            if (finder.DwellAt(stations[call - 1], here, next) is null)
            {
                throw new ModelException(
                    place, $"the train would have to reverse at {railway.Stations[here].Name}, and cannot");
            }

            if (call < stations.Count - 2 && !WayFinder.IsCleared(railway, path, here, next))
            {
                string section = Ways.Text(railway.Network, [here, next]);
                throw new ModelException(place, $"train {railway.NameOfTrain(Train)} is not cleared for {section}");
            }
        }
    }
}

/// <summary>
/// Some train is diverted, by whatever way. It can only be forbidden, and spares a train that has left its own.
/// </summary>
public sealed record Diverting : Decision
{
    /// <summary>If given, the decision concerns only this train.</summary>
    public string? Train { get; init; }

    /// <summary>If given, the decision concerns only the trains of this line.</summary>
    public string? Line { get; init; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Concerns(Train train) => (Train ?? train.Id) == train.Id && (Line ?? train.Line) == train.Line;

    internal override void Validate(Railway railway, string place)
    {
        if (Train is not null)
            railway.Timetable.Find(Train, $"{place}.train");
        if (Line is not null)
            railway.RequireLine(Line, place);
    }
}

/// <summary>
/// Some unit runs empty from one station to another. Forbidding it spares a run that has already left.
/// </summary>
public sealed record EmptyMove(string From, string To) : Decision
{
    /// <summary>The unit's type. A pin that forbids the move holds for every type.</summary>
    public string? Stock { get; init; }

    /// <summary>It leaves no sooner. A pin that forbids the move holds at any time.</summary>
    public ServiceTime NotBefore { get; init; }

    /// <summary>Whether an empty run goes between these two stations.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Concerns(Train path) => path is { IsEmptyRun: true, IsNewPath: true }
        && path.Calls[0].Station == From && path.Calls[^1].Station == To;

    internal override void Validate(Railway railway, string place)
    {
        var from = railway.Network.Find(From, $"{place}.from");
        var to = railway.Network.Find(To, $"{place}.to");
        if (from == to)
            throw new ModelException($"{place}.to", "an empty run needs two different stations");
        if (Stock is not null && !railway.Trains.Any(train => train.Stock == Stock))
            throw new ModelException($"{place}.stock", $"there is no stock '{Stock}'");
        if (!new WayFinder(railway, turnTime: 0) { Stock = Stock }.From(from, StationIndex.None)
            .Any(way => way.Station == to))
        {
            throw new ModelException(place, $"no unit could run from {railway.NameOf(From)} to {railway.NameOf(To)}");
        }
    }
}
