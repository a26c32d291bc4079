using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Learning;
using RailOps.Operations;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class LearnCommand : Command
{
    private readonly RailwayOptions _railway = new();
    private readonly AsRunOptions _asRun = new();
    private readonly Option<string> _out = File("--out", "Where to write what was learned.", required: true);
    private readonly Option<DateOnly?> _until = DateOption("--until", "The last day to learn from.");
    private readonly Option<bool> _json = CommonOptions.Json();

    public LearnCommand()
        : base("learn", "Learn from days as run how trains really run, and correct the guesses.")
    {
        var ofRailway = _railway.All.Except([_railway.Date, _railway.Learned]);
        foreach (var option in (Option[])[.. ofRailway, .. _asRun.All, _until, _out, _json])
            Add(option);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        var clock = new ProcessClock();
        var inputs = _railway.Files.Select(input => (input.Name, given.GetValue(input)));
        OutputGuard.Check(given, inputs.Concat(_asRun.Inputs(given)), [_out]);
        var days = ReadDays(given);
        var learned = LearnedRailway.From(days);
        LearnedFile.Write(given.GetRequiredValue(_out), learned);

        var before = days[^1].Railway;
        var after = _railway.ReadDates(given, learned).On(days[^1].Date)!;
        var changes = new LearnedChanges(before, after, learned);
        if (given.GetValue(_json))
        {
            JsonResult.Print(json =>
            {
                json.WriteStrings("days", days.Select(day => day.Date.Text()));
                json.WriteNumber("times", days.Sum(day => day.SeenCount));
                json.WriteNumber("unmatched", days.Sum(day => day.Unmatched));
                json.WriteNumber("error", learned.Accuracy.Error);
                json.WriteNumber("baselineError", learned.Accuracy.BaselineError);
                json.WriteStrings("changes", changes.All);
                json.WriteEffort(clock);
            });
            return ExitCode.Done;
        }

        Terminal.Out.Print(
        [
            new($"Learned {before.Name} from {Words.Count(days.Sum(day => day.SeenCount), "time")} of"
                + $" {Words.Count(days.Count, "day")}, {days[0].Date:O} to {days[^1].Date:O}", Tone.Good),
            .. changes.Summary(),
            new($"Wrote {given.GetValue(_out)} after {clock.Elapsed.TotalSeconds:0.0} s", Tone.Quiet),
        ]);
        return ExitCode.Done;
    }

    // What is wrong with the timetable may be why no time fits it, so that is told even if the days cannot be read.
    private List<ActualDay> ReadDays(ParseResult given)
    {
        var timetable = _railway.ReadDates(given, learned: null);
        var until = given.GetValue(_until) ?? DateOnly.MaxValue;
        try
        {
            return _asRun.Read(given, timetable.On, timetable.Zone, date => date <= until);
        }
        finally
        {
            RailwayOptions.Warn(timetable.Warnings.TakeNew());
        }
    }
}
