using System.CommandLine;
using System.Text.Json;
using RailOps.Cli.Output;
using RailOps.Ras;
using RailOps.Reporting;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.Commands;

/// <summary>What both commands say of a solution.</summary>
internal static class RasOutput
{
    private const int ShownOfEachRule = 3, MostListed = 1_000;

    public static Option<string> RulesOption() => new Option<string>("--rules")
    {
        Description = "Those of the published solutions' evaluator, or those with what it leaves out.",
        DefaultValueFactory = _ => "strict",
    }.AcceptOnlyFromAmong("strict", "reference");

    public static IEnumerable<SummaryLine> Summary(Evaluation result)
    {
        var day = result.Day;
        var rules = NameOf(result.Rules);
        var early = result.Earliness.ToList();
        yield return result.Valid
            ? new($"Valid under the {rules} rules, cost £{result.Cost:#,0.00}", Tone.Good)
            : new(
                $"Invalid under the {rules} rules: {Count(day.Breaches.Count, "violation")}."
                    + $" It would cost £{result.Cost:#,0.00}",
                Tone.Bad);
        yield return new(
            $"  £{result.Skips:#,0.00} for skipped stops, £{result.Delay:#,0.00} for delay,"
                + $" £{result.Frequency:#,0.00} for frequency");
        yield return new(
            $"  {day.Duties.Count} of {Count(day.Incident.Fleet, "set")},"
                + $" {Count(day.Journeys.Count(one => one.Course.IsExtra), "added empty run")},"
                + $" {Count(day.Journeys.Count(one => one.CutOff.Any()), "course")} cut short");
        yield return new(
            $"  {Count(day.Cancelled.Count, "course")} cancelled,"
                + $" {day.Cancelled.Count(one => one.CarriesPassengers)} with passengers");
        yield return new(
            $"  {early.Count(seconds => seconds > CourseRules.MostEarly):#,0} of {Count(early.Count, "departure")}"
                + " over 5 min early,"
                + $" {Count(result.Overtakings, "overtaking")} on a link");
        foreach (var breaches in day.Breaches.GroupBy(breach => breach.Rule))
        {
            yield return new($"{breaches.Key} ({breaches.Count():#,0})", Tone.Heading);
            foreach (var breach in breaches.Take(ShownOfEachRule))
                yield return new($"  {breach.Message}");
        }
    }

    public static void WriteEvaluation(this Utf8JsonWriter json, Evaluation? result)
    {
        json.WriteBoolean("valid", result?.Valid == true);
        json.WriteNumberOrNull("cost", result?.Cost);
        if (result is null)
            return;
        json.WriteString("rules", NameOf(result.Rules));
        json.WriteNumber("skipPenalty", result.Skips);
        json.WriteNumber("delayPenalty", Math.Round(result.Delay, 2));
        json.WriteNumber("frequencyPenalty", result.Frequency);
        json.WriteNumber("sets", result.Day.Duties.Count);
        json.WriteNumber("cancelledPassengerCourses", result.Day.Cancelled.Count(course => course.CarriesPassengers));
        json.WriteNumber("earlyDepartures", result.Earliness.Count(seconds => seconds > CourseRules.MostEarly));
        json.WriteNumber("mostSecondsEarly", result.Earliness.Append(0).Max());
        json.WriteNumber("overtakings", result.Overtakings);
        json.WriteObjects("violations", [.. result.Day.Breaches.Take(MostListed)], breach =>
        {
            json.WriteString("rule", breach.Rule);
            json.WriteString("message", breach.Message);
        });
    }

    private static string NameOf(Rules rules) => rules == Rules.Strict ? "strict" : "reference";
}
