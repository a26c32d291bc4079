using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;

namespace RailOps.Cli.Contingency;

/// <summary>What is asked of every sheet's plan.</summary>
internal sealed record Brief(BlockadePeriod Period, Policy Policy, TimeSpan TimeLimit, long? WorkLimit);

/// <summary>
/// A folder with a plan for each <see cref="Subject"/>, in one period or several. A record is written last, so one that
/// exists is of a whole sheet.
/// </summary>
internal sealed class Binder(string folder, Railway railway, Brief brief, ReadOnlyMemory<byte> railwayFile)
{
    /// <summary>
    /// Times the limit, for a plan that is jammed. Most sections are easy, so the time goes to those that are not.
    /// </summary>
    public const int JammedFactor = 10;

    public const string Index = "index.html";

    private const string RecordEnding = ".record.json";
    private const string ScenarioEnding = ".scenario.json";
    private const string PlanEnding = ".plan.json";

    private static readonly FileFormat Format = FileFormat.Contingency;
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerOptions.Web) { RespectRequiredConstructorParameters = true };

    // A sheet is for whichever day the blockade comes, so its times have no date.
    private readonly Railway _anyDay = railway.On(null, null);
    private readonly Rescheduler _rescheduler = new(railway);
    private readonly ConcurrentDictionary<BlockadePeriod, string> _inputs = [];

    /// <summary>How a sheet's record is written and read.</summary>
    public static JsonSerializerOptions RecordJson { get; } =
        new(Json) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) } };

    /// <summary>The fingerprint of the default policy. That of the inputs covers only what differs from it.</summary>
    public static string Defaults { get; } = Fingerprint(JsonSerializer.SerializeToUtf8Bytes(new Policy(), Json));

    public static string Fingerprint(ReadOnlySpan<byte> bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    /// <summary>
    /// An earlier run's sheet, if it has a plan from the same inputs and was searched for no less than is asked now.
    /// </summary>
    /// <exception cref="InputException">A newer RailOps made it, so it must not be made again.</exception>
    public Sheet? FindDone(Subject subject) =>
        Read(StemOf(subject)) is { Cost: not null, Plan: not null, IsOutdated: false, HasOtherInputs: false } sheet
        && sheet.Work == brief.WorkLimit && sheet.Seconds >= brief.TimeLimit.TotalSeconds
            ? sheet
            : null;

    /// <summary>Every whole sheet in the folder, whatever it was made for.</summary>
    /// <exception cref="InputException">A newer RailOps made one.</exception>
    public List<Sheet> All() =>
        [
            .. Directory.EnumerateFiles(folder, $"*{RecordEnding}").Select(path => Read(path[..^RecordEnding.Length]))
                .OfType<Sheet>(),
        ];

    /// <summary>
    /// Plans one sheet, or returns null if it was stopped. The search has one core, so that sheets can be planned side
    /// by side.
    /// </summary>
    public Sheet? Make(Subject subject, CancellationToken stop)
    {
        var disruption = subject.Place.During(brief.Period.Start, brief.Period.End);
        var scenario = new Scenario(brief.Period.Start)
        {
            Name = $"Contingency plan: {Words.Name(disruption, railway)}",
            Disruptions = [disruption],
            Policy = brief.Policy,
        };
        var outcome = _rescheduler.Solve(RequestFor(scenario), stop);
        if (stop.IsCancellationRequested)
            return null;
        string stem = StemOf(subject);
        string file = $"{Path.GetFileName(stem)}.html";
        var sheet = new Sheet(
            Format.Tag, InputsFor(brief.Period), file, subject.Title(railway), null, 0, 0, 0, 0, [],
            outcome.Failure?.Message)
        {
            Kind = subject.Place.Kind,
            Seconds = brief.TimeLimit.TotalSeconds,
            Work = brief.WorkLimit,
            Defaults = Defaults,
            Jammed = outcome.IsJammed,
        };

        // A search that fails does not take the place of an earlier plan.
        if (outcome.Plan is null && Read(stem) is { Cost: not null })
            return sheet;
        File.Delete(stem + RecordEnding);
        ScenarioFile.Write(stem + ScenarioEnding, scenario);
        if (outcome.Plan is not null)
            sheet = WritePlan(stem, subject, sheet, outcome.Brief(_anyDay, scenario));
        OutputFile.Write(stem + RecordEnding, stream => JsonSerializer.Serialize(stream, sheet, RecordJson));
        return sheet;
    }

    private Sheet WritePlan(string stem, Subject subject, Sheet sheet, Briefing briefing)
    {
        PlanFile.Write(stem + PlanEnding, briefing.Plan);
        OutputFile.Write(
            $"{stem}.html", stream => HtmlReport.Write(briefing, stream, new(Index, BinderIndex.Context(railway))));
        var verdict = briefing.Verdict;
        var disruption = briefing.Scenario.Disruptions[0];
        string name = $"{subject.Number} {Words.Name(disruption, railway)}, {disruption.Start} to {disruption.End}";
        return sheet with
        {
            Plan = new ContingencyPlan(name, subject.Place, new PatternDrafts(briefing.Day, disruption).All()),
            Diversions = verdict.Diversions,
            Cost = verdict.Cost,
            CancelledLegs = verdict.CancelledLegs,
            Turns = verdict.Turns,
            LateTrains = briefing.Indicators.LateTrains,
            ArrivalDelay = verdict.ArrivalDelay,
            Shortcomings = briefing.Shortcomings.Counts,
            TurningAt =
                [
                    .. briefing.Actions.Turns.Steps.CountBy(turn => turn.Place).OrderByDescending(at => at.Value)
                        .Select(at => at.Key),
                ],
        };
    }

    /// <summary>The period of a sheet's blockade, or null if the sheet has no scenario that can be read.</summary>
    private static BlockadePeriod? PeriodOf(string stem)
    {
        try
        {
            return JsonSerializer.Deserialize<Blockades>(File.ReadAllBytes(stem + ScenarioEnding), Json) is
            {
                Disruptions: [{ } blockade],
            }
                && ServiceTime.TryParse(blockade.Start, out var start)
                && ServiceTime.TryParse(blockade.End, out var end)
                ? new BlockadePeriod(start, (end - start) / 60)
                : null;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
    }

    private Request RequestFor(Scenario scenario) => new(scenario)
    {
        TimeLimit = brief.TimeLimit,
        WorkLimit = brief.WorkLimit,
        JammedTimeLimit = JammedFactor * brief.TimeLimit,
        JammedWorkLimit = JammedFactor * brief.WorkLimit,
        Workers = 1,
    };

    /// <summary>Reads a sheet, or returns null unless it is whole.</summary>
    private Sheet? Read(string stem)
    {
        string path = stem + RecordEnding;
        try
        {
            byte[] record = File.ReadAllBytes(path);
            if (JsonSerializer.Deserialize<Tagged>(record, Json)?.Format is { } tag && Format.IsNewer(tag))
                throw new InputException(path, Format.Objection(tag)!);
            var sheet = JsonSerializer.Deserialize<Sheet>(record, RecordJson);
            if (sheet is null || sheet.Format != Format.Tag || PeriodOf(stem) is not { } period)
                return null;
            bool isWhole = sheet.Cost is null || (File.Exists($"{stem}.html") && File.Exists(stem + PlanEnding));
            return isWhole ? sheet with { Period = period, HasOtherInputs = sheet.Inputs != InputsFor(period) } : null;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
    }

    private string InputsFor(BlockadePeriod period) => _inputs.GetOrAdd(period, _ =>
    {
        var inputs = new MemoryStream();
        inputs.Write(railwayFile.Span);
        ScenarioFile.Write(inputs, new Scenario(period.Start) { Name = $"{period.Minutes}", Policy = brief.Policy });
        return Fingerprint(inputs.ToArray());
    });

    /// <summary>
    /// The path of a sheet's files without their endings. It names the period if the plain name is taken by another.
    /// </summary>
    private string StemOf(Subject subject)
    {
        string plain = Path.Join(folder, subject.Stem(railway));
        string timed =
            $"{plain}-{$"{brief.Period.Start}".Replace(":", "", StringComparison.Ordinal)}-{brief.Period.Minutes}min";
        bool isTaken = PeriodOf(plain) is { } period && period != brief.Period;
        return isTaken || File.Exists(timed + ScenarioEnding) ? timed : plain;
    }

    private sealed record Tagged(string? Format);

    private sealed record Blockades(Times?[]? Disruptions);

    private sealed record Times(string? Start, string? End);
}
