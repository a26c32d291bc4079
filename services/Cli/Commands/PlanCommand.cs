using System.CommandLine;
using Google.Protobuf;
using RailOps.Cli.Live;
using RailOps.Cli.Output;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Passengers;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>A command that reads a railway and a scenario, and ends by telling of a plan.</summary>
internal abstract class PlanCommand : Command
{
    private readonly RailwayOptions _railway = new();
    private readonly Option<string> _scenario = File("--scenario", "What went wrong.");
    private readonly Option<string> _updates =
        File("--updates", "A snapshot of GTFS-Realtime or SIRI-ET, as the state of the railway.");
    private readonly Option<string> _tripUpdates = File("--trip-updates", "Also write the plan as GTFS-Realtime.");
    private readonly Option<string> _alerts = File("--alerts", "Also write the disruptions as GTFS-Realtime.");
    private readonly Option<bool?> _shadow = new("--shadow")
    {
        Description = "With --updates: publish what is likely if nobody acts on the plan."
            + " [default: true without --scenario]",
    };

    private readonly CrewOptions _crews = new();
    private readonly PassengerOptions _passengers = new();
    private OperatingDay? _day;
    private BatchScenario? _state;
    private int _busSeats;

    protected PlanCommand(string name, string description)
        : base(name, description) => SetAction(given => (int)Run(given));

    protected Option<string> Report { get; } = File("--report", "Also write a report, as one HTML file.");

    protected Option<string> Csv { get; } = File("--csv", "Also write the changed trains as CSV.");

    protected Option<bool> Json { get; } = CommonOptions.Json();

    protected Option<string>[] Exports => [Report, Csv, _tripUpdates, _alerts];

    /// <summary>The demand, once the inputs are loaded. It is null unless passengers are wanted.</summary>
    protected Demand? Demand { get; private set; }

    /// <summary>The day of the running railway, once the inputs are loaded. It is null without a snapshot.</summary>
    protected OperatingDay? RunningDay => _state?.Situation.Day;

    /// <inheritdoc cref="BatchScenario.Start"/>
    protected Plan? RunningPlan => _state?.Start;

    protected virtual bool NeedsDemand(ParseResult given) => false;

    protected abstract ExitCode Run(ParseResult given);

    /// <summary>Adds the command's own options between the shared inputs and outputs.</summary>
    /// <param name="withFeeds">Whether it reads and writes snapshots of feeds. Otherwise it needs a scenario.</param>
    protected void Offer(bool withFeeds, params Option[] own)
    {
        _scenario.Required = !withFeeds;
        Option[] all =
        [
            .. _railway.All, _scenario, _updates, _crews.Folder, .. own, .. _passengers.All, .. Exports, _shadow, Json,
        ];
        foreach (var option in all.Except(withFeeds ? [] : [_updates, _tripUpdates, _alerts, _shadow]))
            Add(option);
    }

    /// <summary>First makes sure that the outputs can be written, so that no work is lost.</summary>
    protected (Railway Railway, Scenario Scenario) Load(
        ParseResult given, Option<string>[] otherInputs, params Option<string>[] otherOutputs)
    {
        var scenarioFile = given.GetValue(_scenario);
        var updatesFile = given.GetValue(_updates);
        if ((scenarioFile ?? updatesFile) is null)
            throw new UsageException("--scenario is required, unless --updates gives the state of the railway");
        if (updatesFile is null && given.GetValue(_shadow) is true)
            throw new UsageException("--shadow needs --updates");
        Option<string>[] inputs = [.. _railway.Files, _scenario, _updates, _passengers.Table, .. otherInputs];
        OutputGuard.Check(
            given,
            inputs.Select(input => (input.Name, given.GetValue(input))).Concat(_crews.Inputs(given)),
            [.. otherOutputs, .. Exports]);
        var (railway, feed) = _railway.Read(given);
        var learned = _railway.LearnedOf(given);
        var snapshot = updatesFile is null ? null : new FeedSnapshot(updatesFile, railway, feed, learned);

        // A snapshot of the night has the day before imported too.
        RailwayOptions.Warn(feed?.Warnings.TakeNew() ?? []);
        if (snapshot is null && (given.GetValue(_tripUpdates) ?? given.GetValue(_alerts)) is not null)
            _day = DayOf(railway, learned);
        railway = snapshot?.Day.Railway ?? railway;
        _busSeats = _passengers.BusSeats(given);
        Demand = _passengers.Read(given, railway, NeedsDemand(given));
        var crews = _crews.Read(given, railway, feed, given.GetValue(_railway.Encoding));
        var scenario = scenarioFile is null
            ? new Scenario(default) { Policy = Policy.UsualFor(railway), Crews = crews }
            : _crews.ReadScenario(scenarioFile, railway, crews);
        if (snapshot is null)
            return (railway, scenario);
        _state = Merged(snapshot, scenario, given);
        _day = _state.Situation.Day;
        return (_day.Railway, _state.Scenario with
        {
            Crews = crews,
            CrewAbsences = scenario.CrewAbsences,
            CrewPins = scenario.CrewPins,
            DutiesInForce = scenario.DutiesInForce,
        });
    }

    /// <param name="known">Saves assigning them again.</param>
    protected Briefing WithPassengers(Briefing briefing, Impact? known = null) =>
        Demand is null || !briefing.Verdict.Valid
            ? briefing
            : briefing with
            {
                Passengers = PassengerFigures.Of(
                    known ?? new Assignment(briefing.Railway, briefing.Scenario, Demand).Of(briefing.Day),
                    briefing.Day),
                LostService = LostService.OfWholeDay(briefing.Day, new BusSizing(Demand, _busSeats).For(briefing.Day)),
            };

    protected void Export(ParseResult given, Briefing briefing)
    {
        if (given.GetValue(Report) is { } report)
            OutputFile.Write(report, stream => HtmlReport.Write(briefing, stream));
        if (given.GetValue(Csv) is { } csv)
            PlanCsv.Write(csv, briefing.Railway, briefing.Scenario, briefing.Plan);
        if (_day is null || !briefing.Verdict.Valid)
            return;
        long now = _day.Instant(briefing.Scenario.Now.Seconds).Seconds;
        var open = briefing.Scenario.Disruptions.Select((one, index) => new AlertSubject($"{index + 1}", one))
            .Where(entry => entry.Disruption.End > briefing.Scenario.Now);
        var day = _day.With(briefing.Day.PathsInUse.Select(path => _day.Record(briefing.Day.Railway.Trains[path])));
        var plan = Day.Of(day.Railway, briefing.Scenario, briefing.Plan);
        var expected = _state?.Situation.On(day).Expect(plan, _state.Reported)
            ?? new ExpectedTimes(plan, day.Timetable.Learned?.Times ?? LearnedTimes.None);
        var stranded = _state is { Situation.Snapshot.Shadow: false } ? _state.Stranded : [];
        var news = Announcements.TrainsOf(day, expected, [], stranded).ToList();
        Write(_tripUpdates, RealtimeWriter.TripUpdates(day, news, now, now));
        Write(_alerts, new AlertWriter(day, news, now).Entities(open, endIsKnown: true));

        void Write(Option<string> option, IEnumerable<FeedEntity> entities)
        {
            if (given.GetValue(option) is { } path)
                OutputFile.Write(path, RealtimeWriter.Feed(entities, now).WriteTo);
        }
    }

    private static OperatingDay DayOf(Railway railway, LearnedRailway? learned)
    {
        if (railway is not { Date: { } date, TimeZone: { } zone })
        {
            throw new UsageException(
                "GTFS-Realtime has real times, so the railway needs a timezone, and a date or --date");
        }

        var timetable = new LoadedTimetable("", railway, new(), LoadedTimetable.ZoneOf(railway.Name, zone));
        return OperatingDay.Alone(timetable with { Learned = learned }, date);
    }

    private BatchScenario Merged(FeedSnapshot snapshot, Scenario scenario, ParseResult given)
    {
        if (scenario.Observed is not null || scenario.Committed.Count > 0)
            throw new UsageException("--updates gives the past, so the scenario can have no 'observed' or 'committed'");

        // Whoever only looks at a snapshot is not running the railway. One who gives a scenario asks what to do.
        var state = snapshot.With(scenario, given.GetValue(_shadow) ?? given.GetValue(_scenario) is null);
        var counts = snapshot.Status;
        RailwayOptions.Warn(snapshot.Warnings);
        Terminal.Error.Print(
            new SummaryLine(
                $"{given.GetValue(_updates)}: the state at {snapshot.Now}; {counts.Matched} matched,"
                    + $" {counts.Unmatched} unmatched,"
                    + $" {counts.Rejected} rejected, {counts.NotUnderstood} not understood",
                Tone.Quiet));
        return state;
    }
}
