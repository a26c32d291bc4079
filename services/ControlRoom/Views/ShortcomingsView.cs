using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <param name="Time">When the late train arrives, the held one leaves, or the unit comes to its platform.</param>
/// <param name="Seconds">How late the train is, how long it is held, or how long its unit stands.</param>
/// <param name="What">Goes on from the train's number and the station.</param>
internal sealed record ShortcomingView(
    string Train, int Call, string Station, DateTimeOffset Time, int Seconds, string What, string Reason);

/// <summary>The shortcomings of one kind that are going on or still to come, the worst first.</summary>
internal sealed record ShortcomingsView(ShortcomingKind Kind, string Title, ShortcomingView[] Items)
{
    public static ShortcomingsView[] Of(Scene scene) =>
    [
        .. Shortcomings.FromNow(scene.Day).Lists
            .Select(list =>
                new ShortcomingsView(list.Items[0].Kind, list.Title, [.. list.Items.Select(one => Of(one, scene))])),
    ];

    private static ShortcomingView Of(Shortcoming shortcoming, Scene scene)
    {
        var step = shortcoming.Step;
        return new(
            scene.Day.IdAt(step.Row), scene.Day.ShownCallAt(step.Row), scene.Day.StationOf(step.Row).Id,
            scene.At(step.Time), shortcoming.Seconds, step.What, scene.Reasons.Of(step));
    }
}
