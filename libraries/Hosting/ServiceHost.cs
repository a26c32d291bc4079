using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;

namespace RailOps.Hosting;

/// <summary>A running process of one or more services.</summary>
public sealed class ServiceHost : IAsyncDisposable
{
    private static readonly string[] Sections =
        ["Host", "Access", "Tokens", "Control", "Tracker", "Predictor", "Worker", "Room", "Feeds", "Logging"];

    private static readonly TimeSpan ToDrain = TimeSpan.FromSeconds(8);

    private readonly WebApplication _app;

    private ServiceHost(WebApplication app) => _app = app;

    public IServiceProvider Services => _app.Services;

    public Uri Http => new(_app.Urls.First());

    public Uri Grpc => new(_app.Urls.Last());

    /// <summary>The whole of a service's own executable. Its arguments are settings.</summary>
    public static async Task<int> RunAsync(IService service, string[] arguments)
    {
        if (arguments is ["--help" or "-h"])
        {
            Console.WriteLine(
                $"Usage: RailOps.{service.Name} Host:RabbitMq=amqp://… Host:Redis=host:port [Section:Name=value …]");
            Console.WriteLine(
                "With --ready it only asks the service that has the same settings, and exits with 0 if that is ready.");
            return 0;
        }

        try
        {
            var configuration =
                SettingsReader.From(SettingsReader.None.With([.. arguments.Where(argument => argument != "--ready")]));
            if (arguments.Contains("--ready"))
                return await Listeners.IsReadyAsync(configuration.Read<HostSettings>(), service.UsualPort) ? 0 : 1;
            if (configuration.Read<HostSettings>() is { RabbitMq: null } or { Redis: null })
            {
                throw new SettingException(
                    "Host:RabbitMq, Host:Redis", "a service on its own needs both, to reach the others");
            }

            using var interruption = new Interruption();
            await using var host = await StartAsync(service.Name, configuration, service.UsualPort, service);
            Console.WriteLine($"{service.Name}: health checks at {host.Http}health/ready, gRPC at {host.Grpc}");
            await Task.Delay(Timeout.Infinite, interruption.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return 0;
        }
        catch (SettingException error)
        {
            await Console.Error.WriteLineAsync($"{service.Name}: {error.Message}");
            return 2;
        }
    }

    /// <exception cref="SettingException">A setting is wrong, or a port is taken.</exception>
    public static async Task<ServiceHost> StartAsync(
        string name, IConfiguration configuration, int usualPort, params IService[] services)
    {
        if (configuration.GetChildren().FirstOrDefault(IsUnknownSection) is { } unknown)
        {
            throw new SettingException(
                unknown.GetChildren().First().Path,
                $"there is no such section; there are {string.Join(", ", Sections)}");
        }

        var host = configuration.Read<HostSettings>();
        var trust = new Certificates(host);
        var identity = new Identity(name);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Configuration.AddEnvironmentVariables();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listeners.Of(host, usualPort, trust));
        builder.Logging.AddLogs(configuration, host);
        builder.Services.AddRouting().AddSingleton(host).AddSingleton(TimeProvider.System).AddSingleton(identity)
            .AddSingleton(trust);
        builder.Services.AddAccess(configuration, host, trust);
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = ToDrain);
        builder.Services.AddSingleton(_ => Stores.Open(host, trust));
        builder.Services.AddHealthChecks()
            .AddCheck<StoreHealthCheck>(StoreHealthCheck.Name, timeout: TimeSpan.FromSeconds(2));
        builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = Listeners.LargestMessage);
        builder.Services.AddGrpcReflection();
        builder.Services.AddTelemetry(name, identity).AddHostedService<Dependencies>();
        builder.Services.AddBus(host, bus =>
            Array.ForEach(
                services, service => service.Configure(new ServiceSetup(builder.Services, bus, configuration, host))));

        var app = builder.Build();

        // The meter provider must be listening before any part of the service starts to count.
        app.Services.GetRequiredService<MeterProvider>();
        app.UseAccess();
        Array.ForEach(services, service => service.Use(app));
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous();
        app.MapHealthChecks(
            "/health/ready", new HealthCheckOptions { ResultStatusCodes = { [HealthStatus.Degraded] = 503 } })
            .AllowAnonymous();
        app.MapHealthChecks(
            "/health/store", new HealthCheckOptions { Predicate = check => check.Name == StoreHealthCheck.Name })
            .AllowAnonymous();
        app.MapPrometheusScrapingEndpoint().RequireAuthorization(Roles.Viewer);
        app.MapGrpcReflectionService().RequireAuthorization(Roles.Any);
        Array.ForEach(services, service => service.Map(app));

        // Solving keeps threads busy, and the pool adds one only every half second.
        ThreadPool.SetMinThreads(Environment.ProcessorCount + 8, 8);
        try
        {
            app.Services.GetRequiredService<IStateStore>();
            await app.StartAsync();
            return new ServiceHost(app);
        }
        catch (Exception error)
        {
            await app.DisposeAsync();
            if (error is IOException or SocketException)
                throw new SettingException("Host:Port", error.Message);
            throw;
        }

        static bool IsUnknownSection(IConfigurationSection section) =>
            section.GetChildren().Any() && !Sections.Contains(section.Key, StringComparer.OrdinalIgnoreCase);
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    /// <summary>
    /// Leaves Ctrl-C to whoever started the host, since a simulation still needs it for one last plan.
    /// </summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
