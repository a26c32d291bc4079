using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Forecasting;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class TrainCommand : Command
{
    private readonly Option<string> _out = File("--out", "Where to write the model.", required: true);
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly HistoryOptions _history;
    private readonly Option<string> _method = new Option<string>("--method")
    {
        Description = "The copula network, the boosted survival model,"
            + " or the mix of them that does best on the latest disruptions.",
        DefaultValueFactory = _ => "blend",
    }.AcceptOnlyFromAmong("blend", "copula", "boosted");

    public TrainCommand()
        : base("train", "Fit a model to past disruptions.")
    {
        Add(_out);
        Add(_method);
        _history = new(this, forTraining: true);
        Add(_json);
        SetAction(given => (int)Run(given));
    }

    private static IEnumerable<SummaryLine> Summary(Training training)
    {
        var (model, check) = training;
        yield return new($"A model {model.Describe()}, with {Words.Count(model.Causes.Count, "cause")}", Tone.Good);
        yield return new("Copula network", Tone.Heading);
        foreach (var stage in model.Copula.Stages)
        {
            var arcs = model.Copula.Arcs.Where(arc => arc.To == stage.Name)
                .Select(arc => $"{arc.From} ({arc.Weight:+0.00;-0.00})");
            yield return new(
                $"  The {stage.Name} depends on"
                    + $" {string.Join(", ", arcs.DefaultIfEmpty("nothing that the data shows"))}");
        }

        if (check is null)
            yield break;
        yield return new(
            $"Pinball loss on the latest {check.Disruptions:#,0}, from {check.From:yyyy-MM-dd} on", Tone.Heading);
        yield return new($"  Copula {check.Copula:0.00}, boosted {check.Boosted:0.00}");
        yield return new($"  Chosen: {Words.Percent(model.BoostedShare)} boosted, at {check.Blend:0.00}");
    }

    private ExitCode Run(ParseResult given)
    {
        var clock = new ProcessClock();
        var method = Enum.Parse<ForecastMethod>(given.GetRequiredValue(_method), ignoreCase: true);
        OutputGuard.Check(given, _history.Files(given).Select(path => ("FILE", (string?)path)), [_out]);
        var history = _history.Read(given, Columns.Default);
        if (history.Disruptions.Count is < Training.LeastDisruptions and var count)
        {
            throw new UsageException(
                $"training needs {Training.LeastDisruptions} disruptions with a length, and the files hold {count}");
        }

        if (method != ForecastMethod.Copula && Training.ObstacleToBoosting(history) is { } obstacle)
        {
            if (method == ForecastMethod.Boosted)
                throw new UsageException(obstacle);
            HistoryOptions.Warn($"only the copula is fitted: {obstacle}");
        }

        var training = Training.Run(history, method);
        if (training.Model.Copula.Stages.Length == 1
            && history.Disruptions.Any(past => past.Facts.CrewArrivedMinutes is not null))
        {
            HistoryOptions.Warn(
                "the crew's arrival is not used: half the rows must have it,"
                    + $" and at least {Training.LeastDisruptions}");
        }

        ModelFile.Write(given.GetRequiredValue(_out), training.Model);
        if (!given.GetValue(_json))
        {
            Terminal.Out.Print([
                .. Summary(training),
                new($"Wrote {given.GetValue(_out)} after {clock.Elapsed.TotalSeconds:0.0} s", Tone.Quiet),
            ]);
            return ExitCode.Done;
        }

        JsonResult.Print(json =>
        {
            json.WriteNumber("disruptions", training.Model.Disruptions);
            json.WriteNumber("leftOut", history.LeftOut);
            json.WriteStrings("stages", training.Model.Copula.Stages.Select(stage => stage.Name));
            json.WriteObjects("arcs", training.Model.Copula.Arcs, arc =>
            {
                json.WriteString("from", arc.From);
                json.WriteString("to", arc.To);
                json.WriteNumber("weight", Math.Round(arc.Weight, 4));
            });
            json.WriteNumber("boostedShare", training.Model.BoostedShare);
            json.WriteEffort(clock);
        });
        return ExitCode.Done;
    }
}
