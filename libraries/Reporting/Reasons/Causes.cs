using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>One wait in the chain from a delay back to its cause.</summary>
/// <param name="Text">
/// Goes on from the train's number, as in "waits 4 min at Dordrecht for 2238 to clear platform 3".
/// </param>
/// <param name="Seconds">Its part of the delay that it explains.</param>
/// <param name="Origin">What began it.</param>
public sealed record Cause(int Event, string Text, int Seconds, string Origin)
{
    /// <summary>The waits that led to this one, from the nearest down to the origin.</summary>
    public IReadOnlyList<Cause> Behind { get; init; } = [];
}

/// <summary>Why events are late.</summary>
public sealed class Causes
{
    /// <summary>
    /// Reports scatter by some seconds at every station. Unexplained losses below this are told of as one.
    /// </summary>
    private const int Slight = 60;

    private readonly Day _day;
    private readonly WaitLog _waits;
    private readonly Losses _losses;
    private readonly LossWords _words;
    private readonly Origins _origins;

    public Causes(Day day, WaitLog waits)
    {
        _day = day;
        Obstacles = new Obstacles(day, waits.Ended);
        Crews = new CrewWaits(day, waits, Obstacles);
        _waits = Crews.WithArrivals();
        _losses = new Losses(day, _waits, Obstacles);
        _words = new LossWords(day, _losses, Obstacles, Crews);
        _origins = new Origins(day, _losses, Obstacles, Crews);
    }

    public Obstacles Obstacles { get; }

    internal CrewWaits Crews { get; }

    /// <summary>
    /// The waits of the event's unit, the largest first. They add up to its delay, and each leads down to an origin.
    /// </summary>
    public List<Cause> Trace(int id)
    {
        var losses = _losses.Behind(id);
        var slight = losses.FindAll(loss => loss.Wait is null && loss.Left < Slight);
        var causes = slight.Count > 1
            ? losses.Except(slight).Select(Explain).Append(Together(slight))
            : losses.Select(Explain);
        return [.. causes.OrderByDescending(cause => cause.Seconds)];
    }

    /// <summary>
    /// The largest wait behind a late event and its origin, in words that go on from the train's number.
    /// </summary>
    public string Summarise(int id)
    {
        if (_losses.Behind(id) is not [var largest, ..])
            return "";
        var row = Events.RowOf(largest.Event);
        bool own = _day.OwnTrain(row) == _day.OwnTrain(Events.RowOf(id));
        return $"{(own ? "" : $"its unit, as {_day.NumberAt(row)}, ")}{_words.Of(largest)}{Owing(largest)}";
    }

    public Constraint? ConstraintOn(int id) => _waits.Of(id).LastOrDefault()?.Constraint;

    /// <summary>The event of another train that keeps this one waiting, or -1.</summary>
    public int Awaited(int id) => _waits.Of(id).LastOrDefault()?.After ?? -1;

    /// <summary>
    /// What an event is held for in the end, with all the time for which it is held from when its train is ready.
    /// </summary>
    public string Waiting(int id)
    {
        var row = Events.RowOf(id);
        int ready = Events.IsDeparture(id)
            ? _day.ReadyAt(row)
            : _day.Departure[row.Previous] + _day.Conditions.PlannedRun(row.Previous);
        int held = _day.TimeOf(id) - ready;
        var wait = _waits.Of(id).LastOrDefault() ?? new(id, Constraint.Held);
        bool sinceDue = held <= 0
            || wait.Constraint is Constraint.Turning or Constraint.Delay or Constraint.Approval or Constraint.Forecast;
        return _words.Of(_losses.Of(wait, sinceDue ? _day.Late(id) : held));
    }

    // The words for a loss that needs no other to explain it name their origin themselves.
    private string Owing(Loss loss) => Origins.IsOwnOrigin(loss) ? "" : $", owing to {_origins.Of(loss).Origin}";

    private Cause Explain(Loss loss)
    {
        var (links, origin) = _origins.Of(loss);
        string madeUp = loss.Left < loss.Seconds ? $" ({Duration(loss.Seconds - loss.Left)} of it made up later)" : "";
        return new(loss.Event, _words.Of(loss) + madeUp, loss.Left, origin)
        {
            Behind = links.ConvertAll(link => new Cause(link.Event, _words.Of(link), link.Seconds, origin)),
        };
    }

    private Cause Together(List<Loss> slight)
    {
        int seconds = slight.Sum(loss => loss.Left);
        string text = $"lost {Duration(seconds)} in small amounts at {Count(slight.Count, "place")},"
            + " with no reason given";
        return new(slight[0].Event, text, seconds, _origins.Of(slight[0]).Origin);
    }
}
