using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Holds the place where a train is said to have failed against where it has got to. The declaration must fit the day.
/// </summary>
public static class FailedTrains
{
    /// <summary>The event that the failure keeps from happening.</summary>
    public static int HeldEvent(Declaration failure, OperatingDay day)
    {
        var scenario = new Scenario(default) { Disruptions = [failure.ToModel(day, end: ServiceTime.MaxValue)!] };
        var standstill = Standstill.Of(scenario, day.Railway, null)[0];
        return Events.Of(standstill.Row, standstill.Event);
    }

    /// <summary>
    /// Says that the event at which the train is to stand has already happened, so that no plan could stop it there. It
    /// is null otherwise.
    /// </summary>
    public static string? WhyPast(Declaration failure, OperatingDay day, RecordedCall[] past)
    {
        int held = HeldEvent(failure, day);
        var row = Events.RowOf(held);
        bool onTheLine = Events.KindOf(held) == EventKind.Arrival;
        if ((onTheLine ? past[row].Arrival : past[row].Departure) == TimetableRow.NoTime)
            return null;
        var train = day.Runs[day.Rows[row].Train];
        var station = day.Railway.NameOf(day.Rows[row].Call.Station);
        string moved = onTheLine ? "come to" : "left";
        return train.Equals(failure.FailedTrain.Train)
            ? $"{day.NameOf(train)} has already {moved} {station}; give no place, and it is where it was last reported"
            : $"{day.NameOf(failure.FailedTrain.Train)} has ended,"
                + $" and its unit has left {station} as {day.NameOf(train)}";
    }
}
