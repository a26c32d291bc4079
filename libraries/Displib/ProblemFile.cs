using RailOps.Formats;

namespace RailOps.Displib;

/// <summary>A problem in the format of the DISPLIB specification of 17 September 2025.</summary>
public static class ProblemFile
{
    public const int LatestTime = 10_000_000, MostCoefficient = 1_000_000, MostResources = 128,
        MostOperations = 500_000;

    private static readonly string[] ProblemKeys = ["trains", "objective"];
    private static readonly string[] OperationKeys =
        ["start_lb", "start_ub", "min_duration", "resources", "successors"];
    private static readonly string[] UsageKeys = ["resource", "release_time"];
    private static readonly string[] CostKeys = ["type", "train", "operation", "threshold", "increment", "coeff"];

    /// <exception cref="InputException">The file cannot be read, or is malformed.</exception>
    public static Problem Read(string path) => JsonSource.Read(InputFile.Read(path), null, root =>
    {
        var problem = root.Fields(ProblemKeys);
        int count = 0;
        var trains = problem["trains"].List(train =>
        {
            var operations = train.List(node => node);
            return (count += operations.Length) <= MostOperations
                ? ReadTrain(train, operations)
                : throw train.Error($"a problem may have {MostOperations:#,0} operations");
        });
        return new Problem(
            trains, problem.Optional("objective")?.List(node => ReadCost(node.Fields(CostKeys), trains)) ?? []);
    });

    /// <summary>A whole number from 0 up, which is 0 if it is left out.</summary>
    public static int UpTo(this Node? node, int most) =>
        node?.WholeNumber() is not { } number ? 0
            : number >= 0 && number <= most ? number : throw node.Value.Expected($"0 to {most:#,0}");

    private static TrainOperation[] ReadTrain(Node train, Node[] nodes)
    {
        if (nodes is [])
            throw train.Error("a train needs an operation");
        TrainOperation[] operations =
            [.. nodes.Select((node, index) => ReadOperation(node.Fields(OperationKeys), index, nodes.Length))];
        var reached = operations.SelectMany(operation => operation.Successors).ToHashSet();
        for (int index = 0; index < nodes.Length; index++)
        {
            if (index > 0 && !reached.Contains(index))
            {
                throw nodes[index].Error(
                    $"operation {index} follows no other, and only a train's first may be its entry");
            }

            if (index < nodes.Length - 1 && operations[index].Successors is [])
            {
                throw nodes[index].Error(
                    $"operation {index} has no successor, and only a train's last may be its exit");
            }
        }

        return operations;
    }

    private static TrainOperation ReadOperation(in Fields operation, int index, int count)
    {
        var usages = operation.Optional("resources")?.List(node => ReadUsage(node.Fields(UsageKeys))) ?? [];
        if (usages.Length > MostResources)
            throw operation["resources"].Error($"an operation may use {MostResources} resources");
        int[] successors = operation.Optional("successors")?.List(
            node => node.WholeNumber() is var next && next > index && next < count
                ? next
                : throw node.Error($"a successor of operation {index} must come after it among the train's {count}"))
                    ?? [];

        // Some writers give the largest number that they have for no bound at all.
        int? latest = operation.Optional("start_ub") is { } bound && bound.Number() < int.MaxValue
            ? UpTo(bound, int.MaxValue)
            : null;
        return new(
            operation.Optional("start_lb").UpTo(LatestTime),
            latest,
            operation.Optional("min_duration").UpTo(LatestTime),
            usages,
            [.. successors.Distinct()]);
    }

    private static Usage ReadUsage(in Fields usage) =>
        new(usage["resource"].Text(), usage.Optional("release_time").UpTo(LatestTime));

    private static DelayCost ReadCost(in Fields cost, TrainOperation[][] trains)
    {
        if (!cost["type"].Text().Trim().Equals("op_delay", StringComparison.OrdinalIgnoreCase))
            throw cost["type"].Expected("\"op_delay\"");
        int train = trains is []
            ? throw cost["train"].Error("there are no trains")
            : UpTo(cost["train"], trains.Length - 1);
        return new(
            train,
            UpTo(cost["operation"], trains[train].Length - 1),
            cost.Optional("threshold").UpTo(int.MaxValue),
            cost.Optional("increment").UpTo(int.MaxValue),
            cost.Optional("coeff").UpTo(MostCoefficient));
    }
}
