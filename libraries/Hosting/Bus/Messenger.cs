using MassTransit;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;

namespace RailOps.Hosting;

/// <summary>
/// Sends messages without ever waiting long: while the broker is down the bus blocks rather than fails.
/// </summary>
public sealed partial class Messenger(IBus bus, HostSettings host, ILogger<Messenger> log)
{
    private static readonly TimeSpan PatienceToTell = TimeSpan.FromSeconds(5), BetweenCopies = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Asks again every two seconds until one of the copies is answered, since a broker that restarts loses answers.
    /// It is for questions that do no harm twice.
    /// </summary>
    /// <param name="ask">Is given the time that is left.</param>
    public static async Task<T?> InsistAsync<T>(TimeSpan patience, Func<TimeSpan, Task<T?>> ask)
        where T : BusMessage
    {
        List<Task<T?>> copies = [];
        for (var left = patience; left > TimeSpan.Zero; left -= BetweenCopies)
        {
            copies.Add(ask(left));
            var answered = Task.WhenAny(copies);
            if (await Task.WhenAny(answered, Task.Delay(BetweenCopies)) == answered)
                return await answered.Unwrap();
        }

        return null;
    }

    /// <summary>
    /// Publishes news that can also be read from the store, so that losing it costs only time. It never throws.
    /// </summary>
    public async Task TellAsync<T>(T news)
        where T : BusMessage
    {
        try
        {
            using var patience = new CancellationTokenSource(PatienceToTell);
            await bus.Publish(news, patience.Token);
        }
        catch (Exception error)
        {
            Unsent(typeof(T).Name, error.Message);
        }
    }

    /// <summary>
    /// Asks a question and returns the answer, or null if none comes in time. The broker then drops the question.
    /// </summary>
    public async Task<TAnswer?> AskAsync<TQuestion, TAnswer>(
        string queue, TQuestion question, TimeSpan patience, CancellationToken stop)
        where TQuestion : BusMessage
        where TAnswer : BusMessage =>
        await AskAsync(
            queue, question, patience, async client => (await client.GetResponse<TAnswer>(question)).Message, stop);

    /// <summary>The same for a question that has two possible answers.</summary>
    public Task<BusMessage?> AskAsync<TQuestion, TYes, TNo>(
        string queue, TQuestion question, TimeSpan patience, CancellationToken stop)
        where TQuestion : BusMessage
        where TYes : BusMessage
        where TNo : BusMessage =>
        AskAsync(queue, question, patience, async client =>
            (BusMessage)((Response)await client.GetResponse<TYes, TNo>(question)).Message, stop);

    private async Task<TAnswer?> AskAsync<TQuestion, TAnswer>(
        string queue, TQuestion question, TimeSpan patience, Func<IRequestClient<TQuestion>, Task<TAnswer>> ask,
        CancellationToken stop)
        where TQuestion : BusMessage
        where TAnswer : BusMessage
    {
        if (patience < TimeSpan.FromMilliseconds(1) || stop.IsCancellationRequested)
            return null;
        try
        {
            // Only the wait is given up: the bus logs a send that is cancelled as a fault.
            return await ask(bus.CreateRequestClient<TQuestion>(host.AddressOf(queue), patience))
                .WaitAsync(patience, stop);
        }
        catch (Exception error)
            when (error is TimeoutException or OperationCanceledException or RequestTimeoutException
                or RequestCanceledException)
        {
            return null;
        }
        catch (MassTransitException error)
        {
            Unsent(question.GetType().Name, error.Message);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Message} did not get through: {Cause}")]
    private partial void Unsent(string message, string cause);
}
