using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reviewing.Past;
using RailOps.Reviewing.Replayed;
using static RailOps.Reporting.Words;

namespace RailOps.Reviewing;

/// <summary>The figures of a review as a duty manager would say them.</summary>
internal static class ReviewWords
{
    extension(SeenDay day)
    {
        /// <summary>A time without its seconds.</summary>
        public string At(int time) => day.Clock.At(time / 60 * 60);

        public string Span(TimeWindow when) => $"{day.At(when.Start)} to {day.Clock.Minute(when.End)}";

        /// <summary>Such as "A900 lost 25 min from Ash to Birch".</summary>
        public string Tell(Setback setback)
        {
            string train = day.Railway.NameOfTrain(setback.Train);
            string lost = $"{Minutes(setback.Seconds)} min";
            return (setback.IsLateStart, setback.From == setback.To) switch
            {
                (true, true) => $"{train} left {day.NameAt(setback.From)} {lost} late",
                (true, false) => $"{train} was {lost} late when first seen, at {day.NameAt(setback.To)}",
                (false, true) => $"{train} lost {lost} at {day.NameAt(setback.From)}",
                _ => $"{train} lost {lost} from {day.NameAt(setback.From)} to {day.NameAt(setback.To)}",
            };
        }
    }

    public static string Minutes(double seconds) => Number(Math.Round(seconds / 60) + 0);

    /// <summary>Such as "12% smaller", for an error beside the baseline's.</summary>
    public static string Compared(ForecastErrors accuracy) =>
        accuracy.Baseline == 0 ? (accuracy.Error == 0 ? "the same" : "larger")
        : Math.Round(100 * ((accuracy.Error / accuracy.Baseline) - 1)) switch
        {
            0 => "the same",
            < 0 and var percent => $"{-percent}% smaller",
            var percent => $"{percent}% larger",
        };

    /// <summary>The seconds of lateness that cost so much.</summary>
    public static double AsSeconds(double cost, Policy policy) =>
        cost / (policy.Costs.ArrivalDelay > 0 ? policy.Costs.ArrivalDelay : 1);

    /// <summary>Such as "40 min (100 min less lateness at stops, and 1 leg cancelled)".</summary>
    public static string Tell(Gain gain, Policy policy)
    {
        double net = Math.Round(AsSeconds(gain.Cost, policy) / 60);
        if (net == 0 && gain.CancelledLegs == 0)
            return "none";
        string lateness = $"{Minutes(Math.Abs(gain.ArrivalSeconds))} min {(gain.ArrivalSeconds < 0 ? "more" : "less")}";
        string cancelled = gain.CancelledLegs > 0 ? $", and {Count(gain.CancelledLegs, "leg")} cancelled" : "";
        string worth = net < 0 ? $"a loss of {Number(-net)} min" : $"{Number(net + 0)} min";
        return $"{worth} ({lateness} lateness at stops{cancelled})";
    }
}
