using System.CommandLine;
using System.Globalization;
using RailOps.Cli.Output;
using RailOps.Forecasting;
using RailOps.Formats;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class PredictCommand : Command
{
    private static readonly double[] Chances = [0.1, 0.25, 0.5, 0.75, 0.9];
    private static readonly string[] StartForms =
        ["yyyy-M-d H:mm", "yyyy-M-d H:mm:ss", "yyyy-M-dTH:mm", "yyyy-M-dTH:mm:ss", "H:mm"];

    private readonly Option<string> _model =
        File("--model", "A trained model. Without one, an untrained default answers.");
    private readonly Option<double?> _elapsed =
        Minutes("--elapsed", "How long it has lasted. [default: until the crew arrived, or 0]");
    private readonly Option<string> _cause =
        new("--cause") { HelpName = "TEXT", Description = "The cause, if it has been found." };
    private readonly Option<string> _stations =
        new("--stations") { HelpName = "A,B", Description = "The affected stations." };
    private readonly Option<int?> _othersOpen =
        Number("--others-open", "N", 0, 10_000, "How many others were open at its start.");
    private readonly Option<double?> _crewArrived =
        Minutes("--crew-arrived", "How long after the start the crew arrived, if it has.");
    private readonly Option<string[]> _factors =
        new("--factor") { HelpName = "NAME=VALUE", Description = "Repeat it for more." };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<DateTime?> _start = Parsed<DateTime?>(
        "--start",
        "TIME",
        "When it began, in the railway's local time. [default: now, less the elapsed minutes]",
        "a time such as '2024-03-31 14:05', or 14:05 for today",
        text =>
            DateTime.TryParseExact(text, StartForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var start)
                && start.Year is >= 1900 and < 2200 ? start : null);

    public PredictCommand()
        : base("predict", "Say how much longer one disruption will last.")
    {
        foreach (var option in (Option[])
            [
                _model, _start, _elapsed, _cause, _stations, _othersOpen, _crewArrived, _factors, _json,
            ])
        {
            Add(option);
        }

        SetAction(given => (int)Run(given));
    }

    private static Option<double?> Minutes(string name, string description) =>
        Number(name, "MINUTES", 0, Remaining.MostMinutes, description);

    private static KeyValuePair<string, string> Factor(string setting, TrainedModel? model)
    {
        if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            throw new UsageException($"--factor must be NAME=VALUE, not {Names.Quote(setting)}");
        var traits = model?.Copula.Stages[0].Effects.Traits ?? [];
        var own = Array.FindAll(traits, trait => trait.Kind is TraitKind.OwnNumber or TraitKind.OwnCategory);
        var factor = Array.Find(own, trait => Spelling.Key(trait.Name) == Spelling.Key(name))
            ?? throw new UsageException(
                $"the model has no factor {Names.Quote(name)}{Names.Hint(name, own.Select(trait => trait.Name))}");
        return factor.IsNumber() && double.IsNaN(Spelling.Number(value))
            ? throw new UsageException(
                $"the factor {Names.Quote(name)} must be a number, or yes or no, not {Names.Quote(value)}")
            : new(factor.Name, value);
    }

    private DisruptionFacts IncidentOf(ParseResult given, TrainedModel? model)
    {
        double elapsed = given.GetValue(_elapsed) ?? given.GetValue(_crewArrived) ?? 0;
        if (given.GetValue(_crewArrived) > elapsed)
            throw new UsageException("--crew-arrived is later than --elapsed; leave it out until the crew is there");
        if (given.GetValue(_cause) is { } cause && model is { Causes.Count: > 0 } && !model.Knows(cause))
            HistoryOptions.Warn($"the model knows no cause {Names.Quote(cause)}{Names.Hint(cause, model.Causes)}");
        return new(given.GetValue(_start) ?? DateTime.Now.AddMinutes(-elapsed), elapsed)
        {
            Cause = given.GetValue(_cause),
            Stations = Spelling.List(given.GetValue(_stations)),
            OthersOpen = given.GetValue(_othersOpen),
            CrewArrivedMinutes = given.GetValue(_crewArrived),
            Factors = (given.GetValue(_factors) ?? []).Select(setting => Factor(setting, model))
                .GroupBy(factor => factor.Key).ToDictionary(same => same.Key, same => same.Last().Value),
        };
    }

    private ExitCode Run(ParseResult given)
    {
        var model = given.GetValue(_model) is { } path ? ModelFile.Read(path) : null;
        var incident = IncidentOf(given, model);
        var remaining = new Forecaster(model).Predict(incident);
        if (!given.GetValue(_json))
        {
            Terminal.Out.Print([
                new("Chance  Over within  By", Tone.Heading),
                .. Chances.Select(p => new SummaryLine($"{p,6:0%}  {remaining.Quantile(p),7:#,0} min  "
                    + $"{incident.Start.AddMinutes(
                        incident.ElapsedMinutes + Math.Round(remaining.Quantile(p))):ddd HH:mm}")),
                new($"Mean {remaining.Mean:#,0} min; {remaining.Basis}", Tone.Quiet),
            ]);
            return ExitCode.Done;
        }

        JsonResult.Print(json =>
        {
            json.WriteStartObject("quantiles");
            foreach (double p in Enumerable.Range(1, 19).Select(twentieths => twentieths / 20.0))
                json.WriteNumber($"{p}", Math.Round(remaining.Quantile(p), 2));
            json.WriteEndObject();
            json.WriteNumber("mean", Math.Round(remaining.Mean, 2));
            json.WriteString("basis", remaining.Basis);
        });
        return ExitCode.Done;
    }
}
