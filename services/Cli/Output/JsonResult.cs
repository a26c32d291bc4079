using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Simulation;

namespace RailOps.Cli.Output;

/// <summary>The one object that <c>--json</c> prints. Scripts rely on its keys.</summary>
internal static class JsonResult
{
    public static void Print(Action<Utf8JsonWriter> writeMembers)
    {
        using var output = Console.OpenStandardOutput();
        using (var json =
            new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    /// <summary>Writes the checker's figures. Without a verdict there is no plan, and every figure is null.</summary>
    public static void WriteVerdict(this Utf8JsonWriter json, Verdict? verdict, PassengerFigures? passengers)
    {
        json.WriteBoolean("valid", verdict is { Valid: true });
        json.WriteNumberOrNull("cost", verdict?.Cost);
        json.WriteNumberOrNull("cancelledLegs", verdict?.CancelledLegs);
        json.WriteNumberOrNull("arrivalDelay", verdict?.ArrivalDelay);
        json.WriteNumberOrNull("lateArrivals", verdict?.LateArrivals);
        json.WriteNumberOrNull("maxArrivalDelay", verdict?.MaxArrivalDelay);
        json.WriteNumberOrNull("turns", verdict?.Turns);
        json.WriteNumberOrNull("diversions", verdict?.Diversions);
        json.WriteNumberOrNull("emptyRuns", verdict?.EmptyRuns);
        json.WriteNumberOrNull("addedStops", verdict?.AddedStops);
        json.WriteNumberOrNull("uncouplings", verdict?.Uncouplings);
        json.WriteNumberOrNull("shunts", verdict?.Shunts);
        json.WriteNumberOrNull("platformChanges", verdict?.PlatformChanges);
        json.WriteNumberOrNull("skippedStops", verdict?.SkippedStops);
        json.WriteNumberOrNull("openLineHold", verdict?.OpenLineHold);
        json.WriteNumberOrNull("longestOpenLineHold", verdict?.LongestOpenLineHold);
        json.WriteNumberOrNull("longDelay", verdict?.LongDelay);
        json.WriteNumberOrNull("trainsAnHourLate", verdict?.TrainsAnHourLate);
        json.WriteNumberOrNull("standing", verdict?.Standing);
        json.WriteNumberOrNull("stabled", verdict?.Stabled);
        json.WriteNumberOrNull("wastedLegs", verdict?.WastedLegs);
        json.WriteNumberOrNull("excessGaps", verdict?.ExcessGaps);
        json.WriteNumberOrNull("misplacedUnits", verdict?.MisplacedUnits);
        if (verdict?.Crews is { } crews)
        {
            json.WriteStartObject("crews");
            json.WriteNumber("uncoveredLegs", crews.UncoveredLegs);
            json.WriteNumber("changedDuties", crews.ChangedDuties);
            json.WriteNumber("taxis", crews.Taxis);
            json.WriteNumber("overtime", crews.Overtime);
            json.WriteNumber("cost", crews.Cost);
            json.WriteEndObject();
        }

        if (passengers is not null)
        {
            json.WritePropertyName("passengers");
            JsonSerializer.Serialize(json, passengers, JsonSerializerOptions.Web);
        }

        json.WriteObjects("violations", verdict?.Violations ?? [], violation =>
        {
            json.WriteString("rule", violation.Rule);
            json.WriteString("message", violation.Message);
            json.WriteStrings("trains", violation.Trains);
        });
    }

    /// <summary>Writes the stations without service and the buses, with ids and times as files have them.</summary>
    public static void WriteLostService(this Utf8JsonWriter json, Briefing? briefing)
    {
        json.WriteObjects("unserved", briefing?.LostService.Stations ?? [], period =>
        {
            json.WriteString("station", IdOf(period.Station));
            json.WriteString("from", Words.Clock(period.From));
            json.WriteString("until", Words.Clock(period.Until));
            json.WriteNumber("lostStops", period.LostStops.Count);
        });
        json.WriteObjects("buses", briefing?.LostService.Buses ?? [], route =>
        {
            json.WriteStrings("stops", route.Stops.Select(IdOf));
            json.WriteString("from", Words.Clock(route.From));
            json.WriteString("until", Words.Clock(route.Until));
            json.WriteNumber("headway", route.Headway);
            json.WriteNumber("trip", route.Trip);
            json.WriteNumber("vehicles", route.Vehicles);
            json.WriteNumber("perDeparture", route.PerDeparture);
            if (route.PeakLoad is { } peak)
                json.WriteNumber("peakLoad", peak);
        });

        string IdOf(StationIndex station) => briefing!.Railway.Stations[station].Id;
    }

    /// <summary>Writes a run's figures. Without a briefing there is no whole day, and its figures are null.</summary>
    public static void WriteRun(this Utf8JsonWriter json, Briefing? briefing, RunLog log)
    {
        json.WriteVerdict(briefing?.Verdict, briefing?.Passengers);
        json.WriteLostService(briefing);
        json.WriteNumber("steps", log.StepSeconds.Count);
        json.WriteNumber("stepSecondsP95", Math.Round(log.StepSecondsP95, 4));
        json.WriteSeconds("stepSeconds", log.StepSeconds);
        json.WriteSeconds("stepProcessorSeconds", log.StepProcessorSeconds);
        json.WriteNumber("announced", log.Announced);
        json.WriteNumber("withdrawn", log.Withdrawn);
        json.WriteNumber("dutiesAnnounced", log.DutiesAnnounced);
        json.WriteNumber("dutiesWithdrawn", log.DutiesWithdrawn);
        json.WriteNumber("revisions", log.Revisions);
        json.WriteNumber("noticeWaived", log.NoticeWaived);
        json.WriteNumber("failedSteps", log.FailedSteps);
        json.WriteNumber("unfollowedPlans", log.UnfollowedPlans);
    }

    /// <summary>What the whole process has taken.</summary>
    public static void WriteEffort(this Utf8JsonWriter json, ProcessClock clock)
    {
        using var process = Process.GetCurrentProcess();
        json.WriteNumber("peakMegabytes", process.PeakWorkingSet64 / 1_000_000);
        json.WriteNumber("seconds", Math.Round(clock.Elapsed.TotalSeconds, 4));
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteSeconds(this Utf8JsonWriter json, string name, List<double> values)
    {
        json.WriteStartArray(name);
        values.ForEach(seconds => json.WriteNumberValue(Math.Round(seconds, 4)));
        json.WriteEndArray();
    }
}
