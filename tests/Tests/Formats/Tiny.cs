using RailOps.Formats;

namespace RailOps.Tests.Formats;

/// <summary>One small file of each kind that uses every key, written exactly as the writers write it.</summary>
internal static class Tiny
{
    public static string RailwayText { get; } = TextOf("railway");

    public static string ScenarioText { get; } = TextOf("scenario");

    public static string PlanText { get; } = TextOf("plan");

    public static Railway Railway { get; } = ReadRailway(RailwayText);

    public static Railway ReadRailway(string text) => Read(text, RailwayFile.Read);

    public static Scenario ReadScenario(string text, Railway? railway = null) =>
        Read(text, path => ScenarioFile.Read(path, railway ?? Railway));

    public static Plan ReadPlan(string text, Railway? railway = null) =>
        Read(text, path => PlanFile.Read(path, railway ?? Railway));

    /// <summary>Replaces a part of a text that must be there.</summary>
    public static string With(this string text, string part, string replacement)
    {
        Assert.Contains(part, text, StringComparison.Ordinal);
        return text.Replace(part, replacement, StringComparison.Ordinal);
    }

    public static string Written<T>(Action<string, T> write, T value)
    {
        using var files = new Scratch();
        write(files.PathOf("out.json"), value);
        return File.ReadAllText(files.PathOf("out.json"));
    }

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    private static string TextOf(string kind) =>
        File.ReadAllText(Places.InRepository($"tests/Tests/Formats/Tiny/{kind}.json"));

    private static T Read<T>(string text, Func<string, T> read)
    {
        using var files = new Scratch();
        return read(files.Save(text));
    }
}
