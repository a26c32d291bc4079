using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Forecasting;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class EvaluateCommand : Command
{
    private readonly Option<string> _model = File("--model", "The model to judge.", required: true);
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly HistoryOptions _history;

    public EvaluateCommand()
        : base("evaluate", "Judge a model's forecasts on other disruptions, 0, 30 and 60 minutes after their start.")
    {
        Add(_model);
        _history = new(this, forTraining: false);
        Add(_json);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        var model = ModelFile.Read(given.GetRequiredValue(_model));
        var disruptions = _history.Read(given, model.Columns).Disruptions;
        if (disruptions.Count == 0)
            throw new UsageException("the files hold no disruption with a length");
        if (disruptions.Count(past => past.Facts.Start >= model.First && past.Facts.Start <= model.Last) is > 0
            and var seen)
        {
            HistoryOptions.Warn(
                $"{Words.Count(seen, "disruption")} began in the time that the model was trained on,"
                    + " which flatters it");
        }

        var scores = ForecastEvaluation.Of(new Forecaster(model), disruptions);
        if (!given.GetValue(_json))
        {
            Terminal.Out.Print([
                new("Elapsed  Still open  Pinball loss  Within 10–90%", Tone.Heading),
                .. scores.Select(score => new SummaryLine(
                    ($"{score.Elapsed,3} min  {score.Disruptions,10:#,0}"
                        + $"  {score.Pinball,12:0.00 min}  {score.Coverage,13:0.0%}").TrimEnd())),
            ]);
            return ExitCode.Done;
        }

        JsonResult.Print(json =>
        {
            ByElapsed("pinball", score => score.Pinball);
            ByElapsed("coverage", score => score.Coverage);
            ByElapsed("disruptions", score => score.Disruptions);

            void ByElapsed(string name, Func<Score, double?> figure)
            {
                json.WriteStartObject(name);
                foreach (var score in scores)
                {
                    json.WriteNumberOrNull(
                        $"{score.Elapsed}", figure(score) is { } value ? Math.Round(value, 4) : null);
                }

                json.WriteEndObject();
            }
        });
        return ExitCode.Done;
    }
}
