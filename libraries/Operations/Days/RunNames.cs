using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

public static class RunNames
{
    /// <summary>The name that people read. A run that is not of this day has only its id.</summary>
    public static string NameOf(this OperatingDay day, TrainRun run) =>
        day.TryFind(run, out TrainIndex train) ? day.Railway.NameOfTrain(train) : run.Id;
}
