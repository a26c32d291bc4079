using System.CommandLine;
using RailOps.Cli.Commands;
using RailOps.Tests.Cli;

namespace RailOps.Tests.Product;

public sealed class HelpTests
{
    internal static IEnumerable<Command> Commands => Within(new RailOpsCommand());

    [Fact]
    public void Every_help_ends_with_examples_that_parse_and_name_samples_that_exist() =>
        Assert.All(Commands, command =>
        {
            var help = new StringWriter();
            Assert.Equal(
                0,
                new RailOpsCommand().Parse($"{RailOpsCommand.PathOf(command)} --help").Invoke(new() { Output = help }));
            string[] examples = help.ToString().Split("Examples:")[1]
                .Split("railops ", StringSplitOptions.TrimEntries)[1..];

            Assert.NotEmpty(examples);
            Assert.All(examples, example => Assert.StartsWith(RailOpsCommand.PathOf(command), example));
            Assert.All(examples, AssertSound);
        });

    [Fact]
    public void Every_command_in_the_manual_parses_and_names_samples_that_exist()
    {
        var commands = ManualTests.Pages
            .SelectMany(page => File.ReadAllText(page).Replace("\\\n", " ").Split('\n'))
            .Where(line => line.StartsWith("railops ", StringComparison.Ordinal))
            .Select(line => line["railops ".Length..].Split(" #")[0].TrimEnd(' ', '&').Replace('\'', '"'))
            .ToList();

        Assert.True(commands.Count > 25);
        Assert.All(commands, AssertSound);
    }

    [Fact]
    public async Task The_samples_come_out_of_the_program_and_replace_nothing()
    {
        using var here = new Workspace();
        Directory.CreateDirectory(here["samples/scenarios"]);
        File.WriteAllText(here["samples/scenarios/storm.json"], "mine");

        var result = await here.Run("samples");

        Assert.Contains("and kept the 1 that it had", result.Output);
        Assert.Equal("mine", File.ReadAllText(here["samples/scenarios/storm.json"]));
        Assert.All(
            Directory.GetFiles(Places.InRepository("samples"), "*", SearchOption.AllDirectories)
                .Where(file => !file.Contains("storm")),
            file => Assert.Equal(
                File.ReadAllBytes(file), File.ReadAllBytes(here[Path.GetRelativePath(Places.Root, file)])));
    }

    private static void AssertSound(string line)
    {
        var parsed = new RailOpsCommand().Parse(line);
        Assert.Empty(parsed.Errors);
        Assert.All(
            parsed.Tokens.Where(token => token.Value.StartsWith("samples/", StringComparison.Ordinal)),
            sample => Assert.True(Path.Exists(Places.InRepository(sample.Value))));
    }

    private static IEnumerable<Command> Within(Command command) =>
        command.Subcommands.SelectMany(Within).Prepend(command);
}
