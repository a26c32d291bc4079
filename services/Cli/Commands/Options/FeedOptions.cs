using System.CommandLine;
using RailOps.FeedGateway;
using RailOps.Feeds;
using RailOps.Formats;
using RailOps.Hosting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>Shorthand for the settings of feeds.</summary>
internal sealed class FeedOptions
{
    private readonly Option<string[]> _feeds = new("--feed")
    {
        HelpName = "KIND=SOURCE",
        Description = "A feed at an address, or in a file to replay. Repeat it for more."
            + $" The kinds are {FeedKind.AllNames}.",
    };

    private readonly Option<string> _record =
        new("--record") { HelpName = "DIR", Description = "Record each feed in this folder." };
    private readonly Option<double?> _speed = Number(
        "--speed",
        "TIMES",
        0.01,
        1e9,
        "Replay this many times faster than real time. [default: 1]");

    public Option[] All => [_feeds, _record, _speed];

    /// <summary>A feed is named for its kind, and a second of one kind gets a number.</summary>
    public Dictionary<string, string?> Settings(ParseResult given)
    {
        var settings = SettingsReader.None;
        var count = new Dictionary<string, int>();
        var feeds = (given.GetValue(_feeds) ?? [])
            .Select(typed =>
                typed.Split('=', 2, StringSplitOptions.TrimEntries) is [var kind, [_, ..] source]
                && kind.All(letter => char.IsAsciiLetter(letter) || letter == '-')
                    ? (Kind: kind.ToLowerInvariant(), Source: source)
                    : throw new UsageException(
                        "write --feed as KIND=SOURCE, such as gtfs-rt=https://example.org/trip-updates"))
            .ToList();
        bool replays = feeds.Exists(feed => Feed.IsFile(feed.Source));
        if (replays && !feeds.TrueForAll(feed => Feed.IsFile(feed.Source)))
            throw new UsageException("a replay sets the clock, so it cannot run beside a live feed");
        if (given.GetValue(_speed) is not null && !replays)
            throw new UsageException("--speed needs a --feed that is a file");
        if (given.GetValue(_record) is not null && (replays || feeds is []))
            throw new UsageException("--record needs a --feed that is live");
        foreach (var (kind, source) in feeds)
        {
            string name = (count[kind] = count.GetValueOrDefault(kind) + 1) == 1 ? kind : $"{kind}-{count[kind]}";
            settings
                .With($"Feeds:{name}:Kind", kind)
                .With($"Feeds:{name}:Source", source)
                .With($"Feeds:{name}:Speed", given.GetValue(_speed))
                .With(
                    $"Feeds:{name}:Record",
                    given.GetValue(_record) is { } folder
                        ? Path.Join(OutputFile.Folder(folder), $"{name}-{DateTime.UtcNow:yyyyMMdd-HHmmss}.jsonl.gz")
                        : null);
        }

        return settings.With("Tracker:Clock", replays ? "feed" : null);
    }
}
