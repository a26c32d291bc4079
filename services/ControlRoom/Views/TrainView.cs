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
    public static CallView Of(Scene scene, CallIndex row)
    {
        var day = scene.Day;
        var due = scene.Day.Rows[row];
        string? unit = !day.LinkAt.TryGetValue(row, out var link) ? null
            : link.ArrivalRow == row ? $"into {NameOf(link.DepartureRow)}" : $"from {NameOf(link.ArrivalRow)}";
        return new(
            day.TrainOf(row).Id, scene.Operating.CallOf(row), due.Call.Station, due.Call.Passes || day.Skip[row],
            day.Leaves(row) ? day.Conditions.HasLeft(row) : day.Conditions.HasArrived(row),
            !day.Arrives(row) && !day.Leaves(row),
            scene.AtOrNull(due.Arrival), scene.AtOrNull(due.Departure), scene.AtOrNull(day.Arrival[row]),
            scene.AtOrNull(day.Departure[row]),
            day.Leaves(row) ? day.LateOut(row) : day.LateIn(row), due.Call.Platform, day.Platform[row], unit);

        string NameOf(CallIndex other) => day.Railway.NameOfTrain(day.Rows[other].Train);
    }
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
            scene.Day.TrainOf(row).Id, scene.Operating.CallOf(row), scene.At(scene.Day.TimeOf(cause.Event)), cause.Text,
            cause.Seconds,
            cause.Origin, [.. cause.Behind.Select(link => Of(scene, link))]);
    }
}

internal sealed record Period(DateTimeOffset Start, DateTimeOffset End);

/// <param name="Traced">The call whose delay the causes are of.</param>
/// <param name="Causes">The waits of its unit, the largest first. They add up to the delay.</param>
/// <param name="Origin">What began the largest.</param>
internal sealed record TrainView(
    string Id, string Text, CallView[] Calls, int Traced, CauseView[] Causes, string? Origin)
{
    /// <summary>The times that its own diagram spans.</summary>
    public required Period Diagram { get; init; }

    public static TrainView Of(Scene scene, string typed, int? call)
    {
        var day = scene.Day;
        var timetable = scene.Railway.Timetable;
        var train = timetable.Find(scene.Operating.Naming.Train(typed, "id"), "id");
        var first = timetable.FirstRow(train);
        CallView[] calls =
            [.. CallIndex.Range(first, timetable.Trains[train].Calls.Count).Select(row => CallView.Of(scene, row))];
        ModelException.ThrowIfOutside(call ?? 0, 0, calls.Length - 1, "call");
        int traced = call ?? calls.MaxBy(one => one.DelaySeconds)!.Call;
        var chain =
            scene.Reasons.Causes.Trace(
                day.Leaves(first + traced) ? Events.Departure(first + traced) : Events.Arrival(first + traced));
        var causes = chain.Select(cause => CauseView.Of(scene, cause));
        var window = TrainCorridor.Of(day, train).Window;
        return new(
            timetable.Trains[train].Id, day.Describe(train), calls, traced, [.. causes], chain.FirstOrDefault()?.Origin)
        {
            Diagram = new(scene.At(window.Start), scene.At(window.End)),
        };
    }
}
