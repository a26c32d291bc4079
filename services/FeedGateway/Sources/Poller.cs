using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Web;
using RailOps.Formats;

namespace RailOps.FeedGateway.Sources;

/// <summary>
/// Asks a web server again and again. It follows a redirect to another host without its headers, which may hold a key.
/// </summary>
/// <param name="login">A name and a password with a colon between, or null.</param>
/// <param name="hasMore">For a server that answers in pages, whether more follow a page. Otherwise null.</param>
internal sealed class Poller(
    Uri address, Dictionary<string, string> headers, string? login, TimeSpan every,
    Predicate<ReadOnlyMemory<byte>>? hasMore) : ISource
{
    private const int MostRedirects = 5;

    /// <summary>
    /// The most pages in one poll, so that a server which always has more is not asked without a pause.
    /// </summary>
    private const int MostPages = 20;

    private const string Requestor = "requestorId";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60), LongestRetryAfter = TimeSpan.FromMinutes(10);

    /// <summary>
    /// A server that answers in pages knows by this id what it has sent us. For a new id it starts again with
    /// everything.
    /// </summary>
    private Guid _requestorId = Guid.NewGuid();

    private string? _timetable;

    public static bool CanSend(string name, string value)
    {
        using var request = new HttpRequestMessage();
        return value.All(letter => letter is >= ' ' and <= '~') && request.Headers.TryAddWithoutValidation(name, value);
    }

    public async Task RunAsync(IIntake intake, CancellationToken stop)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.All,
            UseProxy = !address.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(10),
            ActivityHeadersPropagator = null,
        };
        using var web =
            new HttpClient(handler) { Timeout = Patience, MaxResponseContentBufferSize = InputFile.MaxBytes };
        using var timer = new PeriodicTimer(every);
        do
        {
            await PollAsync(web, intake, stop);
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    private async Task PollAsync(HttpClient web, IIntake intake, CancellationToken stop)
    {
        if (_timetable is not null && _timetable != intake.Timetable)
            _requestorId = Guid.NewGuid();
        _timetable = intake.Timetable;
        for (int page = 0; page < MostPages; page++)
        {
            byte[] body = await GetPageAsync(web, stop);
            intake.Connected();
            await intake.DeliverAndWaitAsync(new Delivery(body), stop);
            _timetable ??= intake.Timetable;
            if (hasMore?.Invoke(body) != true)
                return;
        }
    }

    private async Task<byte[]> GetPageAsync(HttpClient web, CancellationToken stop)
    {
        var target = new UriBuilder(address);
        if (hasMore is not null && HttpUtility.ParseQueryString(address.Query)[Requestor] is null)
            target.Query = $"{address.Query}{(address.Query == "" ? "" : "&")}{Requestor}={_requestorId}";
        try
        {
            return await GetAsync(web, hasMore is null ? address : target.Uri, MostRedirects, stop);
        }
        catch (Exception error) when (error is not ServerBusyException { IsRateLimit: true })
        {
            // The server may count as sent a page that never came.
            _requestorId = Guid.NewGuid();
            throw;
        }
    }

    private async Task<byte[]> GetAsync(HttpClient web, Uri target, int redirects, CancellationToken stop)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, target);
        if (target.IdnHost == address.IdnHost && (target.Port == address.Port || target.Scheme == "https"))
        {
            request.Headers.Authorization = login is null
                ? null
                : new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)));
            foreach (var (name, value) in headers)
                request.Headers.TryAddWithoutValidation(name, value);
        }

        request.Headers.UserAgent.TryParseAdd(request.Headers.Contains("User-Agent") ? null : "RailOps");
        using var response = await web.SendAsync(request, stop);
        if (response.IsSuccessStatusCode)
            return await response.Content.ReadAsByteArrayAsync(stop);
        if ((int)response.StatusCode / 100 == 3 && response.Headers.Location is { } moved && redirects > 0
            && new Uri(target, moved) is var next && (next.Scheme == "https" || next.Scheme == target.Scheme))
        {
            return await GetAsync(web, next, redirects - 1, stop);
        }

        throw new ServerBusyException(
            $"the server answers {(int)response.StatusCode} {response.StatusCode}",
            Pause(response.Headers.RetryAfter))
        {
            IsRateLimit = response.StatusCode == HttpStatusCode.TooManyRequests,
        };
    }

    // A server that refuses is asked no more often than one that answers.
    private TimeSpan Pause(RetryConditionHeaderValue? asked) =>
        (asked?.Delta ?? (asked?.Date - DateTimeOffset.UtcNow)) is { } wait && wait > every
            ? (wait < LongestRetryAfter ? wait : LongestRetryAfter)
            : every;
}

internal sealed class ServerBusyException(string cause, TimeSpan pause) : IOException(cause)
{
    /// <summary>The least wait before the next try.</summary>
    public TimeSpan Pause => pause;

    /// <summary>Whether the server has only been asked too often, and has not looked at the request.</summary>
    public bool IsRateLimit { get; init; }
}
