using RailOps.Charts.Drawing;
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

    public static string Minutes(double seconds) => Number(Math.Round(seconds / 60));

    /// <summary>Such as "12% smaller", for an error beside the baseline's.</summary>
    public static string Compared(ForecastErrors accuracy) =>
        accuracy.Baseline == 0 ? (accuracy.Error == 0 ? "the same" : "larger")
        : Math.Round(100 * ((accuracy.Error / accuracy.Baseline) - 1)) switch
        {
            0 => "the same",
            < 0 and var percent => $"{-percent}% smaller",
            var percent => $"{percent}% larger",
        };

    /// <summary>Such as "100 min less lateness at stops, 1 leg cancelled, 25% less cost".</summary>
    public static string Tell(Gain gain)
    {
        double minutes = Math.Round(gain.ArrivalSeconds / 60.0);
        double percent = Math.Round(100 * gain.Share);
        string?[] parts =
        [
            minutes == 0 ? null : $"{Number(Math.Abs(minutes))} min {LessOrMore(minutes)} lateness at stops",
            gain.CancelledLegs > 0 ? $"{Count(gain.CancelledLegs, "leg")} cancelled" : null,
            percent == 0 ? null : $"{Number(Math.Abs(percent))}% {LessOrMore(percent)} cost",
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("none"));
    }

    /// <summary>Such as "100 min less lateness in the next hour, with 2 stops cancelled".</summary>
    public static string Tell(NextHour hour)
    {
        double minutes = Math.Round(hour.Saved / 60.0);
        string lateness = minutes == 0 ? "none" : $"{Number(Math.Abs(minutes))} min {LessOrMore(minutes)} lateness";
        string dropped = hour.Dropped > 0 ? $", with {Count(hour.Dropped, "stop")} cancelled" : "";
        return $"{lateness} in the next hour{dropped}";
    }

    private static string LessOrMore(double saved) => saved > 0 ? "less" : "more";
}
