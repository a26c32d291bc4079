namespace RailOps.Scheduling;

/// <summary>Simulated annealing of a schedule without conflicts.</summary>
/// <param name="spent">The budget's reading, as this worker has it.</param>
public sealed class Annealer(
    Search search, MoveSet moves, SearchParameters parameters, Func<double> spent, CancellationToken stop)
{
    private const int MostKickTrials = 200;

    private readonly SeededRandom _random = search.Random;

    /// <summary>Called after each move that is kept.</summary>
    public Action? OnCommitted { get; init; }

    /// <summary>Forces some large moves through, dear as they are, to start the cooling in another valley.</summary>
    public void Kick(int count, double until)
    {
        for (int trial = 0; count > 0 && trial < MostKickTrials && moves.Large is not [] && spent() < until; trial++)
        {
            var move = AnyOf(moves.Large);
            bool kept = search.Try(move, search.Cost + Math.Min(search.Cost, (long)parameters.KickMargin));
            Conclude(move, kept);
            count -= kept ? 1 : 0;
        }
    }

    /// <param name="until">The budget's reading at which to end.</param>
    /// <param name="heatFactor">Multiplies the heat of the parameters.</param>
    /// <param name="floor">No schedule costs less.</param>
    public void Cool(double until, double heatFactor = 1, long floor = long.MinValue)
    {
        double ceiling = parameters.MostHeatByCost * Math.Max(1, search.Cost);
        double hot = heatFactor * parameters.Heat.Draw(_random)
            * (ceiling < parameters.Heat.Least ? ceiling / parameters.Heat.Least : 1);
        double largeShare = moves.Large is [] ? 0 : parameters.LargeShare.Draw(_random);
        double largeHeat = parameters.LargeHeat.Draw(_random);
        double margin = parameters.TuningMargin.Draw(_random);
        double from = spent();
        long firstStep = search.Graph.Work;
        long largeSteps = 0;
        while (search.Cost > floor && !stop.IsCancellationRequested
            && (spent() - from) / (until - from) is >= 0 and < 1 and var progress)
        {
            long before = search.Graph.Work;
            double heat = progress > 1 - parameters.GreedyShare
                ? 0
                : hot * Math.Pow(parameters.CoolingRange, -progress);
            double tolerance = heat * _random.NextExponential();
            if (largeSteps < largeShare * (before - firstStep))
            {
                var move = AnyOf(moves.Large);
                long limit = search.Cost + (long)(largeHeat * tolerance);
                Conclude(
                    move,
                    search.TryAndTune(
                        move, limit, (long)(margin * _random.NextExponential()), parameters.TuningPatience));
                largeSteps += search.Graph.Work - before;
            }
            else
            {
                var move = AnyOf(moves.Small);
                Conclude(move, search.Try(move, search.Cost + (long)tolerance, move.RuleForRepair(_random)));
            }
        }
    }

    private void Conclude(IMove move, bool kept)
    {
        move.Judged(kept);
        search.Graph.Work += parameters.WorkPerMove;
        if (!kept)
            return;
        moves.OnKept?.Invoke();
        search.Commit();
        OnCommitted?.Invoke();
    }

    private IMove AnyOf(IMove[] list) => list[_random.Next(list.Length)];
}
