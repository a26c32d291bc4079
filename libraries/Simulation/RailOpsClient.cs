using System.Net.Security;
using Grpc.Core;
using Grpc.Net.Client;
using RailOps.Contracts;

namespace RailOps.Simulation;

/// <summary>
/// A client of a running RailOps. What a broken connection cut off is sent again, which does no harm.
/// </summary>
public sealed class RailOpsClient : IDisposable
{
    private static readonly TimeSpan BetweenTries = TimeSpan.FromMilliseconds(250);

    private readonly GrpcChannel[] _channels;
    private AsyncDuplexStreamingCall<ReportBatch, Receipt>? _reports;

    /// <param name="publisher">The same as the tracker where they share a process.</param>
    /// <param name="trust">Judges the servers' certificates, in place of the system.</param>
    public RailOpsClient(
        Uri tracker, Uri publisher, string? token = null, RemoteCertificateValidationCallback? trust = null)
    {
        _channels = [Open(tracker, token, trust), Open(publisher, token, trust)];
        Tracking = new(_channels[0]);
        Plans = new(_channels[1]);
    }

    public Tracking.TrackingClient Tracking { get; }

    public Plans.PlansClient Plans { get; }

    /// <summary>How long to go on trying while a service does not answer.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    public Task<Receipt> SendAsync(ReportBatch batch, CancellationToken stop) => PersistAsync(
        async () =>
        {
            var call = _reports ?? Tracking.Report(cancellationToken: stop);
            _reports = null;
            try
            {
                await call.RequestStream.WriteAsync(batch, stop);
                if (!await call.ResponseStream.MoveNext(stop))
                    throw new RpcException(new Status(StatusCode.Unavailable, "the tracker ended the stream"));
                _reports = call;
                return call.ResponseStream.Current;
            }
            finally
            {
                if (_reports is null)
                    call.Dispose();
            }
        },
        stop);

    /// <summary>Tells of the plan in force and each later one, and of each failed step, until it is stopped.</summary>
    public async Task WatchAsync(bool whole, Action<PlanUpdate> onUpdate, CancellationToken stop)
    {
        for (long afterVersion = 0; !stop.IsCancellationRequested;)
        {
            try
            {
                using var call =
                    Plans.WatchPlans(
                        new WatchPlansRequest { AfterVersion = afterVersion, Whole = whole }, cancellationToken: stop);
                await foreach (var update in call.ResponseStream.ReadAllAsync(stop))
                {
                    afterVersion = update.Plan?.Summary.Version ?? afterVersion;
                    onUpdate(update);
                }
            }
            catch (Exception error) when (error is RpcException or IOException or OperationCanceledException)
            {
                // Whoever waits for a plan has a patience of their own.
            }

            await Task.Delay(BetweenTries, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async Task<T> PersistAsync<T>(Func<Task<T>> call, CancellationToken stop)
    {
        for (long until = Environment.TickCount64 + (long)Patience.TotalMilliseconds; ;
            await Task.Delay(BetweenTries, stop))
        {
            try
            {
                return await call();
            }
            catch (Exception error)
                when (IsBreak(error) && !stop.IsCancellationRequested && Environment.TickCount64 < until)
            {
                // The service may be starting again.
            }
        }
    }

    public void Dispose()
    {
        _reports?.Dispose();
        Array.ForEach(_channels, channel => channel.Dispose());
    }

    // A write to a stream whose server has died can fail with the transport's own error, or as if it had been
    // cancelled.
    private static bool IsBreak(Exception error) =>
        error is IOException or OperationCanceledException
            or RpcException { StatusCode: StatusCode.Unavailable or StatusCode.Internal };

    private static Metadata Sign(Metadata headers, string token)
    {
        headers.Add("authorization", $"Bearer {token}");
        return headers;
    }

    private static GrpcChannel Open(Uri address, string? token, RemoteCertificateValidationCallback? trust) =>
        GrpcChannel.ForAddress(
            address,
            new GrpcChannelOptions
            {
                HttpHandler = new SocketsHttpHandler
                {
                    UseProxy = !address.IsLoopback,
                    SslOptions = { RemoteCertificateValidationCallback = trust },
                },
                Credentials = string.IsNullOrEmpty(token)
                    ? null
                    : ChannelCredentials.Create(
                        address.Scheme == "https" ? ChannelCredentials.SecureSsl : ChannelCredentials.Insecure,
                        CallCredentials.FromInterceptor((_, headers) => Task.FromResult(Sign(headers, token)))),
                UnsafeUseInsecureChannelCallCredentials = true,
                DisposeHttpClient = true,
                MaxReceiveMessageSize = null,
                MaxReconnectBackoff = TimeSpan.FromSeconds(1),
                ThrowOperationCanceledOnCancellation = true,
            });
}
