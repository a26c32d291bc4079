using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace RailOps.Cluster;

/// <summary>A cable to a server on this machine, which can be pulled out and put back.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _target;
    private readonly X509Certificate2? _certificate;
    private CancellationTokenSource _plugged = new();

    /// <param name="certificate">With it, the near end speaks TLS.</param>
    public Relay(int target, X509Certificate2? certificate = null)
    {
        _target = target;
        _certificate = certificate;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = AcceptAsync();
    }

    public int Port { get; }

    /// <summary>Ends every connection, and each new one at once.</summary>
    public void Cut() => _plugged.Cancel();

    public void Restore() => _plugged = _plugged.IsCancellationRequested ? new() : _plugged;

    public void Dispose()
    {
        Cut();
        _listener.Dispose();
        _plugged.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = JoinAsync(await _listener.AcceptTcpClientAsync());
    }

    private async Task JoinAsync(TcpClient near)
    {
        using (near)
        using (var far = new TcpClient { NoDelay = near.NoDelay = true })
        {
            var plugged = _plugged.Token;
            await far.ConnectAsync(IPAddress.Loopback, _target, plugged);
            await using Stream end = _certificate is null ? near.GetStream() : new SslStream(near.GetStream());
            await ((end as SslStream)?.AuthenticateAsServerAsync(_certificate!) ?? Task.CompletedTask);
            await Task.WhenAny(end.CopyToAsync(far.GetStream(), plugged), far.GetStream().CopyToAsync(end, plugged));
        }
    }
}
