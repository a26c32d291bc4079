using RailOps.Rescheduling;

namespace RailOps.Tests.Solving;

/// <summary>What the tests of diversions, empty runs, added stops, portions and patterns share.</summary>
internal static class Levers
{
    public static readonly string[] OverTheHeath = ["ash", "dun", "sax", "yar", "mar"];

    public static Scenario Calm { get; } = new(At("7:30"));

    /// <summary>The main line of the sample is closed between the two ends of the heath line.</summary>
    public static Scenario Blocked { get; } =
        new(At("8:00")) { Disruptions = [new Blockade("ash", "mar", At("8:00"), At("9:30"))] };

    public static ServiceTime At(string time) => ServiceTime.Parse(time);

    /// <summary>Solves on the whole sample, unless another railway is given.</summary>
    public static Outcome Solve(Request request, Railway? railway = null) => railway is null
        ? Solver.OnWholeSample.Solved(Solver.WholeSample, request)
        : new Rescheduler(railway).Solved(railway, request);

    /// <summary>The call of a train that the plan changes.</summary>
    public static PlannedCall CallOf(this Plan plan, string train, string station) =>
        plan.Trains.Single(one => one.Id == train).Calls.Single(call => call.Station == station);

    public static string? LineOf(string train) => Solver.WholeSample.FindTrain(train)?.Line;
}
