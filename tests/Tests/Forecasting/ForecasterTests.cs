using System.Text.Json.Nodes;
using RailOps.Forecasting;
using RailOps.Formats;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Forecasting;

public sealed class ForecasterTests : IDisposable
{
    private static readonly DisruptionFacts Noon = new(new DateTime(2025, 3, 5, 12, 0, 0), 0);
    private static readonly TrainedModel Model = Train();

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void The_default_says_so_and_an_overrun_leaves_the_upper_part_of_it()
    {
        var fresh = Forecaster.Default.Predict(Noon);
        var overrun = Forecaster.Default.Predict(Noon with { ElapsedMinutes = 60 });

        Assert.Equal(60, fresh.Quantile(0.5), 6);
        Assert.Equal(fresh.Quantile(0.75), 60 + overrun.Quantile(0.5), 6);
        Assert.Contains("not trained", fresh.Basis);
        Assert.Empty(Forecaster.Default.Causes);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("blend")]
    [InlineData("ten rows")]
    [InlineData("all alike")]
    public void Quantiles_rise_and_stay_above_zero_however_long_it_has_lasted(string kind)
    {
        var forecaster = new Forecaster(kind switch
        {
            "blend" => Model with { BoostedShare = 0.5 },
            "ten rows" => Training.Run(Generated.History(10)).Model,
            "all alike" =>
                Training.Run(History.Of(Enumerable.Repeat(new PastDisruption(Noon, 30), 400), Columns.Default)).Model,
            _ => null,
        });
        foreach (double elapsed in (double[])[-5, double.NaN, 0, 1, 30, 480, 2880, 50_000, double.PositiveInfinity])
        {
            foreach (double? arrived in (double?[])[null, 0, elapsed + 1])
            {
                var remaining =
                    forecaster.Predict(Noon with { ElapsedMinutes = elapsed, CrewArrivedMinutes = arrived });
                double[] quantiles = [.. Enumerable.Range(0, 51).Select(step => remaining.Quantile(step / 50.0))];

                Assert.Equal(quantiles.Order(), quantiles);
                Assert.All(
                    [.. quantiles, remaining.Mean], minutes => Assert.True(minutes > 0 && double.IsFinite(minutes)));
            }
        }
    }

    [Fact]
    public void Forty_disruptions_already_beat_the_default()
    {
        var test = Generated.History(300, seed: 9).Disruptions;
        var trained = ForecastEvaluation.Of(new Forecaster(Training.Run(Generated.History(40)).Model), test);

        Assert.All(trained.Zip(ForecastEvaluation.Of(Forecaster.Default, test)), pair =>
            Assert.True(pair.First.Pinball < pair.Second.Pinball));
        Assert.All(trained, score => Assert.InRange(score.Coverage!.Value, 0.65, 0.92));
    }

    [Fact]
    public void One_mistyped_year_does_not_outweigh_all_the_rest()
    {
        var history = Generated.History(100);
        var slipped = History.Of(
            [.. history.Disruptions, new(new(new DateTime(2124, 1, 1), 0) { CrewArrivedMinutes = 1 }, 2)],
            history.Columns);

        Assert.InRange(Median(slipped) / Median(history), 0.9, 1.1);

        static double Median(History history) =>
            new Forecaster(Training.Run(history).Model).Predict(Noon).Quantile(0.5);
    }

    [Fact]
    public void A_cause_is_found_in_any_spelling_and_a_strange_one_counts_as_none()
    {
        var forecaster = new Forecaster(Model with { BoostedShare = 0.5 });

        Assert.Equal(Given("damaged overhead wires").Mean, Given(" Damaged\u00A0 OVERHEAD_wires.").Mean);
        Assert.True(Given("damaged overhead wires").Mean > 1.2 * Given(null).Mean);
        Assert.Equal(Given(null).Mean, Given("dragons").Mean);
        Assert.Equal("trained on 400 disruptions of 2024; cause not known; crew not yet there", Given(null).Basis);
        Assert.Contains("this cause was not among them", Given("dragons").Basis);

        Remaining Given(string? cause) => forecaster.Predict(Noon with { Cause = cause });
    }

    [Theory]
    [InlineData("model.json")]
    [InlineData("model.json.gz")]
    public void Training_again_writes_the_same_file_and_it_forecasts_the_same(string name)
    {
        var path = _files.PathOf(name);
        var incident = Noon with { Cause = "points failure", Stations = ["ELM", "hol"], OthersOpen = 1 };
        ModelFile.Write(path, Model with { BoostedShare = 0.5 });
        ModelFile.Write(_files.PathOf($"again-{name}"), Train() with { BoostedShare = 0.5 });

        Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(_files.PathOf($"again-{name}")));
        Assert.Equal(
            new Forecaster(Model with { BoostedShare = 0.5 }).Predict(incident).Mean,
            Forecaster.Load(path).Predict(incident).Mean);
    }

    [Fact]
    public void A_stored_model_of_version_1_still_forecasts_what_it_did() =>
        Assert.Equal(
            48.4, Forecaster.Load(Surviving.BackupTests.Stored("v1/model.json.gz")).Predict(Noon).Quantile(0.5), 2);

    [Fact]
    public void A_model_may_be_indented_and_its_numbers_written_otherwise()
    {
        string indented = JsonNode.Parse(Saved().Replace("\"boostedShare\":1", "\"boostedShare\":1.0e0"))!.ToString();

        Assert.Contains("1.0e0", indented);
        Assert.Equal(Model.Causes, Forecaster.Load(_files.Save(indented.ReplaceLineEndings("\r\n"))).Causes);
    }

    [Theory]
    [InlineData("forecast/1", "forecast/2", "'railops.forecast/2' needs a newer RailOps")]
    [InlineData("forecast/1", "plan/1", "this is a plan file, but a forecast file is needed")]
    [InlineData("{\"format\"", "start_time,cause", "this is not a forecast model")]
    [InlineData("\"disruptions\":400", "\"disruptions\":401", "damaged")]
    [InlineData("\"copula\":", "\"copula\":null,\"other\":", "damaged")]
    [InlineData("\"boostedShare\"", "", "damaged")]
    public void A_file_that_is_not_a_whole_model_of_this_version_is_refused(string from, string to, string message)
    {
        string path = _files.Save(Saved().Replace(from, to));

        Assert.Contains(message, Assert.Throws<InputException>(() => Forecaster.Load(path)).Message);
    }

    [Fact]
    public void The_loss_and_the_coverage_are_as_worked_out_by_hand()
    {
        // The forecast is even between 0 and 100. At 0 the deciles lose 40 in all on 50 minutes, and 1875 on the cap of
        // 480.
        var scores = ForecastEvaluation.Of(_ => p => 100 * p, [new(Noon, 50), new(Noon, 9000)]);

        Assert.Equal([2, 2, 1], scores.Select(score => score.Disruptions));
        Assert.Equal((40 + 1875) / 18.0, scores[0].Pinball!.Value, 6);
        Assert.Equal([0.5, 0.5, 0], scores.Select(score => score.Coverage));
    }

    [Fact]
    public void An_evaluation_tells_of_the_crew_and_the_cause_only_once_they_are_known()
    {
        var told = new List<(double?, string?)>();
        var past = new PastDisruption(Noon with { Cause = "ice", CrewArrivedMinutes = 25 }, 90, CauseFoundMinutes: 40);
        ForecastEvaluation.Of(Listen, [past]);

        Assert.Equal([(null, null), (25, null), (25, "ice")], told);

        Quantiles Listen(DisruptionFacts known)
        {
            told.Add((known.CrewArrivedMinutes, known.Cause));
            return p => p;
        }
    }

    private static TrainedModel Train() => Training.Run(Generated.History(400), ForecastMethod.Boosted).Model;

    private string Saved()
    {
        ModelFile.Write(_files.PathOf("saved.json"), Model);
        return File.ReadAllText(_files.PathOf("saved.json"));
    }
}
