using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Forecasting;
using RailOps.Formats;
using RailOps.Reporting;

namespace RailOps.Cli.Commands;

/// <summary>The files of past disruptions, and how to read them.</summary>
internal sealed class HistoryOptions
{
    // The Dutch archive fills these in once a disruption is over.
    private static readonly string[] SetAfterwards = ["statistical_cause_nl", "statistical_cause_en", "cause_group"];

    private readonly Argument<string[]> _files =
        new("FILE") { Description = "CSV files with a past disruption in each row.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> _start, _duration, _end, _cause, _stations, _crewArrived, _causeFound;
    private readonly Option<string[]> _factors =
        Repeated("--factor", "Another column that may bear on the length. Repeat it for more.");
    private readonly Option<string[]> _categories =
        Repeated("--category", "The same, for categories that look like numbers.");
    private readonly Option<string> _dates =
        Choice("--dates", "Whether 01/02/2024 begins with the day or the month.", "dmy", "mdy");
    private readonly Option<string> _decimals =
        Choice("--decimals", "The decimal mark, where 1,234 is unclear.", "point", "comma");
    private readonly Option<TextEncoding> _encoding = CommonOptions.EncodingOf("the files");

    /// <param name="forTraining">Otherwise the model knows its columns, and its factors are fixed.</param>
    public HistoryOptions(Command command, bool forTraining)
    {
        var usual = Columns.Default;
        _start = Column("--start", "The date and local time of the start.", usual.Start);
        _duration = Column("--duration", "The length in minutes.", usual.Duration);
        _end = Column("--end", "The date and time of the end, for a row without a length.", usual.End);
        _cause = Column("--cause", "The cause.", usual.Cause);
        _stations = Column("--stations", "A list of the affected stations.", usual.Stations);
        _crewArrived = Column(
            "--crew-arrived", "When the crew arrived: a date and time, or minutes after the start.", usual.CrewArrived);
        _causeFound = Column("--cause-found", "When the cause became known, likewise.", usual.CauseFound);
        command.Add(_files);
        Option[] own = forTraining ? [_factors, _categories] : [];
        Option[] columns = [_start, _duration, _end, _cause, _stations, _crewArrived, _causeFound, .. own];
        foreach (var option in (Option[])[.. columns, _dates, _decimals, _encoding])
            command.Add(option);

        Option<string> Column(string name, string description, string otherwise) =>
            new(name)
            {
                HelpName = "COLUMN",
                Description = $"{description} [default: {(forTraining ? otherwise : "as in training")}]",
            };
    }

    public string[] Files(ParseResult given) => given.GetRequiredValue(_files);

    /// <param name="usual">The columns that no option names.</param>
    public History Read(ParseResult given, Columns usual)
    {
        if (Files(given).GroupBy(path => path == "" ? path : Path.GetFullPath(path))
            .FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new UsageException($"{twice.First()} is given twice");
        }

        var notation = new Notation(
            given.GetValue(_dates) is { } order ? order == "dmy" : null,
            given.GetValue(_decimals) is { } mark ? mark == "comma" : null)
        {
            Encoding = given.GetValue(_encoding) ?? TextEncoding.Unnamed,
        };
        var history = HistoryFile.Read(Files(given), ColumnsOf(given, usual), notation);
        if (history.LeftOut > 0)
            Warn($"left out {Words.Count(history.LeftOut, "row")} with no length, or one of zero");
        if (history.Disruptions.Count > 0 && history.Disruptions.All(past => past.Facts.Cause is null))
            Warn($"no row has a cause in '{history.Columns.Cause}'; --cause names another column");
        return history;
    }

    public static void Warn(string text) => Terminal.Error.Print(new SummaryLine($"warning: {text}"));

    private static Option<string[]> Repeated(string name, string description) =>
        new(name) { HelpName = "COLUMN", Description = description };

    private static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices);

    private Columns ColumnsOf(ParseResult given, Columns usual)
    {
        var columns = new Columns
        {
            Start = given.GetValue(_start) ?? usual.Start,
            Duration = given.GetValue(_duration) ?? usual.Duration,
            End = given.GetValue(_end) ?? usual.End,
            Cause = given.GetValue(_cause) ?? usual.Cause,
            Stations = given.GetValue(_stations) ?? usual.Stations,
            CrewArrived = given.GetValue(_crewArrived) ?? usual.CrewArrived,
            CauseFound = given.GetValue(_causeFound) ?? usual.CauseFound,
            Factors = [.. usual.Factors, .. given.GetValue(_factors) ?? []],
            Categories = [.. usual.Categories, .. given.GetValue(_categories) ?? []],
        };
        string[] own = [.. columns.Factors, .. columns.Categories];
        string[] later = [columns.Duration, columns.End, columns.CrewArrived, columns.CauseFound, .. SetAfterwards];
        if (own.Append(columns.Cause).IntersectBy(later.Select(Table.Heading), Table.Heading)
            .FirstOrDefault() is { } leak)
        {
            throw new UsageException(
                $"the column {Names.Quote(leak)} is not known when a disruption begins, so no forecast may use it");
        }

        if (own.Append(columns.Cause).GroupBy(Spelling.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new UsageException($"the column {Names.Quote(twice.First())} is named twice");
        return own.Length <= HistoryFile.MostFactors
            ? columns
            : throw new UsageException($"{own.Length} factors are named, and the most is {HistoryFile.MostFactors}");
    }
}
