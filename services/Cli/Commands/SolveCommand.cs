using System.CommandLine;
using System.Text.Json;
using RailOps.Cli.Contingency;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Passengers;
using RailOps.Planning;
using RailOps.Reporting;
using RailOps.Rescheduling;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class SolveCommand : PlanCommand
{
    /// <summary>The process may run half a second past its limit, and the outputs may use this part of that.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2);

    private readonly Option<string> _out = File("--out", "Where to write the plan.", required: true);
    private readonly Option<string> _start = File("--start", "A plan to start from. It need no longer be valid.");
    private readonly Option<string> _plans =
        File("--contingency", "Stored plans, as CSV or XLSX. Each that fits is priced beside the plan.");

    private readonly Option<string> _adopt =
        new("--adopt") { HelpName = "NAME", Description = "Follow this stored plan, in place of RailOps's own." };

    private readonly SearchOptions _search = new();

    public SolveCommand()
        : base("solve", "Find a valid, cheap plan.") =>
        Offer(withFeeds: true, [_out, .. _search.All, _start, _plans, _adopt]);

    protected override ExitCode Run(ParseResult given)
    {
        var clock = new ProcessClock();
        _search.Validate(given);
        var (railway, scenario) = Load(given, [_start, _plans], _out);
        var trials = StoredPlansFor(given, railway, scenario);
        int? adopted = given.GetValue(_adopt) is { } name ? PlanTrial.IndexOf(name, trials) : null;
        var start = given.GetValue(_start) is { } file ? PlanFile.Read(file, railway) : RunningPlan;
        var request = _search.Request(given, scenario, assigns: Demand is not null) with { Start = start };
        request = RunningDay is { } day ? request.ForOrdinaryDay(day) : request;
        var loaded = clock.Elapsed;

        using var interruption = new Interruption();
        var keptBack = KeptBack(given, loaded);
        var (own, impact, searchBegan) = Search(given, railway, request, keptBack, clock, interruption.Token);
        for (int index = 0; index < trials.Count; index++)
        {
            if (index == adopted || !interruption.Token.IsCancellationRequested)
                trials[index] = trials[index].Tried(Follow);
        }

        var chosen = adopted is { } place ? trials[place] : null;
        if (chosen is { Outcome: null })
            throw new UsageException($"--adopt: {Names.Quote(chosen.Name)} cannot be followed: {chosen.Failure}");
        var outcome = chosen?.Outcome ?? own;
        impact = chosen is null ? impact : chosen.Impact;
        if (interruption.Token.IsCancellationRequested && outcome.Plan is not null)
            Terminal.Error.Print(new SummaryLine("Interrupted: writing the best plan so far."));
        RailwayOptions.Warn(trials.Where(trial => trial.Failure is not null && trial != chosen)
            .Select(trial => $"the stored plan {Names.Quote(trial.Name)} gives no plan: {trial.Failure}"));

        var briefing = outcome.Plan is null ? null : outcome.Brief(railway, chosen?.Scenario ?? scenario);
        if (briefing is not null)
            briefing = briefing with { Yardsticks = [.. Rivals(own, trials, chosen), .. briefing.Yardsticks] };
        if (briefing is not null && _search.IsForPassengers(given) && impact is null)
        {
            RailwayOptions.Warn(
                ["there was no time to assign the passengers, so this is an ordinary plan; raise --time-limit"]);
        }
        else if (briefing is not null)
        {
            briefing = WithPassengers(briefing, impact);
        }

        if (briefing is not null)
        {
            PlanFile.Write(given.GetRequiredValue(_out), briefing.Plan, railway);
            Export(given, briefing);
            if (!given.GetValue(Json))
                Terminal.Out.Print([.. Summary.Of(briefing), Written(given, clock)]);
        }
        else if (!given.GetValue(Json))
        {
            Terminal.Out.Print(new SummaryLine(outcome.Failure!.Message, Tone.Bad));
        }

        if (given.GetValue(Json))
        {
            JsonResult.Print(json =>
            {
                Write(json, outcome, briefing, loaded, searchBegan - loaded, clock);
                if (given.GetValue(_plans) is not null)
                    Write(json, own, trials);
            });
        }

        return outcome.Plan is null ? ExitCode.NoValidPlan : ExitCode.Done;

        // A stored plan gets as long a search as RailOps's own had, or the comparison would not be fair.
        (Outcome, Impact?) Follow(Scenario pinned)
        {
            var spent = clock.Elapsed - searchBegan;
            var anew = request with
            {
                Scenario = pinned,
                TimeLimit = request.TimeLimit + spent,
                JammedTimeLimit = request.JammedTimeLimit + spent,
            };
            var found = Search(given, railway, anew, keptBack, clock, interruption.Token);
            return (found.Outcome, found.Impact);
        }
    }

    protected override bool NeedsDemand(ParseResult given) => _search.IsForPassengers(given);

    private static IEnumerable<Yardstick> Rivals(Outcome own, List<PlanTrial> trials, PlanTrial? chosen)
    {
        if (chosen is not null && own.Verdict is { } verdict)
            yield return new("RailOps's own", verdict.Cost);
        foreach (var trial in trials.Where(trial => trial != chosen))
        {
            if (trial.Outcome?.Verdict is { } stored)
                yield return new($"Stored: {trial.Name}", stored.Cost);
        }
    }

    private List<PlanTrial> StoredPlansFor(ParseResult given, Railway railway, Scenario scenario)
    {
        if (given.GetValue(_plans) is not { } path)
            return given.GetValue(_adopt) is null ? [] : throw new UsageException("--adopt needs --contingency");
        var trials = PlanTrial.Fitting(ContingencyFile.Read(path, railway), railway, scenario);
        if (trials is [])
            RailwayOptions.Warn([$"{path}: none of its plans is for a disruption of this scenario"]);
        return trials;
    }

    private (Outcome Outcome, Impact? Impact, TimeSpan Began) Search(
        ParseResult given, Railway railway, Request request, TimeSpan keptBack, ProcessClock clock,
        CancellationToken stop)
    {
        using var progress = given.GetValue(Json) && !Terminal.Error.IsInteractive
            ? null
            : new ProgressDisplay(clock, request.WorkLimit is null ? request.TimeLimit : null);
        var rescheduler = new Rescheduler(railway);
        var assignment = _search.IsForPassengers(given) ? new Assignment(railway, request.Scenario, Demand!) : null;
        var began = clock.Elapsed;
        request = request with
        {
            TimeLimit = LeftOf(request.TimeLimit),
            JammedTimeLimit = request.JammedTimeLimit is { } longer ? LeftOf(longer) : null,
            OnProgress = progress is null ? null : progress.Show,
        };
        var (outcome, impact) = assignment is null
            ? (rescheduler.Solve(request, stop), null)
            : new PassengerSearch(rescheduler, railway, assignment).Solve(request, stop);
        return (outcome, impact, began);

        TimeSpan LeftOf(TimeSpan limit) => TimeSpan.FromTicks(Math.Max(0, (limit - began - keptBack).Ticks));
    }

    // The time that loading took is the best guide to the size of the railway and the speed of the machine.
    private TimeSpan KeptBack(ParseResult given, TimeSpan loading)
    {
        double assigning = Demand is null || _search.IsForPassengers(given) ? 0 : 6;
        double sizingBuses = Demand is { IsEstimate: false } ? 3 : 0;
        var writing = loading * (0.5 + assigning + sizingBuses + (given.GetValue(Report) is null ? 0 : 0.5)
            + (given.GetValue(Csv) is null ? 0 : 0.2));
        return writing > Grace ? writing - Grace : TimeSpan.Zero;
    }

    private static void Write(Utf8JsonWriter json, Outcome own, List<PlanTrial> trials)
    {
        json.WriteNumberOrNull("ownCost", own.Verdict?.Cost);
        json.WriteObjects("contingencyPlans", trials, trial =>
        {
            json.WriteString("name", trial.Name);
            json.WriteVerdict(trial.Outcome?.Verdict, passengers: null);
            json.WriteString("message", trial.Failure);
        });
    }

    private SummaryLine Written(ParseResult given, ProcessClock clock)
    {
        string?[] files = [given.GetValue(_out), .. Exports.Select(given.GetValue)];
        return new(
            $"Wrote {string.Join(", ", files.OfType<string>())} after {clock.Elapsed.TotalSeconds:0.0} s", Tone.Quiet);
    }

    /// <param name="preparing">From the end of loading to the start of the search.</param>
    private static void Write(
        Utf8JsonWriter json,
        Outcome outcome,
        Briefing? briefing,
        TimeSpan loaded,
        TimeSpan preparing,
        ProcessClock clock)
    {
        json.WriteVerdict(outcome.Verdict, briefing?.Passengers);
        json.WriteLostService(briefing);
        json.WriteBoolean("jammed", outcome.IsJammed);
        json.WriteNumberOrNull("lowerBound", outcome.LowerBound);
        json.WriteNumberOrNull("dispatcherCost", outcome.DispatcherCost);
        json.WriteNumberOrNull("waitCost", outcome.WaitCost);
        if (outcome.Failure is { } failure)
        {
            json.WriteBoolean("proved", failure.Proved);
            json.WriteStrings("trains", failure.Trains);
            json.WriteString("message", failure.Message);
        }

        json.WriteNumber("loadSeconds", Seconds(loaded));
        json.WriteNumberOrNull(
            "firstPlanSeconds", outcome.History is [var first, ..] ? Seconds(preparing + first.Elapsed) : null);
        json.WriteObjects("history", outcome.History, step =>
        {
            json.WriteNumber("seconds", Seconds(preparing + step.Elapsed));
            json.WriteNumber("cost", step.Cost);
        });
        json.WriteEffort(clock);

        static double Seconds(TimeSpan time) => Math.Round(time.TotalSeconds, 4);
    }
}
