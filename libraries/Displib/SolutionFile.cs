using RailOps.Formats;

namespace RailOps.Displib;

/// <summary>A solution in the format of the DISPLIB specification of 17 September 2025.</summary>
public static class SolutionFile
{
    private static readonly string[] EventKeys = ["time", "train", "operation"];

    /// <exception cref="InputException">The file cannot be read, or is malformed.</exception>
    public static DisplibSolution Read(string path) => JsonSource.Read(InputFile.Read(path), null, root =>
    {
        // Other solvers add keys of their own.
        var events = root.Member("events") ?? throw root.Error("'events' is missing");
        long? objective = root.Member("objective_value") is not { IsNull: false } value ? null
            : long.TryParse(value.Text(), out long stated) ? stated
            : throw value.Expected("a whole number");
        return new DisplibSolution(objective, events.List(node => ReadEvent(node.Fields(EventKeys))));
    });

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, DisplibSolution solution) =>
        OutputFile.Write(path, stream => JsonOutput.Write(stream, null, json => json
            .WholeNumber("objective_value", solution.Objective)
            .Rows("events", solution.Events, WriteEvent, evenIfEmpty: true)));

    private static Start ReadEvent(in Fields start) =>
        new(Natural(start["time"]), Natural(start["train"]), Natural(start["operation"]));

    private static int Natural(Node? node) => node.UpTo(int.MaxValue);

    private static void WriteEvent(JsonOutput json, Start start) =>
        json.Number("time", start.Time).Number("train", start.Train).Number("operation", start.Operation);
}
