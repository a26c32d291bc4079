using MassTransit;
using RailOps.Contracts;
using RailOps.Forecasting;

namespace RailOps.DisruptionPredictor;

/// <summary>
/// Keeps nothing: the question brings the last answer. An expected end stands until it has passed, so plans stay put.
/// </summary>
internal sealed class Predictor(Forecaster forecaster, PredictorSettings settings) : IConsumer<DisruptionsListed>
{
    private const double LongestMinutes = 365 * 24 * 60;

    public Task Consume(ConsumeContext<DisruptionsListed> context)
    {
        var listed = context.Message;
        var zone = TimeZoneInfo.FindSystemTimeZoneById(context.Message.TimeZone ?? "UTC");
        return context.RespondAsync(
            new EndsPredicted([.. listed.Disruptions.Select(open => Predict(open, listed.Now, zone))])
            {
                Causes = forecaster.Causes,
            });
    }

    private PredictedEnd Predict(OpenDisruption open, DateTimeOffset now, TimeZoneInfo zone)
    {
        var from = now > open.Start ? now : open.Start;
        var remaining = forecaster.Predict(
            new DisruptionFacts(TimeZoneInfo.ConvertTime(open.Start, zone).DateTime, (from - open.Start).TotalMinutes)
            {
                Cause = open.Cause,
                Stations = open.Stations,
                OthersOpen = open.OthersOpen,
                CrewArrivedMinutes = open.CrewArrived <= now ? (open.CrewArrived - open.Start)?.TotalMinutes : null,
                Factors = open.Factors,
            });
        var standing = open.Last?.End ?? open.EstimatedEnd;
        var overruns = open.Last?.Overruns ?? 0;
        var end = standing > now ? standing.Value
            : After(
                Math.Max(standing is null ? 1 : settings.LeastOverrunMinutes, remaining.Quantile(settings.Quantile)));
        return new PredictedEnd(open.Id, end, standing <= now ? overruns + 1 : overruns)
        {
            Deciles = [.. Enumerable.Range(1, 9).Select(decile => After(remaining.Quantile(decile / 10.0)))],
            Basis = remaining.Basis,
        };

        DateTimeOffset After(double minutes) => from.AddMinutes(Math.Clamp(Math.Round(minutes), 1, LongestMinutes));
    }
}
