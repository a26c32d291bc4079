using System.CommandLine;
using RailOps.Feeds;
using RailOps.Formats;
using RailOps.Importing.AsRun;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>The options that name days as run: tables of actual times, and recordings of feeds.</summary>
internal sealed class AsRunOptions
{
    private readonly Option<string[]> _files = new("--as-run")
    {
        HelpName = "FILE",
        Description = "A table of actual times, a feed's recording, or a folder of these. Repeat it for more.",
        Required = true,
    };

    private readonly Option<string> _berths = File("--berths", "With a describer's recording: its berth map.");

    public Option[] All => [_files, _berths];

    /// <summary>Each file with the name of its option, for the guard on outputs.</summary>
    public IEnumerable<(string Name, string? Path)> Inputs(ParseResult given) =>
        Files(given).Select(path => (_files.Name, (string?)path)).Append((_berths.Name, given.GetValue(_berths)));

    /// <summary>The latest of the wanted dates, in order. It warns of times that fit no call.</summary>
    /// <param name="railwayOn">Gives the railway of a date, or null if no train runs on it.</param>
    /// <exception cref="InputException">The files cannot be read, or have no time that can be used.</exception>
    public List<ActualDay> Read(
        ParseResult given, Func<DateOnly, Railway?> railwayOn, TimeZoneInfo zone, Predicate<DateOnly> isWanted)
    {
        var recorded = new RecordedTimes(DayOn, zone, new BerthFiles(null, null, given.GetValue(_berths)));
        List<ActualTime> times = [];
        foreach (string path in Files(given))
        {
            if (Recording.IsAt(path))
                recorded.Read(path);
            else
                times.AddRange(AsRunFile.Read(path));
        }

        var dates = times.Concat(recorded.Times).GroupBy(time => time.Date).OrderBy(date => date.Key).ToList();
        string source = string.Join(", ", given.GetRequiredValue(_files));
        var wanted = dates.FindAll(date => isWanted(date.Key));
        if (wanted is [])
        {
            throw new InputException(source, dates is []
                ? "it has no time of any train of the timetable"
                : $"it has no day that was asked for; its days are from {dates[0].Key:O} to {dates[^1].Key:O}");
        }

        List<ActualDay> days = [];
        foreach (var date in wanted.TakeLast(LearnedRailway.MostDays))
        {
            if (railwayOn(date.Key) is { } railway)
                days.Add(new ActualDay(date.Key, railway, date));
            else
                RailwayOptions.Warn([$"{source}: {date.Key:O} is left out, as the timetable has no service then"]);
        }

        RailwayOptions.Warn(Unmatched(days, source));
        days.RemoveAll(day => day.SeenCount == 0);
        return days is [] ? throw new InputException(source, "none of its times fits the timetable") : days;

        OperatingDay? DayOn(DateOnly date) => isWanted(date) && railwayOn(date) is { } railway
            ? OperatingDay.Alone(new LoadedTimetable("", railway, new(), zone), date)
            : null;
    }

    private static IEnumerable<string> Unmatched(List<ActualDay> days, string source) =>
        from first in days.Select(day => day.FirstUnmatched).OfType<ActualTime>().Take(1)
        select $"{source}: the timetable has no call for {Words.Count(days.Sum(day => day.Unmatched), "time")},"
            + $" such as that of {Names.Quote(first.Train)} at {Names.Quote(first.Stop)} on {first.Date:O}";

    private IEnumerable<string> Files(ParseResult given) => given.GetRequiredValue(_files)
        .SelectMany(path => Directory.Exists(path) ? [.. Directory.GetFiles(path).Order()] : (string[])[path]);
}
