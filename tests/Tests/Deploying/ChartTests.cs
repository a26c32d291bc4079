using System.Text.Json.Nodes;

namespace RailOps.Tests.Deploying;

public class ChartTests(KubernetesApi api) : IClassFixture<KubernetesApi>
{
    private const string Keda =
        "autoscaling: { mode: keda, keda: { prometheus: 'http://prometheus:9090', authentication: login } }";

    private const string Secured = """
        tls: { secret: certificate, trustedRoots: roots }
        ingress: { host: room.example.org, className: public, tlsSecret: public,
          annotations: { example.org/backend: https } }
        access: { issuer: "https://login.example.org", audience: railops, roleClaim: roles, clientId: room }
        tokens: { controller: null, north-feed: [feed] }
        control: { Seed: 0, IterationWork: 1000000 }
        """;

    private const string Placed = """
        image: { tag: "1", pullSecrets: [registry] }
        otlpEndpoint: http://collector:4317
        autoscaling: { mode: none }
        networkPolicy: { enabled: false }
        defaults:
          podAnnotations: { example.org/team: control }
          nodeSelector: { pool: railway }
          tolerations: [{ key: pool, operator: Exists }]
          affinity:
            podAffinity:
              requiredDuringSchedulingIgnoredDuringExecution: [{ topologyKey: zone,
                labelSelector: { matchLabels: { app: redis } } }]
        """;

    [Theory]
    [InlineData("", "HorizontalPodAutoscaler", 2)]
    [InlineData("autoscaling: { hpa: { externalMetric: railops_step_jobs } }", "HorizontalPodAutoscaler", 2)]
    [InlineData(Keda, "ScaledObject", 2)]
    [InlineData(Secured, "Ingress", 1)]
    [InlineData(Placed, "NetworkPolicy", 0)]
    public async Task The_API_server_accepts_it_as_restricted(string values, string kind, int count)
    {
        var chart = Renderings.Chart(values);

        Assert.Equal(count, chart.OfKind(kind).Count());
        await AssertAcceptedAsync(chart);
    }

    [Fact]
    public Task The_API_server_accepts_the_manual_s_values() =>
        AssertAcceptedAsync(Renderings.Chart(Renderings.Example("values.yaml")));

    [Theory]
    [InlineData("Deployment", "\"livenessProbe\"", "\"livelinessProbe\"", "livelinessProbe")]
    [InlineData("Deployment", "\"runAsNonRoot\":true", "\"runAsNonRoot\":false", "restricted")]
    [InlineData("ScaledObject", "\"ignoreNullValues\"", "\"ignoreNulls\"", "ignoreNulls")]
    public async Task The_API_server_refuses_a_mistake(string kind, string right, string wrong, string complaint)
    {
        var spoilt = JsonNode.Parse(Renderings.Chart(Keda).OfKind(kind).First().ToJsonString().Replace(right, wrong))!;

        Assert.Contains(complaint, (await api.DryRunAsync([spoilt])).Refused());
    }

    [Theory]
    [InlineData("autoscalling: { mode: keda }", "autoscalling")]
    [InlineData("autoscaling: { mode: keda }", "autoscaling.keda.prometheus")]
    [InlineData("components: { tracker: { replicas: 2 } }", "replicas")]
    [InlineData("components: { meso-worker: { replicas: 0 } }", "replicas")]
    [InlineData("components: { meso-worker: { replicas: 5 } }", "maxReplicas")]
    [InlineData("settings: { 'Host:Redis': 'redis:6379,password=plain' }", "Host:Redis is a secret")]
    public void Wrong_values_are_refused_by_name(string values, string complaint) =>
        Assert.Contains(complaint, Renderings.Helm(values).Refused());

    [Fact]
    public void It_needs_an_existing_secret() =>
        Assert.Contains("existingSecret must", Renderings.Helm(secret: "").Refused());

    [Fact]
    public void It_runs_what_Compose_runs()
    {
        Assert.Equal(
            Outline(Renderings.OfCompose().Where(container => container.Name != "simulator")),
            Outline(Renderings.OfChart()));

        static IEnumerable<(string, string, string?, string)> Outline(IEnumerable<Container> containers) => containers
            .Select(
                c => (c.Name, c.Command[0], c.Environment.GetValueOrDefault("RAILOPS_Worker__Levels"),
                    string.Join(' ', SecretsOf(c))))
            .Order();

        static IEnumerable<string> SecretsOf(Container container) => Renderings.Secrets.Keys.Except(["SIMULATOR_TOKEN"])
            .Where(
                name => container.Environment.Values.Any(value =>
                    value.Contains(Renderings.Secrets[name], StringComparison.Ordinal)));
    }

    [Fact]
    public void Each_setting_goes_to_the_services_that_need_it()
    {
        var containers = Renderings.ContainersIn(Renderings.Chart(Secured));

        Assert.Equal(["partitioner", "room", "tracker"], Having("Control__Seed", "0"));
        Assert.Equal(["partitioner", "room", "tracker"], Having("Control__IterationWork", "1000000"));
        Assert.Equal(["publisher", "room", "tracker"], Having("Access__Issuer", "https://login.example.org"));
        Assert.Equal(["publisher", "room", "tracker"], Having("Tokens__north-feed__Roles", "feed"));
        Assert.Equal(["room"], Having("Access__ClientSecret"));
        Assert.Equal(["room"], Having("Access__PublicAddress", "https://room.example.org"));
        Assert.Equal(8, Having("Host__Certificate").Count());
        Assert.Empty(Having("Tokens__controller__Secret"));

        IEnumerable<string> Having(string setting, string? value = null) => containers
            .Where(container =>
                container.Environment.TryGetValue($"RAILOPS_{setting}", out string? given) && given == (value ?? given))
            .Select(container => container.Name).Order();
    }

    [Fact]
    public void With_TLS_every_probe_speaks_it()
    {
        var probes = Renderings.Chart(Secured).OfKind("Deployment")
            .SelectMany(deployment => deployment["spec"]!["template"]!["spec"]!["containers"]![0]!.AsObject())
            .Where(field => field.Key.EndsWith("Probe", StringComparison.Ordinal));

        Assert.Equal(
            Enumerable.Repeat("HTTPS", 8 * 3), probes.Select(probe => probe.Value!["httpGet"]!.Text("scheme")));
    }

    [Fact]
    public void Each_level_scales_on_its_own_jobs_and_the_tracker_never_runs_twice()
    {
        var chart = Renderings.Chart(Keda);
        var deployments = chart.OfKind("Deployment").ToDictionary(NameOf, deployment => deployment["spec"]!);

        Assert.Empty(chart.OfKind("HorizontalPodAutoscaler"));
        Assert.All(["macro", "meso"], level =>
        {
            var scaler = chart.OfKind("ScaledObject")
                .Single(resource => NameOf(resource) == $"railops-{level}-worker")["spec"]!;
            Assert.Equal($"railops-{level}-worker", scaler["scaleTargetRef"]!.Text("name"));
            Assert.Equal(1, (int)scaler["minReplicaCount"]!);
            Assert.Equal(
                $$"""max(max_over_time(railops_step_jobs{job="railops",level="{{level}}"}[10m]))""",
                scaler["triggers"]![0]!["metadata"]!.Text("query"));
            Assert.Null(deployments[$"railops-{level}-worker"]["replicas"]);
        });
        Assert.Equal(
            ["railops-gateway", "railops-tracker"],
            deployments.Keys.Where(name => deployments[name]["strategy"]!.Text("type") == "Recreate").Order());
    }

    // To Kubernetes, a rule without peers admits everybody.
    [Fact]
    public void An_empty_list_of_peers_admits_nobody()
    {
        var policies = Renderings.Chart("networkPolicy: { monitoring: [], programs: [] }")
            .OfKind("NetworkPolicy").ToList();

        Assert.Equal(8, policies.Count);
        Assert.Equal(
            ["railops-room"], policies.Where(policy => policy["spec"]!["ingress"].Items().Length > 0).Select(NameOf));
    }

    private static string NameOf(JsonNode resource) => resource["metadata"]!.Text("name");

    private async Task AssertAcceptedAsync(JsonNode[] chart)
    {
        string[] answers = (await api.DryRunAsync(chart)).Accepted().Split('\n');

        Assert.Equal(8, chart.OfKind("Deployment").Count());
        Assert.Equal(
            chart.Length,
            answers.Count(answer => answer.EndsWith("created (server dry run)", StringComparison.Ordinal)));
    }
}
