using System.Text.Json;
using RailOps.Reporting;
using RailOps.Reviewing;
using RailOps.Simulation;

namespace RailOps.Cli.Output;

/// <summary>What <c>review --json</c> prints. Scripts rely on its keys.</summary>
internal static class ReviewJson
{
    public static void WriteReview(this Utf8JsonWriter json, DayReview review, RunLog log, ProcessClock clock)
    {
        json.WriteNumber("steps", log.StepSeconds.Count);
        json.WriteNumber("failedSteps", log.FailedSteps);
        json.WriteNumber("stepSecondsP95", Math.Round(log.StepSecondsP95, 4));
        json.WriteString("from", Words.Clock(review.Period.Start));
        json.WriteString("until", Words.Clock(review.Period.End));
        json.WriteNumber("trainsSeen", review.Punctuality.TrainsSeen);
        json.WriteNumber("trainsNotSeen", review.Punctuality.Unseen.Count);
        json.WriteNumber("trainsLeftOut", review.LeftOut.Count);
        json.WriteNumberOrNull("onTime", Rounded(review.Punctuality.OnTime, digits: 4));
        json.WriteNumber("delayMinutes", Math.Round(review.Attribution.Seconds / 60.0, 1));
        json.WriteObjects("incidents", review.Attribution.Incidents, incident =>
        {
            json.WriteString("name", incident.Name);
            json.WriteBoolean("declared", incident.Declared is not null);
            json.WriteString("start", Words.Clock(incident.When.Start));
            json.WriteString("end", Words.Clock(incident.When.End));
            json.WriteNumber("delayMinutes", Math.Round(incident.Seconds / 60.0, 1));
            json.WriteNumber("trains", incident.Trains);
            json.WriteNumber("missingTrains", incident.Missing.Count);
        });

        var accuracy = review.Forecasts.Overall;
        json.WriteNumber("forecasts", accuracy?.Arrivals ?? 0);
        json.WriteNumberOrNull("forecastError", Rounded(accuracy?.Error, digits: 1));
        json.WriteNumberOrNull("baselineError", Rounded(accuracy?.Baseline, digits: 1));
        json.WriteNumberOrNull("withinRange", Rounded(accuracy?.Held, digits: 4));
        json.WriteObjects("moments", review.Advice.Moments, moment =>
        {
            json.WriteString("time", Words.Clock(moment.Time));
            json.WriteNumber("serviceChanges", moment.Advice.Count(advice => advice.IsMajor));
            json.WriteNumber("lesserSteps", moment.Advice.Count(advice => !advice.IsMajor));
            json.WriteNumberOrNull("estimatedMinutesSaved", Rounded(moment.Gain?.NextHour.Saved / 60.0, digits: 0));
            json.WriteNumberOrNull("estimatedGain", Rounded(moment.Gain?.Cost, digits: 0));
        });
        json.WriteNumber("processorSeconds", Math.Round(Environment.CpuUsage.TotalTime.TotalSeconds, 2));
        json.WriteEffort(clock);
    }

    private static double? Rounded(double? value, int digits) => value is { } known ? Math.Round(known, digits) : null;
}
