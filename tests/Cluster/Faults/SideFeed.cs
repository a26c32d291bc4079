using System.Text.Json;
using System.Threading.Channels;
using RailOps.Contracts;
using RailOps.Feeds.Stomp;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Simulation;

namespace RailOps.Cluster.Faults;

/// <summary>
/// Tells of every third train only by berth steps, through the broker and the gateway. Like a real describer it waits
/// for nobody.
/// </summary>
internal sealed class SideFeed(StompLogin login, Action<TrainReport> acknowledged) : IDescriber
{
    private readonly List<(object Step, TrainReport Report)> _early = [];
    private readonly Channel<(object Step, TrainReport Report)[]> _due =
        Channel.CreateUnbounded<(object, TrainReport)[]>();

    public bool IsIdle => _early.Count == 0 && _due.Reader.Count == 0;

    public Task<List<int>> TellAsync(OperatingDay day, World world, List<int> happened, CancellationToken stop)
    {
        var own = happened.ToLookup(id => day.Rows[Events.RowOf(id)].Train % 3 == 0);
        foreach (int id in own[true])
        {
            if (SimulatedFeed.ReportOf(day, world.Day, id) is { } report)
                _early.Add((SimulatedDescriber.Step(day, world.Day, id), report));
        }

        return Task.FromResult(own[false].ToList());
    }

    /// <summary>Call it once the tracker's clock has reached the steps, as it takes none from ahead.</summary>
    public void Release()
    {
        if (_early.Count > 0)
            _due.Writer.TryWrite([.. _early]);
        _early.Clear();
    }

    public async Task RunAsync(CancellationToken stop)
    {
        for (; ; await Task.Delay(250, stop))
        {
            try
            {
                using var broker = await StompConnection.OpenAsync(login, stop);
                while (await _due.Reader.WaitToReadAsync(stop) && _due.Reader.TryPeek(out var steps))
                {
                    byte[] body = JsonSerializer.SerializeToUtf8Bytes(steps.Select(one => one.Step));
                    await broker.SendAsync(
                        [
                            new("SEND",
                                [
                                    ("destination", SimulatedDescriber.Topic), ("persistent", "true"),
                                    ("receipt", "stored"),
                                ], body),
                        ],
                        stop);
                    if ((await broker.ReadAsync(stop)).Command != "RECEIPT")
                        break;
                    Array.ForEach(steps, one => acknowledged(one.Report));
                    _due.Reader.TryRead(out _);
                }
            }
            catch (Exception error) when (error is IOException or LoginRefusedException)
            {
                // The broker is down, and what has no receipt is sent again.
            }
        }
    }
}
