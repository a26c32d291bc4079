using System.Runtime.Versioning;
using System.Text.RegularExpressions;

namespace RailOps.Tests.Deploying;

public class ComposeTests
{
    [Fact]
    public void Every_container_is_pinned_checked_unprivileged_and_private()
    {
        var services = Renderings.ComposeServices();

        Assert.All(services.Values, service =>
        {
            Assert.Matches(@":v?\d+\.\d+\.\d+(-alpine)?$", service.Text("image"));
            Assert.Matches(@"^[1-9]\d*(:\d+)?$", service.Text("user"));
            Assert.Equal(["ALL"], service["cap_drop"].Texts());
            Assert.All(service["ports"].Items(), port => Assert.Equal("127.0.0.1", port.Text("host_ip")));
            Assert.All(Renderings.BindsOf(service).Values, path => Assert.True(Path.Exists(path), path));
        });
        Assert.Equal(
            ["collector", "simulator"], services.Keys.Where(name => services[name]["healthcheck"] is null).Order());
        Assert.Equal(
            ["grafana", "publisher", "room", "tracker"],
            services.Keys.Where(name => services[name]["ports"] is not null).Order());
        Assert.All(services.Values, service => Assert.Null(service["container_name"]));
    }

    [Fact]
    public void Redis_is_of_a_release_that_is_free_software()
    {
        string image = Renderings.ComposeServices()["redis"].Text("image");

        Assert.True(Version.Parse(Regex.Match(image, @"^redis:([\d.]+)").Groups[1].Value).Major >= 8, image);
    }

    [Fact]
    public void Every_service_runs_is_checked_by_its_own_program_and_is_scraped()
    {
        var containers = Renderings.OfCompose().Where(container => container.Name != "simulator").ToList();
        var programs = Directory.GetFiles(Places.InRepository("services"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension).Except(["Cli"]).Select(service => $"/app/RailOps.{service}");
        string scraped = Regex.Match(
            File.ReadAllText(Places.InRepository("deploy/prometheus/prometheus.yml")), @"names: \[(.+)\]")
            .Groups[1].Value;

        Assert.Equal(programs.Order(), containers.Select(container => container.Command[0]).Distinct().Order());
        Assert.All(containers, container => Assert.Equal([container.Command[0], "--ready"], container.Probe));
        Assert.Equal(containers.Select(container => container.Name).Order(), scraped.Split(", ").Order());
    }

    [Fact]
    public void Only_the_services_with_an_API_know_the_tokens_that_can_write()
    {
        var containers = Renderings.OfCompose();

        Assert.Equal(["publisher", "room", "tracker"], Knowing("CONTROLLER_TOKEN"));
        Assert.Equal(["publisher", "room", "tracker"], Knowing("FEED_TOKEN"));
        Assert.Equal(["publisher", "room", "simulator", "tracker"], Knowing("SIMULATOR_TOKEN"));

        IEnumerable<string> Knowing(string secret) => containers
            .Where(container => container.Environment.ContainsValue(Renderings.Secrets[secret]))
            .Select(container => container.Name)
            .Order();
    }

    [Theory]
    [InlineData("RABBITMQ_PASSWORD")]
    [InlineData("REDIS_PASSWORD")]
    [InlineData("GRAFANA_PASSWORD")]
    [InlineData("PROMETHEUS_TOKEN")]
    public void No_password_has_a_default(string name) =>
        Assert.Contains(name, Renderings.Compose(Renderings.Secrets.Where(secret => secret.Key != name)).Refused());

    [Fact]
    public void A_misspelt_key_is_refused() =>
        Assert.Contains(
            "read_onyl", Renderings.Compose(Renderings.Secrets, "services: { room: { read_onyl: true } }").Refused());

    [Fact]
    public void The_manual_s_override_adds_a_railway_and_keeps_the_other_settings()
    {
        var tracker = Renderings.ComposeServices(Renderings.Example("docker-compose.override.yml"))["tracker"];
        var settings = tracker["environment"]!;

        Assert.Contains(settings.Text("RAILOPS_Tracker__Railway"), Renderings.BindsOf(tracker));
        Assert.Equal("8080", settings.Text("RAILOPS_Host__Port"));
    }

    [Fact]
    public void The_image_is_pinned_and_has_the_user_that_Compose_names()
    {
        string[] lines = File.ReadAllLines(Places.InRepository("Dockerfile"));

        Assert.Equal([true, true], lines.Where(line => line.StartsWith("FROM ", StringComparison.Ordinal))
            .Select(line => Regex.IsMatch(line, @":\d+\.\d+\.\d+-")));
        Assert.Contains($"USER {Renderings.ComposeServices()["tracker"].Text("user")}", lines);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void The_secrets_are_random_private_and_never_overwritten()
    {
        string bash = Places.Program("bash");
        var folder = Directory.CreateTempSubdirectory("railops-env-");
        try
        {
            string file = Path.Join(folder.FullName, ".env");
            Ran.Of(bash, ["deploy/make-env", file]).Accepted();
            string[] lines = File.ReadAllLines(file);
            var secrets = lines.Select(line => line.Split('=')).Where(parts => parts.Length == 2)
                .ToDictionary(p => p[0], p => p[1]);

            Assert.Equal(Renderings.Secrets.Keys.Order(), secrets.Keys.Order());
            Assert.All(secrets.Values, secret => Assert.Matches("^[0-9a-f]{48}$", secret));
            Assert.Distinct(secrets.Values);
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file));
            Assert.Contains("exists", Ran.Of(bash, ["deploy/make-env", file]).Refused());
            Assert.Equal(lines, File.ReadAllLines(file));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
