using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using RailOps.Cluster;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Deploying;

/// <summary>
/// A real Prometheus with Compose's configuration, but for how often it scrapes and how it finds the services.
/// </summary>
internal sealed partial class Prometheus : IDisposable
{
    private readonly Scratch _files = new();
    private readonly HttpClient _web = new(new SocketsHttpHandler { UseProxy = false });

    public Prometheus(Func<string, Uri> addressOf, string token)
    {
        string program = Places.Program("prometheus");
        string address = $"127.0.0.1:{Servers.FreePort()}";
        string settings = Discovery()
            .Replace(File.ReadAllText(Places.InRepository("deploy/prometheus/prometheus.yml")), found =>
            {
                var targets = found.Groups[1].Value.Split(", ").Select(name =>
                    new { targets = new[] { addressOf(name).Authority }, labels = new { __meta_dns_name = name } });
                return $"static_configs: {JsonSerializer.Serialize(targets)}\n    relabel_configs:";
            });
        File.WriteAllText(_files.PathOf("token"), token);
        File.Copy(Places.InRepository("deploy/prometheus/alerts.yml"), _files.PathOf("alerts.yml"));
        File.WriteAllText(
            _files.PathOf("prometheus.yml"),
            settings.Replace("15s", "2s").Replace("/run/secrets/prometheus-token", _files.PathOf("token")));
        Child = new Child(
            program,
            [
                $"--config.file={_files.PathOf("prometheus.yml")}",
                $"--storage.tsdb.path={_files.PathOf("data")}",
                $"--web.listen-address={address}",
            ]);
        _web.BaseAddress = new Uri($"http://{address}/api/v1/");
    }

    public Child Child { get; }

    /// <summary>The value of each series that has one.</summary>
    public async Task<double[]> AskAsync(string query)
    {
        await Child.SaysAsync("Server is ready");
        var answer = await _web.GetFromJsonAsync<JsonElement>($"query?query={Uri.EscapeDataString(query)}");
        return
        [
            .. answer.GetProperty("data").GetProperty("result").EnumerateArray()
                .Select(series =>
                    double.TryParse(series.GetProperty("value")[1].GetString(), out double value) ? value : double.NaN)
                .Where(double.IsFinite),
        ];
    }

    public void Dispose()
    {
        Child.Dispose();
        _web.Dispose();
        _files.Dispose();
    }

    [GeneratedRegex(@"dns_sd_configs:\s+- names: \[(.*?)\].*relabel_configs:", RegexOptions.Singleline)]
    private static partial Regex Discovery();
}
