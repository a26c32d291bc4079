using System.Text;
using System.Text.Json;
using Google.Protobuf;
using RabbitMQ.Client;
using RailOps.Contracts;

namespace RailOps.Cluster.Faults;

/// <summary>Meddles with a system's messages in the broker itself, so that the services need no hooks for it.</summary>
internal sealed class Mischief(string broker, string system, Random random)
{
    private static readonly string[] Queues = ["tracker", "predictor", "macro", "meso", "publisher"];
    private static readonly string[] News = [nameof(SnapshotTaken), nameof(PlanPublished)];

    /// <summary>
    /// Every message that is sent meanwhile comes again afterwards, twice and newest first. Returns how many there
    /// were.
    /// </summary>
    public Task<int> DuplicateAsync(Func<Task> meanwhile) =>
        TapAsync([.. Queues, .. News], divert: false, meanwhile, caught =>
            [.. Enumerable.Reverse(caught).SelectMany(one => new[] { one, one })]);

    /// <summary>No message for a service's queue is delivered until afterwards.</summary>
    public Task<int> HoldAsync(Func<Task> meanwhile, bool shuffle) =>
        TapAsync(Queues, divert: true, meanwhile, caught => shuffle ? [.. caught.OrderBy(_ => random.Next())] : caught);

    /// <summary>
    /// Sends each queue and listener what is no message, what is of no known kind, and its own kind with nonsense in
    /// it.
    /// </summary>
    public async Task<int> PoisonAsync()
    {
        var endOfTime = new ReportBatch { Author = "poison", Clock = new() { Seconds = long.MaxValue } };
        (string Exchange, string Type, object Message)[] nonsense =
        [
            ("tracker", nameof(TrackerAsked), new { batch = endOfTime.ToByteArray() }),
            ("tracker", nameof(TrackerAsked), new { batch = new byte[] { 255, 255, 255 } }),
            ("predictor", nameof(DisruptionsListed), new { disruptions = new object?[] { null } }),
            ("macro", nameof(ZoneJob), Job("step/none")),
            ("meso", nameof(ZoneJob), Job(null)),
            ("publisher", nameof(PlanProposed), new PlanProposed(long.MaxValue, long.MaxValue, "proposal/none")),
            (nameof(SnapshotTaken), nameof(SnapshotTaken), new SnapshotTaken(long.MaxValue, long.MaxValue)),
            (nameof(PlanPublished), nameof(PlanPublished), new { plan = "soon" }),
        ];
        await using var connection = await ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        foreach (var (exchange, type, message) in nonsense)
        {
            foreach (string body in (string[])["\0{ not JSON", Enveloped("Unheard", message), Enveloped(type, message)])
            {
                var properties = new BasicProperties { ContentType = "application/vnd.masstransit+json" };
                await channel.BasicPublishAsync(
                    $"{system}-{exchange}", "", mandatory: false, properties, Encoding.UTF8.GetBytes(body));
            }
        }

        await channel.CloseAsync();
        return 3 * nonsense.Length;

        static object Job(string? folder) => new
        {
            step = -1,
            zone = -1,
            level = 0,
            fencingToken = long.MaxValue,
            deadline = DateTimeOffset.UtcNow.AddDays(1),
            horizon = DateTimeOffset.MaxValue,
            work = long.MaxValue,
            number = 0,
            folder,
            start = "",
        };
    }

    private static string Enveloped(string type, object message) => JsonSerializer.Serialize(
        new { messageId = Guid.NewGuid(), messageType = new[] { $"urn:message:RailOps.Contracts:{type}" }, message },
        JsonSerializerOptions.Web);

    private Task<IConnection> ConnectAsync() => new ConnectionFactory { Uri = new Uri(broker) }.CreateConnectionAsync();

    // Each queue has an exchange of the same name in front of it.
    private async Task<int> TapAsync(
        string[] names, bool divert, Func<Task> meanwhile, Func<List<BasicGetResult>, List<BasicGetResult>> arrange)
    {
        await using var connection = await ConnectAsync();
        await using var channel = await connection.CreateChannelAsync();
        string tap = (await channel.QueueDeclareAsync()).QueueName;
        string[] exchanges = [.. names.Select(name => $"{system}-{name}")];
        foreach (string exchange in exchanges)
        {
            await channel.QueueBindAsync(tap, exchange, "");
            await (divert ? channel.QueueUnbindAsync(exchange, exchange, "") : Task.CompletedTask);
        }

        await meanwhile();
        foreach (string exchange in exchanges)
        {
            await (divert ? channel.QueueBindAsync(exchange, exchange, "") : Task.CompletedTask);
            await channel.QueueUnbindAsync(tap, exchange, "");
        }

        List<BasicGetResult> caught = [];
        while (await channel.BasicGetAsync(tap, autoAck: true) is { } message)
            caught.Add(message);
        foreach (var message in arrange(caught))
        {
            await channel.BasicPublishAsync(
                message.Exchange, "", false, new BasicProperties(message.BasicProperties), message.Body);
        }

        await channel.CloseAsync();
        return caught.Count;
    }
}
