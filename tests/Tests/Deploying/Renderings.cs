using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace RailOps.Tests.Deploying;

/// <summary>A container of the RailOps image.</summary>
/// <param name="Mounts">The host's path for each path in the container that is bound to one.</param>
/// <param name="Probe">The command of Compose's health check, or the path of the chart's readiness probe.</param>
internal sealed record Container(
    string Name, string[] Command, Dictionary<string, string> Environment, Dictionary<string, string> Mounts,
    string[] Probe);

/// <summary>How a program ended.</summary>
internal sealed record Ran(int Status, string Output, string Errors)
{
    /// <summary>
    /// Runs it without the user's variables and settings, which could change the answer or name a real cluster.
    /// </summary>
    public static Ran Of(string program, IEnumerable<string> arguments, string input = "")
    {
        var home = Directory.CreateTempSubdirectory("railops-home-");
        try
        {
            var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Places.Root };
            start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
            start.Environment.Clear();
            start.Environment["PATH"] = Environment.GetEnvironmentVariable("PATH");
            start.Environment["HOME"] = home.FullName;
            using var process = Process.Start(start)!;
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            if (process.WaitForExit(TimeSpan.FromSeconds(90)))
                return new Ran(process.ExitCode, output.Result, errors.Result);
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{program} did not end.");
        }
        finally
        {
            home.Delete(recursive: true);
        }
    }

    /// <summary>Its output. The test fails if the program did.</summary>
    public string Accepted()
    {
        Assert.True(Status == 0, $"{Errors}{Output}");
        return Output;
    }

    /// <summary>Its complaint. The test fails if there was none.</summary>
    public string Refused()
    {
        Assert.NotEqual(0, Status);
        return Errors;
    }
}

/// <summary>What Compose and Helm make of the deployment files.</summary>
internal static class Renderings
{
    /// <summary>
    /// Made-up values for what <c>deploy/make-env</c> writes. The chart's Secret is built from the same.
    /// </summary>
    public static IReadOnlyDictionary<string, string> Secrets { get; } = new[]
    {
        "RABBITMQ_PASSWORD", "REDIS_PASSWORD", "GRAFANA_PASSWORD", "PROMETHEUS_TOKEN", "CONTROLLER_TOKEN", "FEED_TOKEN",
        "SIMULATOR_TOKEN",
    }.ToDictionary(name => name, _ => $"{Guid.NewGuid():N}");

    /// <summary>With the simulator, and so on its clock.</summary>
    public static Container[] OfCompose() =>
    [
        .. ComposeServices().Where(service =>
            service.Value.Text("image").StartsWith("railops:", StringComparison.Ordinal))
            .Select(service => new Container(
                service.Key,
                service.Value["command"].Texts(),
                service.Value["environment"].Deserialize<Dictionary<string, string>>()!,
                BindsOf(service.Value),
                [.. (service.Value["healthcheck"]?["test"]).Texts().Skip(1)])),
    ];

    /// <summary>With its default values. The servers have the same names and passwords as in Compose.</summary>
    public static Container[] OfChart() => ContainersIn(Chart());

    public static Container[] ContainersIn(JsonNode[] chart) =>
    [
        .. chart.OfKind("Deployment")
            .SelectMany(deployment => deployment["spec"]!["template"]!["spec"]!["containers"].Items())
            .Select(container => new Container(
                container.Text("name"),
                container["command"].Texts(),
                container["env"].Items().ToDictionary(
                    variable => variable.Text("name"),
                    variable => variable["valueFrom"]?["secretKeyRef"] is { } key
                        ? InSecret(key.Text("key"))
                        : variable.Text("value")),
                [],
                [container["readinessProbe"]!["httpGet"]!.Text("path")])),
    ];

    public static Dictionary<string, JsonNode> ComposeServices(string? overrides = null) =>
        JsonNode.Parse(Compose(Secrets.Append(new("CLOCK", "feed")), overrides).Accepted())!["services"]!.AsObject()
            .ToDictionary(service => service.Key, service => service.Value!);

    /// <param name="overrides">The text of a second Compose file.</param>
    public static Ran Compose(IEnumerable<KeyValuePair<string, string>> variables, string? overrides = null)
    {
        string compose = Places.Program("docker-compose");
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(file, variables.Select(variable => $"{variable.Key}={variable.Value}"));
            string[] files = overrides is null ? ["-f", "docker-compose.yml"] : ["-f", "docker-compose.yml", "-f", "-"];
            return Ran.Of(
                compose, [.. files, "--env-file", file, "--profile", "simulator", "config", "--format", "json"],
                overrides ?? "");
        }
        finally
        {
            File.Delete(file);
        }
    }

    public static Dictionary<string, string> BindsOf(JsonNode service) => service["volumes"].Items()
        .Where(volume => volume.Text("type") == "bind")
        .ToDictionary(volume => volume.Text("target"), volume => volume.Text("source"));

    /// <param name="values">In YAML.</param>
    public static Ran Helm(string values = "", string secret = "railops") => Ran.Of(
        Places.Program("helm"),
        [
            "template", "railops", "deploy/helm/railops", "--namespace", "railops", "--set", $"existingSecret={secret}",
            "--values", "-",
        ],
        values);

    /// <summary>The chart's resources.</summary>
    public static JsonNode[] Chart(string values = "")
    {
        // An empty patch turns YAML into JSON, and needs no server.
        string[] toJson =
            ["patch", "--local", "--filename", "-", "--type", "merge", "--patch", "{}", "--output", "json"];
        string json = Ran.Of(Places.Program("kubectl"), toJson, Helm(values).Accepted()).Accepted();
        var reader = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(json), new JsonReaderOptions { AllowMultipleValues = true });
        List<JsonNode> resources = [];
        while (reader.Read())
            resources.Add(JsonNode.Parse(ref reader)!);
        return [.. resources];
    }

    /// <summary>The example in the manual that begins with this comment.</summary>
    public static string Example(string comment) =>
        File.ReadAllText(Places.InRepository("docs/guides/deploying.md")).Split("```")
            .Single(block => block.StartsWith($"yaml\n# {comment}\n", StringComparison.Ordinal))["yaml\n".Length..];

    public static IEnumerable<JsonNode> OfKind(this JsonNode[] chart, string kind) =>
        chart.Where(resource => resource.Text("kind") == kind);

    public static string Text(this JsonNode node, string name) => node[name]!.GetValue<string>();

    public static JsonNode[] Items(this JsonNode? array) => [.. (array?.AsArray() ?? []).OfType<JsonNode>()];

    public static string[] Texts(this JsonNode? array) => [.. array.Items().Select(item => item.GetValue<string>())];

    private static string InSecret(string key) => key switch
    {
        "rabbitmq" => $"amqp://railops:{Secrets["RABBITMQ_PASSWORD"]}@rabbitmq",
        "redis" => $"redis:6379,password={Secrets["REDIS_PASSWORD"]}",
        "prometheus-token" or "controller-token" or "feed-token" => Secrets[key.ToUpperInvariant().Replace('-', '_')],
        _ => $"made-up-value-for-{key}",
    };
}
