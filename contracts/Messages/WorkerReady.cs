namespace RailOps.Contracts;

/// <summary>A worker takes jobs. It says so every two seconds.</summary>
/// <param name="Threads">How many jobs it runs at once.</param>
public sealed record WorkerReady(string Worker, int Threads) : BusMessage
{
    public static TimeSpan Interval => TimeSpan.FromSeconds(2);
}
