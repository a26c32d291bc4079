using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace RailOps.Cli.Commands;

/// <summary>
/// Ends each help with examples. Run in order, they need only what <c>railops samples</c> writes, or your own feed.
/// </summary>
internal sealed class HelpWithExamples(HelpAction help) : SynchronousCommandLineAction
{
    private const string Railway = "--railway samples/railway.json",
        Blockade = $"{Railway} --scenario samples/scenarios/blockade.json";

    private static readonly string[] Overview =
        ["demo", "samples", $"solve {Blockade} --out plan.json --report report.html"];

    private static readonly string[] Examples =
    [
        .. Overview,
        "demo --port 5500 --speed 60 --no-browser",
        $"solve {Blockade} --out plan.json --time-limit 10 --json",
        $"solve {Blockade} --crews samples/crews --out crewed.json",
        $"check {Blockade} --plan plan.json",
        $"simulate {Railway} --scenario samples/scenarios/morning.json --until 10:00 --out day.json",
        $"serve {Railway} --data state",
        "serve --railway gtfs.zip --data live --feed gtfs-rt=https://example.org/trip-updates",
        "review --railway gtfs.zip --as-run as-run.csv --date 2030-06-03 --out review.html",
        "review --railway gtfs.zip --as-run as-run.csv --date 2030-06-03 --from 07:00 --out review.html --room",
        "import samples/metro.xlsx --out metro.json",
        "import gtfs.zip --date 2030-06-03 --out railway.json",
        "import samples/cif --date 2030-06-03 --out railway.json",
        "import gtfs.zip --date 2030-06-03 --tracks region.osm.pbf --out railway.json --report guesses.html",
        "learn --railway gtfs.zip --as-run actual-times.csv --out learned.json",
        "learn --railway gtfs.zip --as-run recordings --until 2030-06-02 --out learned.json",
        $"contingency {Railway} --section Ashwick/Marrowgate --out binder",
        "forecast train samples/disruptions.csv --factor contract --out model.json",
        "forecast predict --model model.json --elapsed 40 --cause \"points failure\"",
        "forecast evaluate --model model.json later-disruptions.csv",
        "displib solve samples/displib.json --out solution.json --time-limit 2",
        "displib check samples/displib.json solution.json",
        "ras solve samples/metro.xlsx --out solution --time-limit 3",
        "ras check samples/metro.xlsx solution",
        $"crews {Railway} --crews samples/crews",
        $"berths {Railway} --out berths.csv",
        "backup --data state --out railops.backup",
        "restore railops.backup --data new-state",
    ];

    public override bool ClearsParseErrors => true;

    public static IEnumerable<string> Of(Command command) => RailOpsCommand.PathOf(command) is { Length: > 0 } path
        ? Examples.Where(example => $"{example} ".StartsWith($"{path} ", StringComparison.Ordinal))
        : Overview;

    public override int Invoke(ParseResult parseResult)
    {
        int code = help.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in Of(parseResult.CommandResult.Command))
            output.WriteLine($"  railops {example}");
        return code;
    }
}
