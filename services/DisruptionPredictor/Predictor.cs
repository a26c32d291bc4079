using MassTransit;
using RailOps.Contracts;

namespace RailOps.DisruptionPredictor;

/// <summary>Keeps nothing: the question brings the last answer. An expected end stands until it has passed, so plans stay put.</summary>
internal sealed class Predictor(PredictorSettings settings) : IConsumer<DisruptionsListed>
{
    public Task Consume(ConsumeContext<DisruptionsListed> context) =>
        context.RespondAsync(new EndsPredicted([.. context.Message.Disruptions.Select(open => Predict(open, context.Message.Now))]));

    private PredictedEnd Predict(OpenDisruption open, DateTimeOffset now)
    {
        var expected = open.Last ?? new PredictedEnd(open.Id, open.EstimatedEnd ?? open.Start.AddMinutes(settings.DefaultMinutes), 0);
        if (expected.End > now)
            return expected;
        double minutes = Math.Max(settings.LeastOverrunMinutes, Math.Ceiling((now - open.Start).TotalMinutes * settings.OverrunShare));
        return new PredictedEnd(open.Id, now.AddMinutes(Math.Min(minutes, TimeSpan.FromDays(365).TotalMinutes)), expected.Overruns + 1);
    }
}
