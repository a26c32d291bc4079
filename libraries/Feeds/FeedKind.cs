using RailOps.Feeds.GtfsRealtime;
using RailOps.Feeds.InfoPlus;
using RailOps.Feeds.NetworkRail;
using RailOps.Feeds.Siri;

namespace RailOps.Feeds;

/// <summary>The files that say which station a describer's berths belong to.</summary>
public readonly record struct BerthFiles(string? Smart, string? Corpus, string? Berths);

/// <param name="Name">As settings and <c>--feed</c> have it.</param>
/// <param name="Topics">What a broker is asked for, unless the settings say.</param>
public sealed record FeedKind(
    string Name, Func<BerthFiles, IAdapter> Adapter, string Topics = "", bool NeedsBerths = false)
{
    public static readonly FeedKind[] All =
    [
        new("gtfs-rt", _ => new RealtimeAdapter()),
        new("siri-et", _ => new SiriAdapter()) { HasMore = SiriAdapter.HasMore },
        new("infoplus", _ => new InfoPlusAdapter()),
        new("network-rail", Describers, "/topic/TD_ALL_SIG_AREA,/topic/TRAIN_MVT_ALL_TOC"),
        new("describer", Describers, "/topic/TD_ALL_SIG_AREA", NeedsBerths: true),
    ];

    /// <summary>For a kind whose servers answer in pages: whether more follow this one.</summary>
    public Predicate<ReadOnlyMemory<byte>>? HasMore { get; init; }

    public static string AllNames => string.Join(", ", All.Select(kind => kind.Name));

    public static FeedKind? Find(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static NetworkRailAdapter Describers(BerthFiles files) => new(files.Smart, files.Corpus, files.Berths);
}
