using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Trying;

internal sealed record SupposedEnd(string Id, string Until);

/// <summary>What a what-if supposes. With nothing, it offers other plans for things as they are.</summary>
/// <param name="Ends">Other ends for disruptions that are open.</param>
/// <param name="Absences">People who are missing or late, on the day that is being run.</param>
/// <param name="Date">
/// The service day to plan, whose times of day are then meant. Without it that is the present one, unless all the
/// disruptions begin later.
/// </param>
internal sealed record Supposition(
    DisruptionInput[]? Disruptions = null, SupposedEnd[]? Ends = null, PinInput[]? Pins = null,
    SupposedCosts? Costs = null, DateOnly? Date = null, AbsenceInput[]? Absences = null)
{
    private const int Most = 20, MostDaysAhead = 366;

    /// <summary>The date to plan, or null if that is the day being run.</summary>
    public DateOnly? LaterDate(Situation live)
    {
        object?[] supposed = [.. Disruptions ?? [], .. Ends ?? [], .. Pins ?? [], .. Absences ?? []];
        if (supposed.Length > Most)
            throw ProblemException.Invalid("", $"suppose at most {Most} things at once");
        if (supposed.Contains(null))
            throw ProblemException.Invalid("", "a list has null for an item");
        var today = live.Day.Date;
        var date = Date ?? FirstDateMet(live);
        return date < today || date > today.AddDays(MostDaysAhead)
            ? throw ProblemException.Invalid("date", $"a day can be tried from {today.Text()} until a year after it")
            : date > today ? date : null;
    }

    /// <summary>The change to the scenario, and the batch that would make it so.</summary>
    /// <exception cref="ModelException">Something does not fit the day.</exception>
    public (Func<Scenario, Scenario> Change, ReportBatch Batch) In(Trial trial)
    {
        var situation = trial.Situation;
        var day = trial.Day;
        var times = Date is null ? TimesOf(trial.Live) : trial.Times;
        var batch = new ReportBatch();
        batch.Declarations.AddRange(New(times).Select(declared => Resolved(declared, trial)));
        batch.Declarations.AddRange(Changed(trial.Live, times));
        foreach (var declared in batch.Declarations)
            RequirePlanned(declared, trial);

        Pin[] pins = [.. (Pins ?? []).Select(trial.Read)];
        batch.Instructions.AddRange(pins.Select(pin => new Instruction { Pin = day.Record(pin) }));
        if (Absences is [_, ..] && trial.IsOfLaterDay)
            throw ProblemException.Conflict("A missing or late person can be tried only on the day that is being run.");
        var absences = (Absences ?? []).Select(absence => absence.Read(day, times)).ToList();
        batch.Instructions.AddRange(absences.Select(absence => new Instruction { Absence = absence }));
        var kept = situation.Disruptions.ExceptBy(
            batch.Declarations.Select(one => one.Id), one => one.State.Declaration.Id);
        var supposed = batch.Declarations.Select(one =>
            one.ToModel(day, new(day.Seconds(one.Start)), new(day.Seconds(one.EstimatedEnd)))!);
        Disruption[] disruptions = [.. kept.Select(one => one.Model), .. supposed];
        return (Change, batch);

        Scenario Change(Scenario scenario) =>
            Trial.InPlaceOfAdopted(situation, pins, (Costs ?? new()).Over(scenario)) with
            {
                Disruptions = disruptions,
                CrewAbsences = [.. absences.Select(day.Read).UnionBy(scenario.CrewAbsences, absence => absence.Duty)],
            };
    }

    private static TypedTimes TimesOf(Situation live) =>
        new(live.Snapshot.Now.ToDateTimeOffset(), live.Day.Timetable.Zone);

    private static Declaration Resolved(Declaration declared, Trial trial)
    {
        var day = trial.Day;
        var live = trial.Live.Snapshot;
        if (declared.FailedTrain is not null && trial.IsOfLaterDay)
            throw ProblemException.Conflict("A failed train can be tried only on the day that is being run.");
        day.Naming.Resolve(declared, trial.Situation.Past);
        declared.RequireOneWay(day);
        declared.Start ??= trial.Situation.Snapshot.Now;
        if (DuplicateDisruptions.Find(declared, live.Disruptions, live.Now, day) is not null)
        {
            throw ProblemException.Conflict(
                "This is already declared. To try another end for it, use Try on its card.");
        }

        if (declared.FailedTrain is not null && FailedTrains.WhyPast(declared, day, trial.Situation.Past) is { } gone)
            throw ProblemException.Conflict(gone);
        return declared.EstimatedEnd is null
            ? throw ProblemException.Invalid("until", "say how long the disruption is to last")
            : declared;
    }

    // No train of the day would meet such a disruption, and a plan at no cost would say that it does no harm.
    private static void RequirePlanned(Declaration declared, Trial trial)
    {
        if (PlannedDay.WhyBeyond(declared.Start, trial.Live.Snapshot.Now, trial.Day) is { } why)
            throw ProblemException.Conflict($"This cannot be tried with the rest: {why}. Try it for its own date.");
    }

    private DateOnly FirstDateMet(Situation live)
    {
        var times = TimesOf(live);
        return New(times).Concat(Changed(live, times)).Select(DateMet).DefaultIfEmpty(live.Day.Date).Min();

        // Works in a night's pause meet no train, which the plan of the day after them shows.
        DateOnly DateMet(Declaration declared) =>
            PlannedDay.WhyBeyond(declared.Start, live.Snapshot.Now, live.Day) is null
                ? live.Day.Date
                : PlannedDay.LaterDatesOf(declared.Start, declared.EstimatedEnd, live.Day)
                    .FirstOrDefault(
                        live.Day.Timetable.DateAt((declared.EstimatedEnd ?? declared.Start).ToDateTimeOffset()));
    }

    private IEnumerable<Declaration> New(TypedTimes times) =>
        (Disruptions ?? []).Select(input => input.ToDeclaration(times));

    private IEnumerable<Declaration> Changed(Situation live, TypedTimes times)
    {
        foreach (var (id, until) in (Ends ?? []).Reverse().DistinctBy(end => end.Id))
        {
            var declared = live.Disruptions.FirstOrDefault(
                one => one.State.Declaration.Id == id && one.State.Cleared is null).State?.Declaration.Clone()
                ?? throw ProblemException.Missing($"there is no open disruption {Names.Quote(id)}");
            declared.EstimatedEnd = times.End(until, "until", declared.Start);
            yield return declared;
        }
    }
}
