using System.Net;
using System.Net.Sockets;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Containers;
using Testcontainers.RabbitMq;
using Testcontainers.Redis;

namespace RailOps.Cluster;

/// <summary>
/// A RabbitMQ and a Redis of one's own: in containers where Docker answers, and otherwise the installed programs.
/// </summary>
internal sealed class Servers : IAsyncDisposable
{
    // Redis acknowledges a write only once it is on disk.
    private static readonly string[] Durable = ["--appendonly", "yes", "--appendfsync", "always"];

    private const int StompPort = 61613, FirstPort = 12000, Ports = 20000;

    // Runs side by side start far apart.
    private static int PortsGiven = Random.Shared.Next(Ports);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("railops-servers-");
    private readonly List<IContainer> _containers = [];
    private readonly List<Child> _children = [];
    private Server? _rabbit;
    private Server? _redis;

    public string RabbitMq { get; private set; } = "";

    /// <summary>The same broker, through its STOMP plug-in.</summary>
    public string Stomp { get; private set; } = "";

    public string Redis { get; private set; } = "";

    /// <summary>Null if there is neither Docker nor both programs.</summary>
    /// <param name="installed">Only the installed programs will do, since they are to be restarted.</param>
    public static async Task<Servers?> StartAsync(bool installed = false)
    {
        // Debian's script on the path insists on the system's own user and folders.
        var rabbit = Child.Find("rabbitmq-server", "/usr/lib/rabbitmq/bin");
        var redis = Child.Find("redis-server");
        bool docker = !installed && DockerAnswers();
        if (!docker && (rabbit is null || redis is null))
            return null;
        var servers = new Servers();
        try
        {
            if (docker)
                await servers.StartContainersAsync();
            else
                await Task.WhenAll(servers.StartRabbitAsync(rabbit!), servers.StartRedisAsync(redis!));
            return servers;
        }
        catch
        {
            await servers.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// From below the range that the system hands out itself, so that no connection takes it before it is listened on.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            int port = FirstPort + (Interlocked.Increment(ref PortsGiven) % Ports);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException taken)
                when (taken.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Another program has this one.
            }
        }
    }

    /// <summary>Kills it, and after a while starts it on the same port and files.</summary>
    public Task RestartRabbitAsync(Func<Task> meanwhile) => _rabbit!.RestartAsync(meanwhile);

    public Task RestartRedisAsync(Func<Task> meanwhile) => _redis!.RestartAsync(meanwhile);

    public async ValueTask DisposeAsync()
    {
        foreach (var container in _containers)
            await container.DisposeAsync();
        _children.ForEach(child => child.Dispose());
        _folder.Delete(recursive: true);
    }

    private static bool DockerAnswers()
    {
        if (Child.Find("docker") is not { } docker)
            return false;
        using var question = new Child(docker, ["version"]);
        return question.Process.WaitForExit(TimeSpan.FromSeconds(10)) && question.Process.ExitCode == 0;
    }

    private async Task StartContainersAsync()
    {
        var rabbit = new RabbitMqBuilder("rabbitmq:4.2").WithPortBinding(StompPort, assignRandomHostPort: true)
            .WithResourceMapping("[rabbitmq_stomp]."u8.ToArray(), FilePath.Of("/etc/rabbitmq/enabled_plugins")).Build();
        var redis = new RedisBuilder("redis:8.2").WithCommand(Durable).Build();
        _containers.AddRange([rabbit, redis]);
        await Task.WhenAll(rabbit.StartAsync(), redis.StartAsync());
        RabbitMq = rabbit.GetConnectionString();
        Redis = redis.GetConnectionString();
        Stomp = $"{new UriBuilder(RabbitMq) { Scheme = "stomp", Port = rabbit.GetMappedPublicPort(StompPort) }}";
    }

    private async Task StartRedisAsync(string program)
    {
        int port = FreePort();
        string[] arguments =
            ["--bind", "127.0.0.1", "--port", $"{port}", "--dir", _folder.FullName, "--save", "", .. Durable];
        await (_redis = new(() => Start(program, arguments), "Ready to accept connections")).StartAsync();
        Redis = $"127.0.0.1:{port}";
    }

    private async Task StartRabbitAsync(string program)
    {
        var port = FreePort();
        var stomp = FreePort();
        var folder = _folder.FullName;
        File.WriteAllText($"{folder}/plugins", "[rabbitmq_stomp].");
        File.WriteAllText($"{folder}/rabbitmq.conf", $"stomp.listeners.tcp.1 = 127.0.0.1:{stomp}\n");
        Dictionary<string, string> environment = new()
        {
            ["HOME"] = folder,
            ["RABBITMQ_MNESIA_BASE"] = $"{folder}/data",
            ["RABBITMQ_LOG_BASE"] = $"{folder}/log",
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = $"{folder}/plugins",
            ["RABBITMQ_CONFIG_FILE"] = $"{folder}/rabbitmq.conf",
            ["RABBITMQ_NODENAME"] = $"railops-{port}@localhost",
            ["RABBITMQ_NODE_IP_ADDRESS"] = "127.0.0.1",
            ["RABBITMQ_NODE_PORT"] = $"{port}",
            ["RABBITMQ_DIST_PORT"] = $"{FreePort()}",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{FreePort()}",

            // Erlang's schedulers would otherwise spin while idle, on the cores that the services need.
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                "-kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none",
        };

        // Started by the broker, the port mapper would outlive it.
        Start("epmd", [], environment);
        await (_rabbit = new(() => Start(program, [], environment), "completed with")).StartAsync();
        RabbitMq = $"amqp://guest:guest@127.0.0.1:{port}";
        Stomp = $"stomp://guest:guest@127.0.0.1:{stomp}";
    }

    private Child Start(string program, string[] arguments, Dictionary<string, string>? environment = null)
    {
        var child = new Child(program, arguments, environment);
        _children.Add(child);
        return child;
    }

    private sealed class Server(Func<Child> start, string ready)
    {
        private Child? _child;

        public Task<string> StartAsync() => (_child = start()).SaysAsync(ready);

        public async Task RestartAsync(Func<Task> meanwhile)
        {
            _child!.Kill();
            await meanwhile();
            await StartAsync();
        }
    }
}
