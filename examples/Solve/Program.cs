using RailOps.Formats;
using RailOps.Rescheduling;

var railway = RailwayFile.Read("samples/railway.json");
var scenario = ScenarioFile.Read("samples/scenarios/blockade.json", railway);

var outcome = new Rescheduler(railway).Solve(new Request(scenario) { TimeLimit = TimeSpan.FromSeconds(1) });
var plan = outcome.Plan ?? throw new InvalidOperationException(outcome.Failure?.Message);

foreach (var turn in plan.Turns)
    Console.WriteLine($"At {turn.Station}, {turn.From} turns into {turn.To}");
Console.WriteLine($"Cost: {outcome.Verdict?.Cost}");
PlanFile.Write("plan.json", plan);
