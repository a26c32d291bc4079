using System.Text;
using System.Text.Json;
using Json.Schema;
using RailOps.Formats;
using RailOps.Tests.Formats.Crews;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class SchemaTests
{
    private static readonly Dictionary<string, string> Texts =
        new()
        {
            ["railway"] = RailwayText,
            ["scenario"] = ScenarioText,
            ["plan"] = PlanText,
            ["crew-rules"] = File.ReadAllText(TinyCrews.PathOf("rules.json")),
        };

    private static readonly Dictionary<string, JsonSchema> Schemas =
        Texts.Keys.ToDictionary(kind => kind, kind => JsonSchema.FromFile(SchemaPath(kind)));

    [Theory]
    [InlineData("railway")]
    [InlineData("scenario")]
    [InlineData("plan")]
    [InlineData("crew-rules")]
    public void Each_schema_is_well_formed_and_accepts_a_written_file_with_every_key(string kind)
    {
        Assert.True(Accepts(MetaSchemas.Draft202012, File.ReadAllText(SchemaPath(kind))));
        Assert.True(Accepts(Schemas[kind], Texts[kind]));
    }

    [Theory]
    [InlineData("railway", "samples/railway.json")]
    [InlineData("scenario", "samples/scenarios/*.json")]
    [InlineData("scenario", "samples/crews/missing-driver.json")]
    [InlineData("crew-rules", "samples/crews/rules.json")]
    public void The_samples_follow_their_schemas(string kind, string pattern) =>
        AssertAllAccepted(kind, Places.Root, pattern);

    [Theory]
    [InlineData("railway", "nl/railway.json.gz")]
    [InlineData("railway", "houten/railway.json")]
    [InlineData("scenario", "nl/scenarios/*.json")]
    [InlineData("scenario", "houten/cancel-*.json")]
    [InlineData("plan", "nl/plans/*.gz")]
    [InlineData("plan", "houten/plans/*.gz")]
    public void Real_files_follow_the_schemas(string kind, string pattern) =>
        AssertAllAccepted(kind, Places.Shared("data"), pattern);

    [Theory]
    [InlineData("\"09:15\"", "\"2030-06-03T09:15:00+02:00\"")]
    [InlineData("\"11\"", "11")]
    public void A_scenario_may_hold_date_times_and_train_numbers(string part, string replacement) =>
        Assert.True(Accepts(Schemas["scenario"], ScenarioText.With(part, replacement)));

    [Theory]
    [InlineData("railway", "canTurn", "canturns")]
    [InlineData("railway", "\"tracks\": 4", "\"tracks\": 17")]
    [InlineData("railway", "\"capacity\": 3, ", "")]
    [InlineData("railway", "09:20", "9h20")]
    [InlineData("scenario", "scenario/1", "plan/1")]
    [InlineData("scenario", "blockade", "flood")]
    [InlineData("scenario", "tracksLeft", "extraSeconds")]
    [InlineData("scenario", "\"extraSeconds\": 90, ", "")]
    [InlineData("scenario", "300", "172801")]
    [InlineData("scenario", "\"turn\": 0", "\"turn\": -1")]
    [InlineData("scenario", "toYard", "away")]
    [InlineData("plan", "\"track\": 1", "\"track\": 1.5")]
    [InlineData("plan", "skip", "pass")]
    [InlineData("plan", "09:12", "09:72")]
    public void Schema_and_reader_both_refuse_a_wrong_file(string kind, string part, string replacement)
    {
        string text = Texts[kind].With(part, replacement);

        Assert.False(Accepts(Schemas[kind], text));
        Assert.Throws<InputException>(object? () => kind switch
        {
            "railway" => ReadRailway(text),
            "scenario" => ReadScenario(text),
            _ => ReadPlan(text),
        });
    }

    private static string SchemaPath(string kind) => Places.InRepository($"schemas/{kind}.schema.json");

    internal static void AssertAllAccepted(string kind, string folder, string pattern)
    {
        string[] paths = Directory.GetFiles(folder, pattern);
        Assert.NotEmpty(paths);
        Assert.All(
            paths,
            path => Assert.True(
                Accepts(Schemas[kind], Encoding.UTF8.GetString(InputFile.Decode(InputFile.Read(path)).Span))));
    }

    private static bool Accepts(JsonSchema schema, string text)
    {
        using var document =
            JsonDocument.Parse(text, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip });
        return schema.Evaluate(document.RootElement).IsValid;
    }
}
