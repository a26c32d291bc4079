using RailOps.FeedGateway.Sources;
using RailOps.Feeds;
using RailOps.Feeds.Stomp;
using RailOps.Formats;
using RailOps.Hosting;

namespace RailOps.FeedGateway;

/// <summary>
/// A feed as its settings describe it. Its kind chooses the adapter and its address the source, and any two go
/// together.
/// </summary>
internal sealed class Feed
{
    /// <exception cref="SettingException">They make no sense, or name a file that cannot be used.</exception>
    public Feed(string name, FeedSettings settings)
    {
        Name = name;
        Settings = settings;
        var kind = FeedKind.Find(settings.Kind!)
            ?? throw Wrong("Kind", $"must be one of {FeedKind.AllNames}, not {Names.Quote(settings.Kind!)}");
        if (kind.NeedsBerths && (settings.Berths ?? settings.Smart) is null)
            throw Wrong("Berths", "a describer needs its berth map");
        try
        {
            Adapter = kind.Adapter(new(settings.Smart, settings.Corpus, settings.Berths));
            Source = IsFile(settings.Source!)
                ? new Replay(settings.Source!, settings.Speed, Adapter)
                : Live(kind);
            if (settings.Record is { } record)
                Recording.Begin(Source is Replay ? throw Wrong("Record", "a replay is a recording already") : record);
        }
        catch (InputException error)
        {
            throw new SettingException(error.Message);
        }
    }

    public string Name { get; }

    public FeedSettings Settings { get; }

    public IAdapter Adapter { get; }

    public ISource Source { get; }

    public Secrets Secrets { get; } = new();

    public static bool IsFile(string source) =>
        !source.Contains("://", StringComparison.Ordinal) && !source.StartsWith("${", StringComparison.Ordinal);

    private SettingException Wrong(string setting, string cause) => new($"Feeds:{Name}:{setting}", cause);

    private string? Expand(string? text, string setting) =>
        text is null ? null : Secrets.Expand(text, $"Feeds:{Name}:{setting}");

    private ISource Live(FeedKind kind)
    {
        if (!Uri.TryCreate(Expand(Settings.Source, "Source"), UriKind.Absolute, out var address) || address.Host == "")
            throw Wrong("Source", "is not an address");
        var login = StompLogin.At(address);
        string? user = Expand(Settings.User, "User") ?? login.User;
        string? password = (Expand(Settings.Password, "Password") ?? login.Password) is { } given
            ? Secrets.Keep(given)
            : null;
        foreach (string parameter in address.Query.Split('&')
            .Where(parameter => parameter.Split('=', 2) is [_, { Length: >= 12 }]))
        {
            Secrets.Keep(parameter.Split('=', 2)[1]);
        }

        var headers = Settings.Headers.ToDictionary(
            header => header.Key,
            header => Secrets.Keep(Expand(header.Value, $"Headers:{header.Key}")!));
        if (headers.FirstOrDefault(header => !Poller.CanSend(header.Key, header.Value)).Key is { } unfit)
            throw Wrong($"Headers:{unfit}", "cannot be sent as a header of a request");
        string[] topics = CommaList.Split(Settings.Topics ?? kind.Topics);
        var beat = TimeSpan.FromSeconds(Settings.HeartBeatSeconds);

        // A broker lets in one connection for each id, and Network Rail's wants the id to begin with the account's
        // name.
        string clientId = Settings.ClientId ?? $"{user ?? "railops"}-{Name}";
        return address.Scheme switch
        {
            "http" or "https" => new Poller(
                address,
                headers,
                user is null ? null : $"{user}:{password}",
                TimeSpan.FromSeconds(Settings.Seconds),
                kind.HasMore),
            "stomp" or "stomps" => topics is [] ? throw Wrong("Topics", "must be given")
                : new StompSource(new StompLogin(address, user, password, clientId, beat), topics),
            "tcp" when address.Port > 0 => new ZeroMqSource($"tcp://{address.Authority}", topics, beat),
            _ => throw Wrong(
                "Source", "must begin with http://, https://, stomp:// or stomps://, or be tcp://HOST:PORT or a file"),
        };
    }
}
