using System.Text.Json;
using RailOps.Displib;
using RailOps.Formats;
using RailOps.Synthetic;
using RailOps.Tests.Cli;
using RailOps.Tests.Room;

namespace RailOps.Tests.Displib;

public sealed class JudgingTests : IDisposable
{
    private static readonly string Sample = Places.InRepository("samples/displib.json");

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task The_command_writes_a_solution_that_it_accepts_and_refuses_it_once_altered()
    {
        var solved = await _here.Run("displib", "solve", Sample, "--out", "s.json", "--work-limit", "5", "--json");
        var accepted = await _here.Run("displib", "check", Sample, "s.json");
        File.WriteAllText(
            _here["s.json"], File.ReadAllText(_here["s.json"]).Replace("450", "449", StringComparison.Ordinal));
        var refused = await _here.Run("displib", "check", Sample, "s.json");

        Assert.Equal((0, 90), (solved.ExitCode, solved.Json.Number("cost")));
        Assert.Equal((0, "Valid solution, cost 90"), (accepted.ExitCode, accepted.Output.Trim()));
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains(
            "takes east, which train 1's operation 0 at 0 has not released", refused.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"successors\": [1, 2]", "\"successors\": [0]", "a successor of operation 0 must come after it")]
    [InlineData("\"successors\": [1, 2]", "\"successors\": [1]", "operation 2 follows no other")]
    [InlineData("\"min_duration\": 300", "\"min_duration\": -1", "expected 0 to 10,000,000")]
    [InlineData("\"train\": 1", "\"train\": 2", "expected 0 to 1,")]
    [InlineData("op_delay", "op_early", "expected \"op_delay\"")]
    [InlineData("coeff", "coef", "unknown key 'coef'")]
    public void A_malformed_problem_is_refused_with_its_place(string good, string bad, string cause)
    {
        File.WriteAllText(_here["p.json"], File.ReadAllText(Sample).Replace(good, bad, StringComparison.Ordinal));

        string message = Assert.Throws<InputException>(() => ProblemFile.Read(_here["p.json"])).Message;

        Assert.Matches(@"p\.json:\d+:\d+: ", message);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("nor1_critical_4")]
    [InlineData("smi_headway_4")]
    [InlineData("swi_1")]
    public async Task The_checker_agrees_with_the_referee_on_altered_solutions(string name)
    {
        const string Batch =
            "import sys, json; sys.path.insert(0, sys.argv[1]); import displib_referee as r; p = r.load(sys.argv[2]); "
                + "print(json.dumps([r.judge(p, r.load(f'{n}.json')) for n in range(int(sys.argv[3]))]))";
        string path = Places.Shared($"data/displib/{name}.json.gz");
        var problem = ProblemFile.Read(path);
        var random = RandomDraws.Seeded(1);
        var solution = DispatchTests.Solve(problem)!;
        DisplibSolution[] cases = [solution, .. Enumerable.Range(0, 120).Select(_ => Altered())];
        foreach (var (index, one) in cases.Index())
            SolutionFile.Write(_here[$"{index}.json"], one);

        var rulings = await Workspace.Finish(
            _here.Start(Places.Program("python3"), "-B", "-c", Batch, Places.Shared("tools"), path, $"{cases.Length}"));

        var ours = cases.Select(one => SolutionChecker.Check(problem, one))
            .Select(one => one.Valid ? one.Cost : -1).ToList();
        Assert.Equal(rulings.Json.EnumerateArray().Select(CostIfValid), ours);
        Assert.InRange(ours.Count(cost => cost >= 0), 5, 110);

        static long CostIfValid(JsonElement ruling) =>
            ruling.GetProperty("valid").GetBoolean() ? ruling.GetProperty("cost").GetInt64() : -1;

        DisplibSolution Altered()
        {
            var events = solution.Events.ToList();
            int at = random.Next(events.Count - 1);
            int kind = random.Next(5);
            if (kind == 0)
            {
                (events[at], events[at + 1]) = (events[at + 1], events[at]);
            }
            else if (kind == 1)
            {
                events[at] = events[at] with { Operation = Math.Max(0, events[at].Operation - 1) };
            }
            else if (kind == 2)
            {
                events.RemoveAt(at);
            }
            else
            {
                events =
                [
                    .. events
                        .Select((start, index) => Shifted(start, index >= at && start.Train == events[at].Train))
                        .OrderBy(start => start.Time),
                ];
            }

            return new(SolutionChecker.Check(problem, new(null, events)).Cost, events);

            Start Shifted(Start start, bool moves) =>
                moves ? start with { Time = Math.Max(0, start.Time + (kind == 3 ? -1 : 1 + at)) } : start;
        }
    }
}
