using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Reporting.Html;

namespace RailOps.Cli.Live;

/// <summary>Serves the report of the plan in force, as a page that reloads itself.</summary>
internal sealed class ReportPage : IService
{
    public string Name => "ReportPage";

    public int UsualPort => AllInOne.UsualPort;

    public void Configure(ServiceSetup setup) => setup.AddArchive();

    public void Map(IEndpointRouteBuilder routes) => routes.MapGet("/", async (Archive archive, HttpResponse response) =>
    {
        var plan = await archive.LatestPlanAsync();
        response.Headers["Refresh"] = plan is null ? "1" : "10";
        if (plan is null)
            return Results.Text("There is no plan yet.");
        var situation = await archive.SituationAsync(plan.Stored.Summary.Step);
        var page = new MemoryStream();
        string name = $"Plan {plan.Version}, in {plan.Stored.Summary.Mode.ToString().ToLowerInvariant()} mode";
        var scenario = situation.Without(plan.Stored.Summary.Stranded) with { Name = name };
        HtmlReport.Write(new Briefing(plan.Day.Railway, scenario, plan.Plan), page);
        return Results.Bytes(page.ToArray(), "text/html; charset=utf-8");
    });
}
