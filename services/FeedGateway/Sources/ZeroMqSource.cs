using NetMQ;
using NetMQ.Sockets;

namespace RailOps.FeedGateway.Sources;

/// <summary>
/// A subscriber. A publisher keeps nothing and gives no sign of life, so a long silence is taken for a broken link.
/// </summary>
/// <param name="envelopes">None means all.</param>
internal sealed class ZeroMqSource(string address, string[] envelopes, TimeSpan heartBeat) : ISource
{
    private const int BeatsOfSilence = 20;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(0.1);

    // A socket belongs to one thread.
    public Task RunAsync(IIntake intake, CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(intake, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(IIntake intake, CancellationToken stop)
    {
        using var socket = new SubscriberSocket();
        socket.Options.Linger = TimeSpan.Zero;
        socket.Options.TcpKeepalive = true;
        socket.Options.ReceiveHighWatermark = 100_000;
        socket.Options.MaxMsgSize = Formats.InputFile.MaxBytes;
        Array.ForEach([.. envelopes.DefaultIfEmpty("")], socket.Subscribe);
        socket.Connect(address);
        List<byte[]> frames = [];
        for (long heard = TimeProvider.System.GetTimestamp(); ; stop.ThrowIfCancellationRequested())
        {
            if (socket.TryReceiveMultipartBytes(BetweenLooks, ref frames))
            {
                intake.Connected();
                byte[] body = [.. frames.Skip(frames.Count > 1 ? 1 : 0).SelectMany(part => part)];
                intake.DeliverAsync(new Delivery(body), stop).AsTask().GetAwaiter().GetResult();
                heard = TimeProvider.System.GetTimestamp();
            }
            else if (heartBeat > TimeSpan.Zero
                && TimeProvider.System.GetElapsedTime(heard) > BeatsOfSilence * heartBeat)
            {
                throw new IOException($"nothing has come for {(BeatsOfSilence * heartBeat).TotalSeconds:0.#} s");
            }
        }
    }
}
