using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Loop;

/// <summary>Drives a RailOps that has the national railway, without a simulator.</summary>
internal static class Operator
{
    public const string Author = "benchmark";
    public const string RailwaySetting = $"Tracker:Railway={Bench.NationalRailway}";

    public static readonly DateOnly Date = new(2030, 6, 3);

    public static LoadedTimetable Timetable =>
        field ??= new("", PaperCase.Railway, new(), LoadedTimetable.ZoneOf("", PaperCase.Railway.TimeZone!));

    public static Timestamp At(int seconds) => Timetable.StartOf(Date).AddSeconds(seconds).ToTimestamp();

    /// <summary>Sets the clock for the first time, once the tracker has its railway.</summary>
    public static async Task BeginAsync(this RailOpsClient connection, int seconds)
    {
        while ((await connection.Tracking.GetStateAsync(new())).JournalEntry == 0)
            await Task.Delay(100);
        await connection.TimeAsync(() =>
            connection.SendAsync(new ReportBatch { Author = Author, Clock = At(seconds) }, default));
    }

    /// <summary>
    /// The seconds from doing something that starts a step until the plan of that step has been received.
    /// </summary>
    public static async Task<(double Seconds, PlanSummary Plan)> TimeAsync(
        this RailOpsClient connection, Func<Task> act)
    {
        long before = (await connection.Tracking.GetStateAsync(new())).Step;
        using var plans = connection.Plans.WatchPlans(new(), deadline: DateTime.UtcNow.AddMinutes(2));
        await plans.ResponseHeadersAsync;
        var clock = Stopwatch.StartNew();
        await act();
        while (await plans.ResponseStream.MoveNext(default))
        {
            if (plans.ResponseStream.Current.Plan?.Summary is { } plan && plan.Step > before)
                return (clock.Elapsed.TotalSeconds, plan);
        }

        throw new InvalidOperationException("The publisher has stopped.");
    }
}
