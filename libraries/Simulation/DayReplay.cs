using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Simulation;

/// <summary>
/// Tells a RailOps whose clock follows its feed of a day as it was run: each movement once it has happened, and each of
/// the scenario's disruptions when it begins and ends. The trains take no notice of any plan.
/// </summary>
/// <param name="scenario">Gives the disruptions, the pins and the policy.</param>
public sealed class DayReplay(ActualDay actual, Scenario scenario, RailOpsClient connection)
{
    /// <summary>A tracker takes 50,000 items in a batch.</summary>
    private const int MostReports = 40_000;

    private readonly Queue<int> _toCome = new(actual.Trains.SelectMany(actual.SeenOf).OrderBy(id => actual.Times[id]));

    /// <summary>The file of what has been learned from other days, if there is one.</summary>
    public Document? Learned { get; init; }

    /// <summary>How fast the clock runs. Null is as fast as the services go.</summary>
    public Pace? Pace { get; init; }

    /// <summary>Gets the outcome of each step. The clock stands until it has returned.</summary>
    public required Func<PlanUpdate, Task> OnStep { get; init; }

    public RunLog Log { get; } = new();

    /// <summary>The tracker's reason for each report that it refused.</summary>
    public List<string> Refusals { get; } = [];

    /// <summary>Replays a period, after telling of all that came before. Returns the second it has reached.</summary>
    /// <param name="hurry">Ends the replay where it is.</param>
    /// <exception cref="SimulationException">The system cannot be driven, or refuses the scenario.</exception>
    public Task<int> RunAsync(int from, int until, CancellationToken hurry)
    {
        var driver = new ClockDriver(connection, Log) { Learned = Learned };
        return driver.RunAsync(
            actual.Railway, scenario.Policy, actual.Date, day => RunAsync(driver, day, from, until, hurry), default);
    }

    private async Task<int> RunAsync(ClockDriver driver, OperatingDay day, int from, int until, CancellationToken hurry)
    {
        var script = new DisruptionScript(scenario with { Now = new ServiceTime(from) }, day.Date);
        for (int now = from; ;)
        {
            var batches = BatchesAt(day, now);
            script.Tell(batches[0], day, cause: null, everything: false);
            foreach (var pin in now == from ? scenario.Pins : [])
                batches[0].Instructions.Add(new Instruction { Pin = day.Record(pin) });
            int nextStep = now;
            foreach (var batch in batches)
                nextStep = day.Seconds(await SendAsync(driver, batch));
            if (now >= until || hurry.IsCancellationRequested)
                return now;

            int next = Math.Min(Math.Min(nextStep, script.NextChange), until);
            now += await driver.PassAsync(next - now, Pace, _ => true, hurry, default);
        }
    }

    /// <summary>Sends a batch and waits for the step that it starts, if any. Returns when the next is due.</summary>
    private async Task<Timestamp> SendAsync(ClockDriver driver, ReportBatch batch)
    {
        var receipt = await driver.SendAsync(batch, default);
        Note(receipt);
        if (receipt.Step > 0
            && await driver.AwaitStepAsync(receipt.Step, Timeout.InfiniteTimeSpan, _ => true, default) is { } outcome)
        {
            await OnStep(outcome);
        }

        return receipt.NextStep;
    }

    // The first batch starts the step, so it gets the latest movements if they do not all fit.
    private List<ReportBatch> BatchesAt(OperatingDay day, int now)
    {
        List<TrainReport> reports = [];
        while (_toCome.TryPeek(out int id) && actual.Times[id] <= now)
            reports.Add(ReportOf(day, _toCome.Dequeue()));
        reports.Reverse();
        return
        [
            .. reports.Chunk(MostReports).DefaultIfEmpty([]).Select(some => new ReportBatch
            {
                Author = ClockDriver.Author,
                Clock = day.Instant(now),
                Reports = { some },
                Silent = some.Length == 0,
            }),
        ];
    }

    private TrainReport ReportOf(OperatingDay day, int id)
    {
        var row = Events.RowOf(id);
        var call = day.Rows[row];
        return new TrainReport
        {
            Kind = Events.IsDeparture(id) ? Kind.Departed : Kind.Arrived,
            Train = day.Runs[call.Train],
            Station = call.Call.Station,
            Visit = day.Railway.Timetable.CallsOf(call.Train)
                .Count(other => other <= row && day.Rows[other].Station == call.Station),
            Time = day.Instant(actual.Times[id]),
        };
    }

    // A real record has its odd times, but a scenario that is refused would make the whole replay another.
    private void Note(Receipt receipt)
    {
        foreach (var refusal in receipt.Refusals)
        {
            if (!refusal.Place.StartsWith("reports[", StringComparison.Ordinal))
                throw new SimulationException($"RailOps refused {refusal.Place}: {refusal.Cause}");
            Refusals.Add(refusal.Cause);
        }
    }
}
