using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Operations;

/// <summary>A delay that has been entered, as people read it.</summary>
public static class DelayWords
{
    /// <summary>Such as "109 leaves Ashwick 5 min late".</summary>
    public static string Describe(Delay delay, Railway railway)
    {
        var train = railway.NameOfTrain(delay.Train);
        var station = railway.NameOf(delay.Station);
        var length = Words.Duration(delay.Seconds);
        return delay.Kind switch
        {
            DelayKind.LongerRun => $"{train} takes {length} longer from {station} to the next station",
            DelayKind.LongerDwell => $"{train} stands {length} longer at {station}",
            _ => $"{train} leaves {station} {length} late",
        };
    }

    /// <summary>Describes a delay for the log.</summary>
    public static string Entry(Delay delay, Railway railway)
    {
        string place = $"{(delay.Kind == DelayKind.LongerRun ? "after" : "at")} {railway.NameOf(delay.Station)}";
        string what = delay.Kind == DelayKind.LongerDwell ? "longer stop" : "delay";
        return delay.Seconds == 0
            ? $"withdrew the {what} of {railway.NameOfTrain(delay.Train)} {place}"
            : $"entered a {what} of {Words.Duration(delay.Seconds)} for {railway.NameOfTrain(delay.Train)} {place}";
    }
}
