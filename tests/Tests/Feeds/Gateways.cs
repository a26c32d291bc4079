using RailOps.Contracts;
using RailOps.Tests.Live;

namespace RailOps.Tests.Feeds;

internal static class Gateways
{
    /// <summary>The settings of a feed that is called test, and that is quick to try again.</summary>
    public static string[] Feed(string kind, string source, params string[] more) =>
        [
            "Logging:LogLevel:RailOps.FeedGateway=Error",
            .. ((string[])[$"Kind={kind}", $"Source={source}", "BackOffSeconds=0.05", "Seconds=0.05", .. more])
                .Select(setting =>
                    $"Feeds:test:{setting}"),
        ];

    /// <summary>Waits until the tracker has heard this of the feed.</summary>
    /// <param name="meanwhile">Done before each look.</param>
    public static async Task<FeedStatus> Feed(this Rig rig, Predicate<FeedStatus> holds, Action? meanwhile = null)
    {
        for (long until = Environment.TickCount64 + 60_000; ; await Task.Delay(20, Rig.Stop))
        {
            meanwhile?.Invoke();
            var feed = (await rig.State()).Feeds.SingleOrDefault();
            if (feed is not null && holds(feed))
                return feed;
            Assert.True(Environment.TickCount64 < until, $"the feed stays at {feed}");
        }
    }
}
