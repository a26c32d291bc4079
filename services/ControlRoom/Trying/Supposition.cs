using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Trying;

internal sealed record SupposedEnd(string Id, string Until);

/// <summary>Prices for a what-if. Each that is given replaces the policy's, for trains of every category.</summary>
internal sealed record SupposedCosts(
    double? ArrivalDelay = null, double? CancelledLeg = null, double? Turn = null, double? Shunt = null,
    double? PlatformChange = null,
    double? OpenLineHold = null, double? LongDelay = null, double? Standing = null, double? WastedLeg = null)
{
    public Costs Over(Costs costs) => costs with
    {
        ArrivalDelay = ArrivalDelay ?? costs.ArrivalDelay,
        CancelledLeg = CancelledLeg ?? costs.CancelledLeg,
        Turn = Turn ?? costs.Turn,
        Shunt = Shunt ?? costs.Shunt,
        PlatformChange = PlatformChange ?? costs.PlatformChange,
        OpenLineHold = OpenLineHold ?? costs.OpenLineHold,
        LongDelay = LongDelay ?? costs.LongDelay,
        Standing = Standing ?? costs.Standing,
        WastedLeg = WastedLeg ?? costs.WastedLeg,
    };
}

/// <summary>What a what-if supposes. With nothing, it offers other plans for things as they are.</summary>
/// <param name="Ends">Other ends for disruptions that are open.</param>
internal sealed record Supposition(
    DisruptionInput[]? Disruptions = null, SupposedEnd[]? Ends = null, PinInput[]? Pins = null,
    SupposedCosts? Costs = null)
{
    private const int Most = 20;

    public static Scenario Repriced(Scenario scenario, Func<Costs, Costs> change) => scenario with
    {
        Policy = scenario.Policy with
        {
            Costs = change(scenario.Policy.Costs),
            CostsByCategory =
                scenario.Policy.CostsByCategory.ToDictionary(entry => entry.Key, entry => change(entry.Value)),
        },
    };

    /// <summary>The change to the scenario, and the batch that would make it so.</summary>
    /// <exception cref="ModelException">Something does not fit the day.</exception>
    public (Func<Scenario, Scenario> Change, ReportBatch Batch) In(Situation situation)
    {
        if ((Disruptions?.Length ?? 0) + (Ends?.Length ?? 0) + (Pins?.Length ?? 0) > Most)
            throw ProblemException.Invalid("", $"suppose at most {Most} things at once");
        if (new object?[][] { Disruptions ?? [], Ends ?? [], Pins ?? [] }.Any(list => list.Contains(null)))
            throw ProblemException.Invalid("", "a list has null for an item");
        var day = situation.Day;
        var now = situation.Snapshot.Now;
        var times = new TypedTimes(now.ToDateTimeOffset(), day.Timetable.Zone);
        var batch = new ReportBatch();
        foreach (var declared in (Disruptions ?? []).Select(input => input.ToDeclaration(times)))
        {
            day.Naming.Resolve(declared, situation.Past);
            declared.RequireOneWay(day);
            declared.Start ??= now;
            RequirePlanned(declared, now, day);
            if (DuplicateDisruptions.Find(declared, situation.Snapshot.Disruptions, now, day) is not null)
            {
                throw ProblemException.Conflict(
                    "This is already declared. To try another end for it, use Try on its card.");
            }

            if (declared.FailedTrain is not null && FailedTrains.WhyPast(declared, day, situation.Past) is { } gone)
                throw ProblemException.Conflict(gone);
            _ = declared.EstimatedEnd
                ?? throw ProblemException.Invalid("until", "say how long the disruption is to last");
            batch.Declarations.Add(declared);
        }

        foreach (var (id, until) in (Ends ?? []).Reverse().DistinctBy(end => end.Id))
        {
            var declared = situation.Disruptions.FirstOrDefault(
                one => one.State.Declaration.Id == id && one.State.Cleared is null).State?.Declaration.Clone()
                ?? throw ProblemException.Missing($"there is no open disruption {Names.Quote(id)}");
            declared.EstimatedEnd = times.End(until, "until", declared.Start);
            RequirePlanned(declared, now, day);
            batch.Declarations.Add(declared);
        }

        Pin[] pins = [.. (Pins ?? []).Select(input => input.ToPin(situation))];
        batch.Instructions.AddRange(pins.Select(pin => new Instruction { Pin = day.Record(pin) }));
        var kept = situation.Disruptions.ExceptBy(
            batch.Declarations.Select(one => one.Id), one => one.State.Declaration.Id);
        var supposed = batch.Declarations.Select(one =>
            one.ToModel(day, new(day.Seconds(one.Start)), new(day.Seconds(one.EstimatedEnd)))!);
        Disruption[] disruptions = [.. kept.Select(one => one.Model), .. supposed];
        return (Change, batch);

        Scenario Change(Scenario scenario) =>
            Trial.InPlaceOfAdopted(situation, pins, Repriced(scenario, (Costs ?? new()).Over)) with
            {
                Disruptions = disruptions,
            };
    }

    // No train of the day would meet a later disruption, and a plan at no cost would say that it does no harm.
    private static void RequirePlanned(Declaration declared, Timestamp now, OperatingDay day)
    {
        if (PlannedDay.WhyBeyond(declared.Start, now, day) is { } why)
        {
            throw ProblemException.Conflict(
                $"This cannot be tried yet: {why}. To plan another day, use 'railops solve'.");
        }
    }
}
