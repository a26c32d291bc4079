using System.CommandLine;
using System.Text.Json;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class CheckCommand : PlanCommand
{
    private readonly Option<string> _plan = File("--plan", "The plan to judge.", required: true);

    public CheckCommand()
        : base("check", "Judge and price any plan.") => Offer(withFeeds: true, _plan);

    protected override ExitCode Run(ParseResult given)
    {
        var (railway, scenario) = Load(given, [_plan]);
        var plan = PlanFile.Read(given.GetRequiredValue(_plan), railway);
        if (plan.Duties.Count > 0 && scenario.Crews is null)
            RailwayOptions.Warn([$"{given.GetValue(_plan)}: its duties are not checked without --crews"]);
        var briefing = WithPassengers(new Briefing(railway, scenario, plan));
        Export(given, briefing);
        if (given.GetValue(Json))
            JsonResult.Print(json => Write(json, briefing));
        else
            Terminal.Out.Print(Summary.Of(briefing));
        return briefing.Verdict.Valid ? ExitCode.Done : ExitCode.NoValidPlan;
    }

    private static void Write(Utf8JsonWriter json, Briefing briefing)
    {
        json.WriteVerdict(briefing.Verdict, briefing.Passengers);
        json.WriteLostService(briefing.Verdict.Valid ? briefing : null);
    }
}
