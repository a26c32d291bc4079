using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A train's <c>duplicates</c> in a railway file.</summary>
internal static class DuplicateJson
{
    private static readonly string[] Keys = ["id", "name", "route", "trip", "direction", "seq"];

    public static DuplicateTrip[] Read(Node? list, Node calls) =>
        list is { } given ? given.List(node => Read(node.Fields(Keys), calls.List(call => call).Length)) : [];

    public static void Write(JsonOutput json, DuplicateTrip duplicate) => json
        .Text("id", duplicate.Id)
        .Text("name", duplicate.Name)
        .Text("trip", duplicate.Trip)
        .Text("route", duplicate.Route)
        .Number("direction", duplicate.Direction)
        .WholeNumbers("seq", duplicate.Sequences);

    private static DuplicateTrip Read(in Fields duplicate, int calls)
    {
        int[]? sequences = duplicate.Optional("seq")?.List(number => number.WholeNumber());
        if (sequences is not null && sequences.Length != calls)
        {
            throw duplicate["seq"].Error(
                $"give a number for each of the train's {calls} calls, and -1 where this trip has none");
        }

        return new(duplicate["id"].Text())
        {
            Name = duplicate.Optional("name")?.Text(),
            Route = duplicate.Optional("route")?.Text(),
            Trip = duplicate.Optional("trip")?.Text(),
            Direction = duplicate.Optional("direction")?.WholeNumber(),
            Sequences = sequences,
        };
    }
}
