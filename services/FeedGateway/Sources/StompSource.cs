using RailOps.Feeds.Stomp;

namespace RailOps.FeedGateway.Sources;

/// <summary>
/// Durable subscriptions, in the words of both ActiveMQ and RabbitMQ. What is not acknowledged comes again.
/// </summary>
internal sealed class StompSource(StompLogin login, string[] topics) : ISource
{
    /// <summary>Frames that the broker may send ahead of our acknowledgements, for each topic.</summary>
    private const string Ahead = "1000";

    /// <summary>No two feeds can be connected with the same.</summary>
    public (string Broker, string? ClientId) Identity =>
        ($"{login.Address.Authority}{login.Address.AbsolutePath}", login.ClientId);

    public async Task RunAsync(IIntake intake, CancellationToken stop)
    {
        using var connection = await StompConnection.OpenAsync(login, stop);
        await connection.SendAsync(topics.Select(Subscription), stop);
        for (int confirmed = 0; ;)
        {
            var frame = await connection.ReadAsync(stop);
            if (frame.Command == "RECEIPT" ? ++confirmed == topics.Length : frame.Command == "MESSAGE")
                intake.Connected();
            if (frame.Command != "MESSAGE")
                continue;
            var delivery = new Delivery(frame.Body ?? [])
            {
                Fault = frame.Body is null ? $"it is longer than {StompReader.LongestBody >> 20} MB" : null,
                WhenSafe = () => AcknowledgeAsync(connection, frame, stop),
            };
            await intake.DeliverAsync(delivery, stop);
        }
    }

    private static async Task AcknowledgeAsync(StompConnection connection, StompFrame message, CancellationToken stop)
    {
        // Version 1.1 has no ack header, and names the message and its subscription.
        (string, string)[] headers = message["ack"] is { } id ? [("id", id)]
            : [("message-id", message["message-id"] ?? ""), ("subscription", message["subscription"] ?? "")];
        try
        {
            await connection.SendAsync([new("ACK", headers)], stop);
        }
        catch (IOException)
        {
            // The message comes again on the next connection, which does no harm.
        }
    }

    private StompFrame Subscription(string topic) => new(
        "SUBSCRIBE",
        [
            ("destination", topic), ("id", $"{login.ClientId}-{topic}"), ("ack", "client-individual"),
            ("receipt", topic),
            ("activemq.subscriptionName", $"{login.ClientId}-{topic}"), ("activemq.prefetchSize", Ahead),
            ("durable", "true"), ("auto-delete", "false"), ("prefetch-count", Ahead),
        ]);
}
