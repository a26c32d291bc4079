using System.Text.RegularExpressions;

namespace RailOps.Tests.Deploying;

public sealed class AlertTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("railops-alerts-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Prometheus_accepts_its_settings_and_the_rules()
    {
        Write("alerts.yml", Read("alerts.yml"));
        string settings = Read("prometheus.yml").Replace("/run/secrets/prometheus-token", Write("token", "made-up"));

        Assert.Contains(
            $"{Alerts().Length} rules found",
            Promtool("check", "config", Write("prometheus.yml", settings)).Accepted());
    }

    [Fact]
    public void The_rules_pass_their_cases() =>
        Promtool("test", "rules", "deploy/prometheus/alerts.test.yml").Accepted();

    [Fact]
    public void The_cases_notice_a_changed_threshold()
    {
        Write("alerts.yml", Read("alerts.yml").Replace("> 180", "> 1800"));

        Assert.Contains(
            "PlanStale", Promtool("test", "rules", Write("alerts.test.yml", Read("alerts.test.yml"))).Refused());
    }

    [Fact]
    public void Every_alert_has_a_quiet_case_a_firing_case_and_a_row_in_the_manual()
    {
        string cases = Read("alerts.test.yml");

        Assert.NotEmpty(Alerts());
        Assert.Equal(Alerts(), Names(cases, @"alertname: (\w+), eval_time: \w+, exp_alerts: \[\]"));
        Assert.Equal(Alerts(), Names(cases, @"alertname: (\w+)\s+eval_time: \w+\s+exp_alerts:\s+- exp_labels"));
        Assert.Equal(
            Alerts(), Names(File.ReadAllText(Places.InRepository("docs/reference/alerts.md")), @"(?m)^\| `(\w+)` \|"));
    }

    private static string[] Alerts() => Names(Read("alerts.yml"), @"- alert: (\w+)");

    private static string[] Names(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => match.Groups[1].Value).Distinct().Order()];

    private static string Read(string name) => File.ReadAllText(Places.InRepository($"deploy/prometheus/{name}"));

    private static Ran Promtool(params string[] arguments) => Ran.Of(Places.Program("promtool"), arguments);

    private string Write(string name, string text)
    {
        string path = Path.Join(_folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
