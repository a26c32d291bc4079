using System.Collections.Concurrent;
using System.CommandLine;
using System.Text;
using RailOps.Cli.Contingency;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class ContingencyCommand : Command
{
    private const int UsualMinutes = 120;
    private const double UsualSeconds = 1.5;

    private static readonly Dictionary<string, ClosureKind> Kinds = new()
    {
        ["blocked"] = ClosureKind.Blocked,
        ["one-track"] = ClosureKind.OneTrack,
        ["station-closed"] = ClosureKind.StationClosed,
    };

    private readonly Option<string> _railway = File("--railway", "The network and its timetable.", required: true);
    private readonly Option<TextEncoding> _encoding = EncodingOf("the railway file");
    private readonly Option<string> _policy =
        File("--policy", "Operating times and prices: a scenario's policy, or a scenario.");
    private readonly Option<string> _out =
        new("--out")
        {
            HelpName = "DIR",
            Description = "For the plans and their index. Finished plans in it are kept.",
            Required = true,
        };

    private readonly Option<string[]> _sections =
        new("--section")
        {
            HelpName = "FROM/TO",
            Description = "Only the sections between these stations. Repeat it for more.",
        };

    private readonly Option<string[]> _stations =
        new("--station") { HelpName = "NAME", Description = "Only the closure of this station. Repeat it for more." };

    private readonly Option<string[]> _kinds =
        new Option<string[]>("--only") { Description = "Only this kind of disruption. Repeat it for more." }
            .AcceptOnlyFromAmong([.. Kinds.Keys]);

    private readonly Option<ServiceTime?> _start = Time("--start", "When each disruption begins. [default: 08:00]");
    private readonly Option<int?> _minutes =
        Number("--minutes", "N", 1, 2880, $"How long it lasts. [default: {UsualMinutes}]");
    private readonly Option<double?> _timeLimit =
        Number(
            "--time-limit", "SECONDS", 0.0, 3600.0,
            $"For each sheet; a jammed plan gets ten times that. [default: {UsualSeconds}]");

    private readonly Option<long?> _workLimit =
        Number("--work-limit", "UNITS", 1, 100_000_000L, "In its place, for repeatable plans.");
    private readonly Option<bool> _json = CommonOptions.Json();

    public ContingencyCommand()
        : base("contingency", "Write a printable plan for the disruption of each section and station.")
    {
        foreach (var option in (Option[])
            [
                _railway, _out, _sections, _stations, _kinds, _start, _minutes, _policy, _encoding, _timeLimit,
                _workLimit, _json,
            ])
        {
            Add(option);
        }

        SetAction(given => (int)Run(given));
    }

    // A station's name may itself have a slash in it, so each is tried as the one between the two.
    private static HashSet<SectionIndex> SectionsOf(string typed, Railway railway, Names names)
    {
        var cuts =
            typed.Index().Where(letter => letter.Item == '/')
                .Select(slash => (typed[..slash.Index], typed[(slash.Index + 1)..])).ToList();
        var pairs =
            cuts.Select(cut => (From: names.Find(cut.Item1), To: names.Find(cut.Item2)))
                .Where(pair => pair is (not null, not null));
        if (pairs.ToList() is [({ } from, { } to)] && from != to)
            return SectionsBetween(from, to, railway);
        string cause = cuts is [var (one, other)]
            && Array.Find([one, other], name => names.Find(name) is null) is { } unknown
            ? names.Explain(unknown)
            : "give two different stations with a slash between them";
        throw new UsageException($"--section {Names.Quote(typed)}: {cause}");
    }

    // Each section gets a sheet of its own, so where several ways may be meant it does no harm to plan them all.
    private static HashSet<SectionIndex> SectionsBetween(string from, string to, Railway railway)
    {
        var network = railway.Network;
        var ways = Ways.Rivals(network, network.Find(from, "--section"), network.Find(to, "--section"));
        return ways is []
            ? throw new UsageException($"--section: no line joins {railway.NameOf(from)} and {railway.NameOf(to)}")
            : [.. ways.SelectMany(way => way.Zip(way.Skip(1), network.SectionBetween))];
    }

    private ExitCode Run(ParseResult given)
    {
        if (given.GetValue(_timeLimit) is not null && given.GetValue(_workLimit) is not null)
            throw new UsageException("give --time-limit or --work-limit, not both");
        var clock = new ProcessClock();
        var file = InputFile.Read(given.GetRequiredValue(_railway)) with
        {
            Encoding = given.GetValue(_encoding) ?? TextEncoding.Unnamed,
        };
        var railway = RailwayFile.Read(file);
        var brief = new Brief(
            new BlockadePeriod(
                given.GetValue(_start) ?? ServiceTime.At(8, 0), given.GetValue(_minutes) ?? UsualMinutes),
            given.GetValue(_policy) is { } policy
                ? ScenarioFile.ReadPolicy(InputFile.Read(policy), railway)
                : Policy.UsualFor(railway),
            TimeSpan.FromSeconds(given.GetValue(_timeLimit) ?? UsualSeconds),
            given.GetValue(_workLimit));
        if (brief.Period.Start.Seconds > Limits.Duration)
            throw new UsageException($"--start {brief.Period.Start} is not on the service day");
        var subjects = Subjects(given, railway);
        string folder = OutputFile.Folder(given.GetRequiredValue(_out));
        string index = Path.Join(folder, Binder.Index);
        OutputFile.EnsureWritable(index);

        var binder = new Binder(folder, railway, brief, file.Bytes);
        var done = subjects.ToDictionary(subject => subject, binder.FindDone);
        var sheets = new ConcurrentBag<Sheet>(done.Values.OfType<Sheet>());
        int kept = sheets.Count;
        Plan(binder, subjects.FindAll(subject => done[subject] is null), sheets, subjects.Count, given.GetValue(_json));

        var ranked = BinderIndex.Ranked(sheets);
        int missing = subjects.Count - ranked.Count;
        int failed = ranked.Count(sheet => sheet.Cost is null);
        var all = binder.All();
        string table = PlanTable.Write(folder, all, railway);
        var page = BinderIndex.Of(railway, all, missing);
        OutputFile.Write(index, stream => stream.Write(Encoding.UTF8.GetBytes(page.ToString())));
        if (given.GetValue(_json))
        {
            JsonResult.Print(json =>
            {
                var ofSections = subjects.Where(subject => subject.Place.Kind != ClosureKind.StationClosed);
                json.WriteNumber("sections", ofSections.DistinctBy(subject => subject.Number).Count());
                json.WriteNumber("sheets", subjects.Count);
                json.WriteNumber("kept", kept);
                json.WriteNumber("failed", failed);
                json.WriteNumber("missing", missing);
                json.WriteString("plans", table);
                json.WriteNumber("seconds", Math.Round(clock.Elapsed.TotalSeconds, 2));
            });
        }
        else
        {
            string earlier = kept == 0 ? "" : $", keeping {kept} of the plans from an earlier run";
            Terminal.Out.Print(
                Summary(ranked, missing, $"Wrote {index} and {table} after {clock.Elapsed.TotalSeconds:0} s{earlier}"));
        }

        return failed + missing == 0 ? ExitCode.Done : ExitCode.NoValidPlan;
    }

    private List<Subject> Subjects(ParseResult given, Railway railway)
    {
        var names = Names.Of(railway.Stations);
        var sections = (given.GetValue(_sections) ?? [])
            .SelectMany(typed => SectionsOf(typed, railway, names)).ToList();
        var stations = (given.GetValue(_stations) ?? []).Select(StationOf).ToList();
        if (sections is [] && stations is [])
        {
            sections.AddRange(SectionIndex.Range(0, railway.Sections.Count));
            stations.AddRange(StationIndex.Range(0, railway.Stations.Count));
        }

        var kinds = given.GetValue(_kinds) is [_, ..] only ? only.Select(word => Kinds[word]) : Kinds.Values;
        var subjects = sections.Distinct().SelectMany(section => Subject.Of(section, railway))
            .Concat(stations.Distinct().Select(station => Subject.Of(station, railway)))
            .Where(subject => kinds.Contains(subject.Place.Kind))
            .OrderBy(subject => subject.Place.Kind)
            .ToList();
        return subjects is [] && given.GetValue(_kinds) is [_, ..]
            ? throw new UsageException("--only leaves nothing to plan at these places")
            : subjects;

        StationIndex StationOf(string typed) => railway.Network.Find(
            names.Find(typed) ?? throw new UsageException($"--station: {names.Explain(typed)}"), "--station");
    }

    private static void Plan(Binder binder, List<Subject> subjects, ConcurrentBag<Sheet> sheets, int all, bool quiet)
    {
        using var interruption = new Interruption();
        var oneByOne = Partitioner.Create(subjects, EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(
                oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, 16) },
                subject =>
                {
                    if (interruption.Token.IsCancellationRequested
                        || binder.Make(subject, interruption.Token) is not { } sheet)
                    {
                        return;
                    }

                    lock (sheets)
                    {
                        sheets.Add(sheet);
                        if (!quiet)
                        {
                            Terminal.Error.Print(
                                new SummaryLine($"{sheets.Count} of {all}: {sheet.Name}", Tone.Quiet));
                        }
                    }
                });
        }
        catch (AggregateException error) when (error.InnerException is InputException unwritable)
        {
            throw unwritable;
        }
    }

    private static IEnumerable<SummaryLine> Summary(List<Sheet> ranked, int missing, string written) =>
    [
        .. BinderIndex.Warning(ranked) is { } warning
            ? [new SummaryLine(warning, Tone.Bad)]
            : Array.Empty<SummaryLine>(),
        new("The most harmful disruptions; the index has them all", Tone.Heading),
        .. ranked.Take(10).Select(sheet => sheet.Cost is { } cost
            ? new SummaryLine($"  {Words.Number(cost),11}  {sheet.Name}{(sheet.Jammed ? " (jammed)" : "")}")
            : new SummaryLine($"  {"no plan",11}  {sheet.Name}: {sheet.Failure}", Tone.Bad)),
        missing > 0
            ? new($"Interrupted with {Words.Count(missing, "sheet")} to go. The same command goes on.", Tone.Bad)
            : new(""),
        new(written, Tone.Quiet),
    ];
}
