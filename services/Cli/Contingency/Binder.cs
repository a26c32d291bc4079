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

/// <summary>What is asked of every section's plan.</summary>
internal sealed record Brief(ServiceTime Start, int Minutes, Policy Policy, TimeSpan TimeLimit, long? WorkLimit);

/// <summary>One section's page in the binder, as its record has it.</summary>
/// <param name="Inputs">Tells whether it was made from the same railway, blockade and policy.</param>
/// <param name="Cost">Null if no plan was found.</param>
internal sealed record Sheet(
    string Format, string Inputs, string File, string Title, double? Cost, int CancelledLegs, int Turns, int LateTrains, long ArrivalDelay,
    string[] TurningAt, string? Failure)
{
    /// <summary>The limits of its search.</summary>
    public required double Seconds { get; init; }

    public required long? Work { get; init; }

    /// <summary>Tells the default prices and times that it was made with, which its inputs leave out. Null in an early record.</summary>
    public string? Defaults { get; init; }

    /// <summary>It was made with other defaults than this RailOps has, so its cost does not compare with that of a new plan.</summary>
    [JsonIgnore]
    public bool IsOutdated => Defaults != Binder.Defaults;

    /// <summary>Null without a plan, and in a record from before they were counted.</summary>
    public ShortcomingCounts? Shortcomings { get; init; }

    /// <summary>It is valid, but <see cref="Outcome.IsJammed">jammed</see>.</summary>
    public bool Jammed { get; init; }
}

/// <summary>
/// A folder with a plan for the blockade of each section. A record is written last, so one that exists is of a whole sheet.
/// </summary>
internal sealed class Binder(string folder, Railway railway, Brief brief, ReadOnlyMemory<byte> railwayFile)
{
    /// <summary>Times the limit, for a plan that is jammed. Most sections are easy, so the time goes to those that are not.</summary>
    public const int JammedFactor = 10;

    private static readonly FileFormat Format = FileFormat.Contingency;
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web) { RespectRequiredConstructorParameters = true };

    private readonly Rescheduler _rescheduler = new(railway);
    private readonly string _inputs = Fingerprint(railwayFile.Span, brief);

    /// <summary>The fingerprint of the default policy. That of the inputs covers only what differs from it.</summary>
    public static string Defaults { get; } = Fingerprint(JsonSerializer.SerializeToUtf8Bytes(new Policy(), Json));

    /// <summary>Whether it has a sheet at today's prices that was searched for no less than is asked now.</summary>
    public bool IsDone(int section) =>
        Find(section) is { IsOutdated: false } sheet && sheet.Work == brief.WorkLimit && sheet.Seconds >= brief.TimeLimit.TotalSeconds;

    /// <summary>Null unless an earlier run has finished it, from the same inputs.</summary>
    /// <exception cref="InputException">A newer RailOps made it, so it must not be made again.</exception>
    public Sheet? Find(int section)
    {
        string path = PathOf(section, "record.json");
        try
        {
            byte[] record = File.ReadAllBytes(path);
            if (JsonSerializer.Deserialize<Tagged>(record, Json)?.Format is { } tag && Format.IsNewer(tag))
                throw new InputException(path, Format.Objection(tag)!);
            var sheet = JsonSerializer.Deserialize<Sheet>(record, Json);
            return sheet is { Cost: not null } && sheet.Format == Format.Tag && sheet.Inputs == _inputs
                && File.Exists(PathOf(section, "html")) && File.Exists(PathOf(section, "plan.json")) ? sheet : null;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
    }

    /// <summary>Null if it was stopped. The search has one core, so that sections can be planned side by side.</summary>
    public Sheet? Make(int section, CancellationToken stop)
    {
        var (from, to) = (railway.Sections[section].From, railway.Sections[section].To);
        string title = $"{railway.NameOf(from)} – {railway.NameOf(to)}";
        var scenario = new Scenario(brief.Start)
        {
            Name = $"Contingency plan: {title} blocked",
            Disruptions = [new Blockade(from, to, brief.Start, brief.Start + (60 * brief.Minutes))],
            Policy = brief.Policy,
        };
        var outcome = _rescheduler.Solve(RequestFor(scenario), stop);
        if (stop.IsCancellationRequested)
            return null;
        string file = Path.GetFileName(PathOf(section, "html"));
        var sheet = new Sheet(Format.Tag, _inputs, file, title, null, 0, 0, 0, 0, [], outcome.Failure?.Message)
        {
            Seconds = brief.TimeLimit.TotalSeconds,
            Work = brief.WorkLimit,
            Defaults = Defaults,
            Jammed = outcome.IsJammed,
        };
        if (outcome.Plan is null)
            return sheet;

        var briefing = outcome.Brief(railway, scenario);
        File.Delete(PathOf(section, "record.json"));
        ScenarioFile.Write(PathOf(section, "scenario.json"), scenario);
        PlanFile.Write(PathOf(section, "plan.json"), briefing.Plan);
        OutputFile.Write(PathOf(section, "html"), stream => HtmlReport.Write(briefing, stream));
        var verdict = briefing.Verdict;
        sheet = sheet with
        {
            Cost = verdict.Cost,
            CancelledLegs = verdict.CancelledLegs,
            Turns = verdict.Turns,
            LateTrains = briefing.Indicators.LateTrains,
            ArrivalDelay = verdict.ArrivalDelay,
            Shortcomings = briefing.Shortcomings.Counts,
            TurningAt =
                [.. briefing.Actions.Turns.Steps.CountBy(turn => turn.Place).OrderByDescending(at => at.Value).Select(at => at.Key)],
        };
        OutputFile.Write(PathOf(section, "record.json"), stream => JsonSerializer.Serialize(stream, sheet, Json));
        return sheet;
    }

    private static string Fingerprint(ReadOnlySpan<byte> railwayFile, Brief brief)
    {
        var inputs = new MemoryStream();
        inputs.Write(railwayFile);
        ScenarioFile.Write(inputs, new Scenario(brief.Start) { Name = $"{brief.Minutes}", Policy = brief.Policy });
        return Fingerprint(inputs.ToArray());
    }

    private static string Fingerprint(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    private Request RequestFor(Scenario scenario) => new(scenario)
    {
        TimeLimit = brief.TimeLimit,
        WorkLimit = brief.WorkLimit,
        JammedTimeLimit = JammedFactor * brief.TimeLimit,
        JammedWorkLimit = JammedFactor * brief.WorkLimit,
        Workers = 1,
    };

    // The number keeps names apart, and only letters and digits of a station's name reach the file system.
    private string PathOf(int section, string ending)
    {
        var (from, to) = (railway.Sections[section].From, railway.Sections[section].To);
        return Path.Join(folder, $"{section + 1:000}-{Slug(from)}-{Slug(to)}.{ending}");

        string Slug(string station) => string.Concat(railway.NameOf(station).Where(char.IsAsciiLetterOrDigit).Take(30)).ToLowerInvariant();
    }

    private sealed record Tagged(string? Format);
}
