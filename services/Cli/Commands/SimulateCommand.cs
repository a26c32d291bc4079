using System.CommandLine;
using RailOps.Cli.Live;
using RailOps.Cli.Output;
using RailOps.Feeds.Stomp;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Passengers;
using RailOps.Reporting;
using RailOps.Simulation;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class SimulateCommand : PlanCommand
{
    private const int UsualWorkLimit = 120, MilpWorkLimit = 4_000;

    private readonly Option<string> _out = File("--out", "Where to write the day as run.", required: true);
    private readonly Option<string> _method = MethodName();
    private readonly Option<string[]> _set = Set();
    private readonly Option<double?> _speed =
        Number("--speed", "TIMES", 0.01, 100_000.0, "Run no faster than this many times real time.");
    private readonly Option<Uri> _connect =
        Address("--connect", "Feed the running RailOps whose tracker has this gRPC address.");
    private readonly Option<Uri> _plans =
        Address("--plans", "With --connect: its publisher's gRPC address, if that is another.");

    private readonly Option<ServiceTime?> _until = Time("--until", "When the trains stop and the last plan is made.");

    private readonly Option<Uri> _describer = Parsed(
        "--describer", "URL", "Send the movements as berth steps through this STOMP broker.",
        "an address such as stomp://localhost:61613",
        text => Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "stomp" or "stomps"
            ? address
            : null);

    private readonly Option<string> _cause =
        new("--cause")
        {
            HelpName = "TEXT",
            Description = "Declare disruptions with this cause and no end, which is then forecast.",
        };

    private readonly EffortOptions _effort = new(
        mostSeconds: 3600,
        "For each step, in place of a work limit.",
        $"Of search in each step, for a repeatable run. [default: {UsualWorkLimit}]",
        "Zones solved side by side. [default: one per core]");

    public SimulateCommand()
        : base("simulate", "Run the control loop against simulated trains.")
    {
        _until.Required = true;
        Offer(withFeeds: false,
            [
                _until, _out, _method, .. _effort.All, _set, _connect, _plans, _speed, _describer, _cause,
            ]);
    }

    protected override ExitCode Run(ParseResult given)
    {
        Validate(given);
        var (railway, scenario) = Load(given, [], _out);
        var until = given.GetValue(_until)!.Value;
        if (until < scenario.Now)
        {
            throw new UsageException(
                $"--until {until} is before the scenario's now, {scenario.Now}; for the night after,"
                    + $" write {until + 86_400}");
        }

        if (scenario.Observed is not null || scenario.Committed.Count > 0)
        {
            throw new UsageException(
                "a simulation starts from the timetable, so its scenario can have no 'observed' or 'committed'");
        }

        if (scenario.DutiesInForce.Count > 0)
        {
            throw new UsageException(
                "a simulation starts from the planned duties, so its scenario can have no 'dutiesInForce'");
        }

        var (plan, log) = SimulateAsync(given, railway, scenario, until).GetAwaiter().GetResult();
        var briefing = plan is null
            ? null
            : WithPassengers(new Briefing(railway, scenario, plan), ImpactOf(railway, scenario, plan, log));
        if (briefing is { Verdict.Valid: true })
        {
            PlanFile.Write(given.GetRequiredValue(_out), briefing.Plan);
            Export(given, briefing);
        }

        var summary = briefing is null
            ? [new("No plan gets every train to the end of the day.", Tone.Bad)]
            : Summary.Of(briefing);
        if (given.GetValue(Json))
            JsonResult.Print(json => json.WriteRun(briefing, log));
        else
            Terminal.Out.Print([.. summary, .. Lines(log)]);
        return briefing is { Verdict.Valid: true } ? ExitCode.Done : ExitCode.NoValidPlan;
    }

    private Impact? ImpactOf(Railway railway, Scenario scenario, Plan plan, RunLog log) => Demand is null
        ? null
        : new Assignment(railway, scenario, Demand).Of(log.News(railway), Day.Of(railway, scenario, plan));

    private static Option<Uri> Address(string name, string description) =>
        Parsed(name, "URL", description, "an address such as http://localhost:5401", text =>
        {
            string whole = text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}";
            return Uri.TryCreate(whole, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? address
                : null;
        });

    private static IEnumerable<SummaryLine> Lines(RunLog log)
    {
        yield return new(
            $"  {Words.Count(log.StepSeconds.Count, "step")}, 95% of them within {log.StepSecondsP95:0.00} s");
        yield return new(
            $"  {Words.Number(log.Announced)} turns and cancellations announced,"
                + $" {Words.Number(log.Withdrawn)} of them withdrawn");
        if (log.DutiesAnnounced > 0)
        {
            yield return new(
                $"  {Words.Count(log.DutiesAnnounced, "change")} of duty announced,"
                    + $" {Words.Number(log.DutiesWithdrawn)} of them changed again or withdrawn");
        }

        if (log.FailedSteps > 0)
            yield return new($"  {Words.Count(log.FailedSteps, "step")} gave no plan", Tone.Bad);
        if (log.UnfollowedPlans > 0)
            yield return new($"  {Words.Count(log.UnfollowedPlans, "plan")} could not be followed");
    }

    private void Validate(ParseResult given)
    {
        _effort.Read(given);
        if (given.GetValue(_plans) is not null && given.GetValue(_connect) is null)
            throw new UsageException("--plans needs --connect");
        Option[] local = [_method, .. _effort.All, _set];
        if (given.GetValue(_connect) is not null
            && Array.Find(local, option => given.GetResult(option) is { Implicit: false }) is { } unused)
        {
            throw new UsageException(
                $"{unused.Name} has no effect with --connect: a running RailOps has its own settings");
        }
    }

    private async Task<(Plan? Plan, RunLog Log)> SimulateAsync(
        ParseResult given, Railway railway, Scenario scenario, ServiceTime until)
    {
        using var interruption = new Interruption();
        var tracker = given.GetValue(_connect);
        await using var host = tracker is null ? await StartAsync(given, railway) : null;
        using var connection = host?.Connect()
            ?? new RailOpsClient(tracker!, given.GetValue(_plans)
                ?? tracker!, Environment.GetEnvironmentVariable("RAILOPS_TOKEN")?.Trim());
        using var describer = given.GetValue(_describer) is { } broker
            ? new SimulatedDescriber(StompLogin.At(broker), connection)
            : null;
        var simulator = new Simulator(railway, scenario, connection)
        {
            Pace = given.GetValue(_speed) is { } speed ? new Pace(speed) : null,
            Describer = describer,
            Cause = given.GetValue(_cause),
            Patience = host is null ? TimeSpan.FromSeconds(15) : Timeout.InfiniteTimeSpan,
        };
        if (!given.GetValue(Json) || Terminal.Error.IsInteractive)
            simulator.Updated += new PlanNews(Terminal.Error, simulator.Zone).Tell;
        return (await simulator.RunAsync(until, interruption.Token), simulator.Log);
    }

    // The gateway reads its berth map as it starts.
    private async Task<ServiceHost> StartAsync(ParseResult given, Railway railway)
    {
        if (given.GetValue(_describer) is not { } broker)
            return await AllInOne.StartAsync(Settings(given));
        string map = Path.GetTempFileName();
        try
        {
            Berths.WriteMap(map, railway);
            return await AllInOne.StartAsync(
                Settings(given)
                    .With("Feeds:describer:Kind", "describer")
                    .With("Feeds:describer:Source", broker)
                    .With("Feeds:describer:Berths", map)
                    .With("Feeds:describer:ClientId", "railops-simulation"));
        }
        finally
        {
            System.IO.File.Delete(map);
        }
    }

    private Dictionary<string, string?> Settings(ParseResult given)
    {
        var (seconds, work, seed, workers) = _effort.Read(given);
        bool milp = given.GetValue(_method) == "milp";
        return AllInOne.Isolated
            .With("Worker:Threads", workers)
            .With("Control:Method", given.GetValue(_method))
            .With("Control:Seed", seed)
            .With("Control:WorkLimit", seconds is null ? work ?? (milp ? MilpWorkLimit : UsualWorkLimit) : (long?)null)
            .With("Control:MostSeconds", seconds)
            .With("Control:ResponseSeconds", seconds)
            .With(given.GetValue(_set));
    }
}
