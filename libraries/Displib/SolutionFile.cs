using RailOps.Formats;

namespace RailOps.Displib;

/// <summary>A solution in the format of the DISPLIB specification of 17 September 2025.</summary>
internal static class SolutionFile
{
    private static readonly string[] SolutionKeys = ["objective_value", "events"];
    private static readonly string[] EventKeys = ["time", "train", "operation"];

    /// <exception cref="InputException">The file cannot be read, or is malformed.</exception>
    public static Solution Read(string path) => JsonSource.Read(InputFile.Read(path), null, root =>
    {
        var solution = root.Fields(SolutionKeys);
        long? objective = solution.Optional("objective_value") is not { } value ? null
            : double.IsInteger(value.Number()) ? (long)value.Number()
            : throw value.Expected("a whole number");
        return new Solution(objective, solution["events"].List(node => ReadEvent(node.Fields(EventKeys))));
    });

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Solution solution) => OutputFile.Write(path, stream => JsonOutput.Write(stream, null, json => json
        .Number("objective_value", solution.Objective)
        .Rows("events", solution.Events, WriteEvent, evenIfEmpty: true)));

    private static Start ReadEvent(in Fields start) => new(Natural(start["time"]), Natural(start["train"]), Natural(start["operation"]));

    private static int Natural(Node? node) => node.UpTo(int.MaxValue);

    private static void WriteEvent(JsonOutput json, Start start) =>
        json.Number("time", start.Time).Number("train", start.Train).Number("operation", start.Operation);
}
