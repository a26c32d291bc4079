using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Cli.Live;
using RailOps.Cli.Output;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.StateTracker;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private readonly RailwayOptions _railway = new();
    private readonly FeedOptions _feeds = new();
    private readonly CrewOptions _crews = new();
    private readonly Option<string> _policy =
        File("--policy", "Operating times and prices: a scenario's policy, or a scenario.");
    private readonly Option<string> _contingency =
        File("--contingency", "Contingency plans to offer: a table, or a folder of tables.");
    private readonly Option<string> _data =
        new("--data") { HelpName = "DIR", Description = "Where the journal and the plans are kept.", Required = true };
    private readonly Option<bool> _shadow =
        new("--shadow") { Description = "Advise and predict, and assume nothing of the advice: for a pilot." };
    private readonly Option<int?> _port = Port();
    private readonly Option<string[]> _set = Set();

    public ServeCommand()
        : base("serve", "Control a railway live, with every service in this process.")
    {
        Option[] options =
            [.. _railway.All, _crews.Folder, _data, .. _feeds.All, _policy, _contingency, _shadow, _port, _set];
        foreach (var option in options)
            Add(option);
        SetAction(given => (int)RunAsync(given).GetAwaiter().GetResult());
    }

    private async Task<ExitCode> RunAsync(ParseResult given)
    {
        if (Array.Find([_railway.Path, _data, _crews.Folder], option =>
            given.GetValue(option)?.Trim() is "") is { } blank)
        {
            throw new UsageException($"{blank.Name} needs a name");
        }

        _railway.RefuseUnlessImported(given, evenDate: true);
        var filter = _railway.Filter(given);
        using var interruption = new Interruption();
        await using var host = await AllInOne.StartAsync(_feeds.Settings(given)
            .With("Tracker:Railway", given.GetValue(_railway.Path))
            .With("Tracker:Date", given.GetValue(_railway.Date)?.Text())
            .With("Tracker:Agencies", filter.Agencies is [] ? null : string.Join(',', filter.Agencies))
            .With("Tracker:RouteTypes", filter.Types is [] ? null : string.Join(',', filter.Types))
            .With("Tracker:Overrides", given.GetValue(_railway.Overrides))
            .With("Tracker:Tracks", given.GetValue(_railway.Tracks))
            .With("Tracker:Learned", given.GetValue(_railway.Learned))
            .With("Tracker:Crews", given.GetValue(_crews.Folder))
            .With("Tracker:Encoding", given.GetValue(_railway.Encoding)?.Encoding.WebName)
            .With("Tracker:Policy", given.GetValue(_policy))
            .With("Tracker:Shadow", given.GetValue(_shadow) ? "true" : null)
            .With("Room:Contingency", given.GetValue(_contingency))
            .With("Host:Data", given.GetValue(_data))
            .With("Host:Port", given.GetValue(_port))
            .With(given.GetValue(_set)));
        var timetable = host.Services.GetRequiredService<ConfiguredTimetable>();
        string mode = host.Services.GetRequiredService<TrackerSettings>().Shadow ? " in shadow mode" : "";
        Terminal.Out.Print(
            new SummaryLine(
                $"Serving {timetable.Name}{mode}: the control room is at {host.Http} and the gRPC API at {host.Grpc}",
                Tone.Good));

        using var connection = host.Connect();
        await connection.WatchAsync(
            whole: false, new PlanNews(Terminal.Out, timetable.Zone).Tell, interruption.Token);
        return ExitCode.Done;
    }
}
