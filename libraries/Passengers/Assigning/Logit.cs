namespace RailOps.Passengers;

internal static class Logit
{
    /// <summary>Turns generalised times into the shares of passengers who choose each.</summary>
    public static void Share(Span<double> times)
    {
        double best = double.MaxValue;
        double all = 0;
        foreach (double time in times)
            best = Math.Min(best, time);
        foreach (ref double time in times)
            all += time = time > best + PassengerWeights.Detour ? 0 : Math.Exp(PassengerWeights.Scale * (best - time));
        foreach (ref double share in times)
            share /= all;
    }
}
