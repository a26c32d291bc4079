namespace RailOps.Passengers;

/// <summary>Sums over passengers, who are counted in fractions. Times are in seconds.</summary>
public sealed class Totals(int calls)
{
    public double Passengers { get; set; }

    /// <summary>
    /// How many of those who travel by the timetable would find their journey broken or late on the day as it runs.
    /// </summary>
    public double Affected { get; set; }

    public double Generalised { get; set; }

    public double Travelling { get; set; }

    public double Transfers { get; set; }

    public double Reroutings { get; set; }

    public double Stranded { get; set; }

    /// <summary>The passengers who get on at each call.</summary>
    public double[] Boarding { get; } = new double[calls];

    /// <summary>The passengers who get off at each call.</summary>
    public double[] Alighting { get; } = new double[calls];

    /// <summary>For each call, the passengers on the leg that leaves it.</summary>
    public double[] Loads()
    {
        double aboard = 0;
        return [.. Boarding.Zip(Alighting, (on, off) => Math.Max(0, Math.Round(aboard += on - off, 6)))];
    }

    public Totals Add(Totals other)
    {
        Passengers += other.Passengers;
        Affected += other.Affected;
        Stranded += other.Stranded;
        Generalised += other.Generalised;
        Travelling += other.Travelling;
        Transfers += other.Transfers;
        Reroutings += other.Reroutings;
        for (int call = 0; call < Boarding.Length; call++)
        {
            Boarding[call] += other.Boarding[call];
            Alighting[call] += other.Alighting[call];
        }

        return this;
    }
}
