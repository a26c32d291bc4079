using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <summary>A time is null where the timetable or the plan has no such event.</summary>
/// <param name="Past">It has left, or has arrived where it ends.</param>
/// <param name="Unit">What its unit does here, if it does not run on.</param>
internal sealed record CallView(
    string Train, int Call, string Station, bool Passes, bool Past, bool Cancelled, DateTimeOffset? DueArrival,
    DateTimeOffset? DueDeparture,
    DateTimeOffset? Arrival, DateTimeOffset? Departure, int DelaySeconds, string? DuePlatform, string? Platform,
    string? Unit)
{
    /// <summary>The train comes here only because it is diverted.</summary>
    public bool Diverted { get; init; }

    /// <summary>The train stops here, though it was to pass.</summary>
    public bool AddedStop { get; init; }

    /// <summary>When it is likely to come or, if it has, to leave. Null if that is past, or nothing says.</summary>
    public DateTimeOffset? Expected { get; init; }

    /// <summary>The seconds either side of that time within which it does so in four cases of five.</summary>
    public int UncertaintySeconds { get; init; }

    /// <summary>The portions that leave here as one train with this one.</summary>
    public string[] CoupledWith { get; init; } = [];

    public static CallView Of(Scene scene, CallIndex row)
    {
        var day = scene.Day;
        var due = day.Rows[row];
        var arrival = day.ArrivalRow(row);
        var departure = day.DepartureRow(row);
        bool leaves = day.Leaves(departure);
        var made = leaves ? departure : arrival;
        bool isDiverted = due.IsDiversion;
        bool stops = day.AddedStops.Contains(row);
        var likely = scene.Expected;
        int next = likely.Day.Arrives(arrival) && !day.Conditions.HasArrived(arrival)
            ? Events.Arrival(arrival)
            : Events.Departure(departure);
        int uncertainty = likely.IsKnown(next) ? likely.UncertaintyOf(next) ?? 0 : 0;
        return new(
            day.IdAt(row), day.ShownCallAt(row), due.Call.Station, (due.Call.Passes && !stops) || day.Skip[row],
            leaves ? day.Conditions.HasLeft(departure) : day.Conditions.HasArrived(arrival),
            !day.Arrives(arrival) && !leaves,
            due.IsNewPath ? null : scene.AtOrNull(due.Arrival), due.IsNewPath ? null : scene.AtOrNull(due.Departure),
            scene.AtOrNull(day.Arrival[arrival]), scene.AtOrNull(day.Departure[departure]),
            isDiverted ? 0 : leaves ? day.LateOut(departure) : day.LateIn(arrival),
            due.IsNewPath ? day.Platform[row] : due.Call.Platform, day.Platform[made], UnitAt(day, made))
        {
            Diverted = isDiverted,
            AddedStop = stops,
            Expected = uncertainty > 0 ? scene.At(likely.TimeOf(next)) : null,
            UncertaintySeconds = uncertainty,
            CoupledWith = [.. day.CoupledTo(row).Select(day.IdAt)],
        };
    }

    private static string? UnitAt(Day day, CallIndex row) =>
        day.TurnAt(row) is not { } link ? null
        : link.ArrivalRow == row ? $"into {day.NumberAt(link.DepartureRow)}"
        : $"from {day.NumberAt(link.ArrivalRow)}";
}

/// <param name="Text">Goes on from the train's number.</param>
/// <param name="Seconds">Its part of the delay.</param>
/// <param name="Behind">The waits that led to this one, from the nearest down to the origin.</param>
internal sealed record CauseView(
    string Train, int Call, DateTimeOffset Time, string Text, int Seconds, string Origin, CauseView[] Behind)
{
    public static CauseView Of(Scene scene, Cause cause)
    {
        var row = Events.RowOf(cause.Event);
        return new(
            scene.Day.IdAt(row), scene.Day.ShownCallAt(row), scene.At(scene.Day.TimeOf(cause.Event)), cause.Text,
            cause.Seconds,
            cause.Origin, [.. cause.Behind.Select(link => Of(scene, link))]);
    }
}

internal sealed record Period(DateTimeOffset Start, DateTimeOffset End);

/// <param name="Calls">
/// In the order of its way. The calls that a diversion goes round follow those of the diversion, as cancelled.
/// </param>
/// <param name="Traced">The call whose delay the causes are of.</param>
/// <param name="Causes">The waits of its unit, the largest first. They add up to the delay.</param>
/// <param name="Origin">What began the largest.</param>
internal sealed record TrainView(
    string Id, string Text, CallView[] Calls, int Traced, CauseView[] Causes, string? Origin)
{
    /// <summary>The times that its own diagram spans.</summary>
    public required Period Diagram { get; init; }

    /// <summary>Its way, if it is diverted or is an empty run that the timetable does not have.</summary>
    public WayView? Way { get; init; }

    /// <summary>What has not been checked about that way, and where it has no crew.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>Who works it. Only controllers get this.</summary>
    public WorkerView[] Crew { get; init; } = [];

    public static TrainView Of(Scene scene, string typed, int? call, Audience audience)
    {
        var day = scene.Day;
        var train = scene.FindTrain(typed, "id");
        var rows = RowsOf(day, train);
        var calls = rows.ConvertAll(row => CallView.Of(scene, row));
        ModelException.ThrowIfOutside(call ?? 0, 0, calls.Count - 1, "call");
        int traced = call ?? calls.MaxBy(one => one.DelaySeconds)!.Call;
        var asked = rows[calls.FindIndex(one => one.Call == traced)];
        var chain = scene.Reasons.Causes.Trace(day.Leaves(day.DepartureRow(asked))
            ? Events.Departure(day.DepartureRow(asked))
            : Events.Arrival(day.ArrivalRow(asked)));
        var causes = chain.Select(cause => CauseView.Of(scene, cause));
        var window = TrainCorridor.Of(day, train).Window;
        var path = day.Railway.Trains[train].IsNewPath ? train : day.DiversionOf(train);
        return new(
            day.Railway.Trains[train].Id, day.Describe(train), [.. calls], traced, [.. causes],
            chain.FirstOrDefault()?.Origin)
        {
            Diagram = new(scene.At(window.Start), scene.At(window.End)),
            Way = path.Exists ? WayView.Of(day, path) : null,
            Warnings = [.. new Cautions(day).OfTrain(train)],
            Crew = audience.SeesDuties ? WorkerView.Of(scene, train) : [],
        };
    }

    private static List<CallIndex> RowsOf(Day day, TrainIndex train)
    {
        var way = day.WayOf(train);
        var missed = day.Railway.Timetable.CallsOf(train).Except(way).ToList();
        if (missed.Count > 0)
            way.InsertRange(way.IndexOf(missed[^1].Next), missed);
        return way;
    }
}
