using System.Net.Security;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using RailOps.Formats;

namespace RailOps.Feeds.Stomp;

/// <param name="Address">
/// Such as <c>stomp://host:61618</c>, or <c>stomps://</c> for TLS. A path names the virtual host.
/// </param>
/// <param name="ClientId">Under which a broker keeps durable subscriptions.</param>
public sealed record StompLogin(Uri Address, string? User, string? Password, string? ClientId, TimeSpan HeartBeat)
{
    /// <summary>The login for an address: its name and password, if it has them, and no heart-beats.</summary>
    public static StompLogin At(Uri address) =>
        Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString) is [not "", ..] login
            ? new(address, login[0], login.ElementAtOrDefault(1), null, TimeSpan.Zero)
            : new(address, null, null, null, TimeSpan.Zero);
}

/// <summary>Trying again would only get the account locked.</summary>
public sealed class LoginRefusedException(string cause) : Exception(cause);

/// <summary>
/// A STOMP 1.2 session. It sends its heart-beats whatever its user is busy with. Faults are <see cref="IOException"/>.
/// </summary>
public sealed partial class StompConnection : IDisposable
{
    private const int UsualPort = 61613;

    private static readonly TimeSpan ToConnect = TimeSpan.FromSeconds(15);

    private readonly Stream _stream;
    private readonly StompReader _reader;
    private readonly SemaphoreSlim _writing = new(1);
    private readonly CancellationTokenSource _closed = new();

    private StompConnection(Stream stream)
    {
        _stream = stream;
        _reader = new StompReader(stream);
    }

    /// <exception cref="LoginRefusedException">The name or the password is wrong.</exception>
    public static async Task<StompConnection> OpenAsync(StompLogin login, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(ToConnect);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(
                login.Address.IdnHost, login.Address.Port < 0 ? UsualPort : login.Address.Port, patience.Token);
            Stream stream = new NetworkStream(socket, ownsSocket: true);
            if (login.Address.Scheme == "stomps")
            {
                var secured = new SslStream(stream);
                stream = secured;
                await secured.AuthenticateAsClientAsync(new() { TargetHost = login.Address.IdnHost }, patience.Token);
            }

            var connection = new StompConnection(stream);
            await connection.GreetAsync(login, patience.Token);
            return connection;
        }
        catch (Exception error)
        {
            socket.Dispose();
            if (error is LoginRefusedException or IOException || stop.IsCancellationRequested)
                throw;
            throw new IOException(
                error is OperationCanceledException ? "the server does not answer" : error.Message, error);
        }
    }

    public async Task SendAsync(IEnumerable<StompFrame> frames, CancellationToken stop) =>
        await WriteAsync([.. frames.SelectMany(frame => frame.ToBytes())], stop);

    public async Task<StompFrame> ReadAsync(CancellationToken stop) =>
        await _reader.ReadAsync(stop) is var frame && frame.Command != "ERROR"
            ? frame
            : throw new IOException(Complaint(frame));

    public void Dispose()
    {
        _closed.Cancel();
        _stream.Dispose();
    }

    private static string Complaint(StompFrame error) =>
        "the server says:"
            + $" {Names.Shorten($"{error["message"]} {Payload.TextOrNull(error.Body)?.Split('\n')[0]}".Trim(), 200)}";

    [GeneratedRegex(
        "password|credentials|authenticat|authori[sz]|access refused|login|SecurityException", RegexOptions.IgnoreCase)]
    private static partial Regex AboutLogin();

    private async Task GreetAsync(StompLogin login, CancellationToken stop)
    {
        int offered = (int)login.HeartBeat.TotalMilliseconds;
        (string Name, string? Value)[] headers =
        [
            ("accept-version", "1.1,1.2"),
            ("host", login.Address.AbsolutePath is ['/', _, ..] path ? Uri.UnescapeDataString(path[1..]) : "/"),
            ("heart-beat", $"{offered},{offered}"), ("login", login.User), ("passcode", login.Password),
            ("client-id", login.ClientId),
        ];
        await SendAsync(
            [
                new("CONNECT",
                    [
                        .. headers.Where(header => header.Value is not null)
                            .Select(header => (header.Name, header.Value!)),
                    ]),
            ],
            stop);
        var answer = await _reader.ReadAsync(stop);
        if (answer.Command != "CONNECTED")
        {
            // The broker may not yet have noticed that our last connection is gone.
            string complaint = Complaint(answer);
            throw AboutLogin().IsMatch(complaint)
                && !complaint.Contains("already connected", StringComparison.OrdinalIgnoreCase)
                ? new LoginRefusedException(complaint)
                : new IOException(complaint);
        }

        var beats = (answer["heart-beat"] ?? "")
            .Split(',')
            .Select(part => int.TryParse(part, out int time) && time > 0 && offered > 0 ? Math.Max(time, offered) : 0)
            .ToList();
        _reader.Silence = beats[0] > 0 ? TimeSpan.FromMilliseconds(2.5 * beats[0]) : Timeout.InfiniteTimeSpan;
        if (beats is [_, > 0 and int wanted])
            _ = BeatAsync(TimeSpan.FromMilliseconds(wanted / 2));
    }

    private async Task BeatAsync(TimeSpan every)
    {
        try
        {
            while (true)
            {
                await Task.Delay(every, _closed.Token);
                await WriteAsync([(byte)'\n'], _closed.Token);
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The reader will notice the broken connection by itself.
        }
    }

    private async Task WriteAsync(byte[] bytes, CancellationToken stop)
    {
        await _writing.WaitAsync(stop);
        try
        {
            await _stream.WriteAsync(bytes, stop);
        }
        catch (ObjectDisposedException)
        {
            throw new IOException("the connection is closed");
        }
        finally
        {
            _writing.Release();
        }
    }
}
