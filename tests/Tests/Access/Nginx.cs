using System.Net.Sockets;
using RailOps.Cluster;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Access;

/// <summary>A real nginx on loopback, with its defaults but for the lines that a test gives.</summary>
internal sealed class Nginx : IDisposable
{
    private readonly Scratch _files = new();
    private readonly int _port = Servers.FreePort();
    private Child? _server;

    public Uri Address => new($"http://localhost:{_port}/");

    /// <param name="lines">What the location holds besides <c>proxy_pass</c>.</param>
    public async Task PassTo(Uri upstream, string lines)
    {
        // Debian puts it on no ordinary user's path.
        string program = Child.Find("nginx", "/usr/sbin") ?? Places.Program("nginx");
        string[] kindsOfTemporaryFiles = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        string settings = _files.Save(
            $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            events {}
            http {
              access_log off;
              {{string.Concat(kindsOfTemporaryFiles.Select(kind => $"{kind}_temp_path {kind};"))}}
              server {
                listen 127.0.0.1:{{_port}};
                location / { proxy_pass http://{{upstream.Authority}}; {{lines}} }
              }
            }
            """,
            "nginx.conf");
        _server = new Child(program, ["-p", _files.PathOf(""), "-c", settings, "-e", "stderr"]);
        await _server.UntilAsync(ListensAsync, "listen");
    }

    public void Dispose()
    {
        _server?.Dispose();
        _files.Dispose();
    }

    private async Task<bool> ListensAsync()
    {
        using var client = new TcpClient();
        var connecting = client.ConnectAsync("127.0.0.1", _port);
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return connecting.IsCompletedSuccessfully;
    }
}
