using RailOps.Benchmarks;
using RailOps.Benchmarks.Sections;

(string Name, Func<Bench, string> Run)[] sections =
[
    ("national", National.Run), ("spread", Spread.Run), ("first-plan", FirstPlan.Run), ("houten", Houten.Run),
    ("scale", Scale.Run), ("small", SmallCases.Run), ("milp", BesideMilp.Run),
];

string[] wanted = [.. args.Where(argument => argument != "--quick")];
if (wanted.Except(sections.Select(section => section.Name)).Any() || !File.Exists("RailOps.sln") || !Directory.Exists(Bench.Shared))
{
    Console.Error.WriteLine($"Usage, in the repository's root and with the data in {Bench.Shared}:");
    string names = string.Join("] [", sections.Select(section => section.Name));
    Console.Error.WriteLine($"  dotnet run -c Release --project benchmarks -- [--quick] [{names}]");
    return 2;
}

var bench = new Bench(quick: args.Contains("--quick"));
foreach (var (name, run) in sections.Where(section => wanted.Length == 0 || wanted.Contains(section.Name)))
    Console.WriteLine($"## {name}\n\n{run(bench)}\n");
return 0;
