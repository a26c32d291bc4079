using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <summary>A train with a late arrival still to come, at the call where it will be latest.</summary>
/// <param name="Late">It counts among the late trains of the day's figures.</param>
internal sealed record DelayedTrain(
    string Train, string? Line, int Call, string Station, DateTimeOffset Arrival, int DelaySeconds, bool Late)
{
    private const int LateFrom = 180;

    /// <summary>Lists the delayed trains, the latest first.</summary>
    public static DelayedTrain[] AllIn(Scene scene)
    {
        var day = scene.Day;
        var worstRows = day.ListedRows()
            .Where(row => day.ArrivalDelay(row) > 0 && !day.Conditions.HasArrived(row))
            .GroupBy(day.OwnTrain, (_, rows) => rows.MaxBy(day.ArrivalDelay));
        var trains = from row in worstRows
                     let delay = day.ArrivalDelay(row)
                     orderby delay descending, day.Arrival[row]
                     select new DelayedTrain(
                         day.IdAt(row), day.TrainOf(row).Line, day.ShownCallAt(row), day.StationOf(row).Id,
                         scene.At(day.Arrival[row]), delay, delay >= LateFrom);
        return [.. trains];
    }
}
