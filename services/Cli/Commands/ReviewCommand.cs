using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Cli.Live;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Reviewing;
using RailOps.Reviewing.Page;
using RailOps.Reviewing.Past;
using RailOps.Reviewing.Replayed;
using RailOps.Simulation;
using RailOps.Storage;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class ReviewCommand : Command
{
    /// <summary>A day has hundreds of searches, and each starts from what the one before has found.</summary>
    private const int UsualWorkLimit = 50;

    private const double UsualSpeed = 15;

    private readonly RailwayOptions _railway = new();
    private readonly AsRunOptions _asRun = new();
    private readonly Option<string> _out = File("--out", "Where to write the review, as HTML.", required: true);
    private readonly Option<string> _scenario = File("--scenario", "The day's disruptions, and the policy.");
    private readonly Option<ServiceTime?> _from = Time("--from", "Where to begin. [default: the first movement]");
    private readonly Option<ServiceTime?> _until = Time("--until", "Where to end. [default: the last movement]");
    private readonly Option<long?> _workLimit =
        Number("--work-limit", "UNITS", 1, 1_000_000L, $"For each search. [default: {UsualWorkLimit}]");
    private readonly Option<bool> _room =
        new("--room") { Description = "Serve the control room on the replay, until Ctrl-C." };
    private readonly Option<int?> _port = Port();
    private readonly Option<double?> _speed = Number(
        "--speed", "TIMES", 0.01, 100_000.0, $"With --room: how much faster than real time. [default: {UsualSpeed}]");
    private readonly Option<string[]> _set = Set();
    private readonly Option<bool> _json = Json();

    public ReviewCommand()
        : base("review", "Replay a real day in shadow mode, and write a page for the morning after.")
    {
        _railway.Date.Required = true;
        Option[] options =
        [
            .. _railway.All, .. _asRun.All, _out, _scenario, _from, _until, _workLimit, _room, _port, _speed, _set,
            _json,
        ];
        foreach (var option in options)
            Add(option);
        SetAction(given => (int)RunAsync(given).GetAwaiter().GetResult());
    }

    private async Task<ExitCode> RunAsync(ParseResult given)
    {
        var clock = new ProcessClock();
        Validate(given);
        var (railway, _) = _railway.Read(given);
        var scenario = ReadScenario(given, railway);
        var zone = LoadedTimetable.ZoneOf(railway.Name, railway.TimeZone ?? TimeZoneInfo.Local.Id);
        var actual = _asRun.Read(given, _ => railway, zone, date => date == railway.Date)[0];
        var (from, until) = PeriodOf(given, actual.Times);
        var pace = given.GetValue(_room) ? new Pace(given.GetValue(_speed) ?? UsualSpeed) : null;

        using var interruption = new Interruption();
        await using var host = await AllInOne.StartAsync(Settings(given), pace is null ? null : new DemoClock(pace));
        if (pace is not null)
            Terminal.Error.Print(new SummaryLine($"The control room is at {host.Http}. Ctrl-C ends the replay."));
        using var connection = host.Connect();
        var review = new DayReview(new SeenDay(actual), scenario, host.Services.GetRequiredService<Archive>(), from);
        var replay = new DayReplay(actual, scenario, connection)
        {
            Learned = given.GetValue(_railway.Learned) is { } learned ? InputFile.Read(learned) : null,
            Pace = pace,
            OnStep = async update =>
            {
                await review.HearAsync(update);
                if (Terminal.Error.IsInteractive)
                    Terminal.Error.Redraw($"Replaying: {Words.Clock(review.Period.End)} of {Words.Clock(until)}");
            },
        };
        await replay.RunAsync(from, until, interruption.Token);
        pace?.Paused = true;
        if (Terminal.Error.IsInteractive)
            Terminal.Error.Redraw("");

        var notes = new ReplayNotes(replay.Log.StepSeconds.Count, replay.Log.FailedSteps, [.. Remarks(review, replay)]);
        OutputFile.Write(given.GetRequiredValue(_out), stream => ReviewPage.Write(review, notes, stream));
        if (given.GetValue(_json))
            JsonResult.Print(json => json.WriteReview(review, replay.Log, clock));
        else
            Terminal.Out.Print(Lines(review, notes, given.GetRequiredValue(_out)));

        // The control room stays open on the last plan.
        var open = pace is null ? Task.CompletedTask : Task.Delay(Timeout.Infinite, interruption.Token);
        await open.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }

    private static IEnumerable<string> Remarks(DayReview review, DayReplay replay)
    {
        if (review.Day.Backwards > 0)
        {
            yield return $"Times that run backwards: {Words.Number(review.Day.Backwards)}. The loop was given them, and"
                + " the figures leave them out.";
        }

        foreach (var (cause, count) in replay.Refusals.CountBy(cause => cause))
            yield return $"The tracker refused {Words.Count(count, "report")}: {cause}";
    }

    private static IEnumerable<SummaryLine> Lines(DayReview review, ReplayNotes notes, string page) =>
    [
        new($"The review is in {page}", Tone.Good),
        .. ReviewSummary.Of(review).Select(sentence => new SummaryLine($"  {sentence}")),
        notes.FailedSteps == 0
            ? new($"  {Words.Count(notes.Steps, "step")}, each with a plan", Tone.Quiet)
            : new($"  {Words.Count(notes.Steps, "step")}, {Words.Number(notes.FailedSteps)} without a plan", Tone.Bad),
    ];

    private void Validate(ParseResult given)
    {
        Option[] ofRoom = [_port, _speed];
        if (!given.GetValue(_room) && Array.Find(ofRoom, option => given.GetResult(option) is not null) is { } unused)
            throw new UsageException($"{unused.Name} needs --room");
        Option<string>[] inputs = [.. _railway.Files, _scenario];
        var named = inputs.Select(input => (input.Name, given.GetValue(input)));
        OutputGuard.Check(given, named.Concat(_asRun.Inputs(given)), [_out]);
    }

    private Scenario ReadScenario(ParseResult given, Railway railway)
    {
        if (given.GetValue(_scenario) is not { } path)
            return new Scenario(default) { Policy = Policy.UsualFor(railway) };
        var scenario = ScenarioFile.Read(path, railway);
        if (scenario.Observed is not null
            || scenario.Delays.Count + scenario.Committed.Count + scenario.Forecasts.Count > 0)
        {
            RailwayOptions.Warn(
                [$"{path}: only its disruptions, pins and policy are used, since --as-run says what the trains did"]);
        }

        return scenario;
    }

    private (int From, int Until) PeriodOf(ParseResult given, int[] times)
    {
        int first = times.Where(time => time != Day.NoTime).Min() / 60 * 60;
        int last = (times.Max() + 59) / 60 * 60;
        int from = given.GetValue(_from)?.Seconds ?? first;
        int until = given.GetValue(_until)?.Seconds ?? last;
        if (from > last || until < first)
        {
            throw new UsageException(
                $"no train was seen then; the day's times run from {Words.Clock(first)} to {Words.Clock(last)}");
        }

        return from <= until
            ? (from, until)
            : throw new UsageException(
                $"--until {Words.Clock(until)} is before --from {Words.Clock(from)}; for the night after,"
                    + $" write {Words.Clock(until + 86_400)}");
    }

    private Dictionary<string, string?> Settings(ParseResult given)
    {
        long work = given.GetValue(_workLimit) ?? UsualWorkLimit;
        var settings = AllInOne.Isolated.With("Control:WorkLimit", work).With("Control:WorkBetweenSteps", work);

        // Advice is written down no more often than this, so a search after every step would be wasted.
        settings.With("Control:SearchIntervalSeconds", AdviceLog.LeastInterval);
        if (given.GetValue(_room))
            settings.With("Host:Port", given.GetValue(_port) ?? AllInOne.UsualPort);
        return settings.With(given.GetValue(_set)).With("Tracker:Shadow", true);
    }
}
