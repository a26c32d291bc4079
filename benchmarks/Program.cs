using RailOps.Benchmarks;
using RailOps.Benchmarks.Hard;
using RailOps.Benchmarks.Sections;

(string Suite, string Name, Func<Bench, string> Run)[] sections =
[
    ("solver", "houten", Houten.Run), ("solver", "scale", Scale.Run), ("solver", "small", SmallCases.Run),
    ("start-up", "start-up", StartUp.Run),
    ("hard", "hard-cases", HardSolving.Published), ("hard", "ordinary", HardSolving.Ordinary),
    ("hard", "levers", Levers.Run), ("hard", "held-out", HardSolving.HeldOut),
    ("hard", "closures", HardSolving.Closures), ("hard", "hard-live", HardLive.Days), ("hard", "pins", HardPins.Run),
    ("hard", "workers", HardWorkers.Run),
    ("experiment", "experiment", Experiment.Run),
    ("live", "steps", Steps.National), ("live", "large-steps", Steps.Large), ("live", "step-spans", StepSpans.National),
    ("live", "large-spans", StepSpans.Large),
    ("live", "response", Response.Run),
    ("live", "intake", Intake.Run),
    ("crews", "crew-solving", WithCrews.Solving), ("crews", "crew-feedback", WithCrews.Feedback),
    ("crews", "crew-optimum", CrewOptimum.Run),
    ("crews", "crew-steps", CrewSteps.Run), ("crews", "crew-spans", CrewSteps.Spans),
    ("review", "review", Reviews.Run),
    ("room", "why-not", WhyNots.Run), ("room", "pages", Pages.Run),
    ("room", "contingency", Contingency.Run),
    ("feeds", "import", Import.Run), ("feeds", "tracks", RealTracks.Run),
    ("feeds", "british", BritishImport.Run),
    ("feeds", "describers", Describers.Run),
    ("forecast", "lengths", Lengths.Run), ("forecast", "real-days", RealDays.Run),
    ("survival", "faults", Faults.Run),
    ("survival", "week", Week.Run),
    ("passengers", "objective", ForPassengers.Run),
    ("uncertainty", "unknown-end", Uncertainty.Houten),
    ("detail", "nijmegen-oss", Detail.Corridor), ("detail", "junction", Detail.Station),
    ("displib", "families", Library.Families),
    ("ras", "elizabeth", Elizabeth.Run),
];

string[] wanted = [.. args.Where(argument => argument != "--quick").DefaultIfEmpty("solver")];
if (wanted.Except(sections.SelectMany(section => (string[])[section.Suite, section.Name])).Any()
    || !File.Exists("RailOps.sln") || !Directory.Exists(Bench.Shared))
{
    Console.Error.WriteLine($"Usage, in the repository's root and with the data in {Bench.Shared}:");
    Console.Error.WriteLine("  dotnet run -c Release --project benchmarks -- [--quick] [SUITE | SECTION]...");
    foreach (var suite in sections.GroupBy(section => section.Suite, section => section.Name))
        Console.Error.WriteLine($"  {suite.Key}: {string.Join(' ', suite)}");
    return 2;
}

var bench = new Bench(quick: args.Contains("--quick"));
foreach (var (_, name, run) in sections.Where(section =>
    wanted.Contains(section.Suite) || wanted.Contains(section.Name)))
{
    Console.WriteLine($"## {name}\n\n{run(bench)}\n");
}

return 0;
