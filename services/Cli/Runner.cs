using System.CommandLine;
using RailOps.Cli.Commands;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Simulation;

namespace RailOps.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Runner
{
    public static ExitCode Run(RootCommand root, string[] arguments)
    {
        try
        {
            // Without response files, a file name may begin with @.
            var parsed = root.Parse(
                arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw new UsageException(Explain(parsed));
            var code = (ExitCode)parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
            return arguments is [] ? ExitCode.BadInput : code;
        }
        catch (Exception error) when (error is UsageException or InputException or ModelException or IOException
            or SettingException or SimulationException)
        {
            return Fail(ExitCode.BadInput, error.Message, arguments);
        }
        catch (Exception error)
        {
            string detail = Environment.GetEnvironmentVariable("RAILOPS_DEBUG") is { Length: > 0 }
                ? error.ToString()
                : $"{error.GetBaseException().Message} (set RAILOPS_DEBUG=1 for the details)";
            return Fail(ExitCode.Fault, $"a fault in RailOps: {detail}", arguments);
        }
    }

    private static string Explain(ParseResult parsed)
    {
        string command = $"railops {RailOpsCommand.PathOf(parsed.CommandResult.Command)}".TrimEnd();
        return string.Join(
            '\n', parsed.Errors.Select(error => error.Message).Distinct().Append($"See '{command} --help'."));
    }

    private static ExitCode Fail(ExitCode code, string message, string[] arguments)
    {
        Terminal.Error.Print([.. $"railops: {message}".Split('\n').Select(line => new Reporting.SummaryLine(line))]);
        if (arguments.Contains("--json"))
            JsonResult.Print(json => json.WriteString("error", message));
        return code;
    }
}
