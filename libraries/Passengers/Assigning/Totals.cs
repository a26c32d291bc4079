namespace RailOps.Passengers;

/// <summary>Sums over passengers, who are counted in fractions. Times are in seconds.</summary>
public sealed class Totals(int calls)
{
    public double Passengers { get; set; }

    /// <summary>
    /// Of those who travel by the timetable: how many would find their journey broken or late on the day as it runs.
    /// </summary>
    public double Affected { get; set; }

    public double Generalised { get; set; }

    public double Travelling { get; set; }

    public double Transfers { get; set; }

    public double Reroutings { get; set; }

    public double Stranded { get; set; }

    /// <summary>By call.</summary>
    public double[] Boarding { get; } = new double[calls];

    /// <summary>By call.</summary>
    public double[] Alighting { get; } = new double[calls];

    /// <summary>By call, on the leg that leaves it.</summary>
    public double[] Loads()
    {
        double aboard = 0;
        return [.. Boarding.Zip(Alighting, (on, off) => Math.Max(0, Math.Round(aboard += on - off, 6)))];
    }

    public Totals Add(Totals other)
    {
        (Passengers, Affected, Stranded) =
            (Passengers + other.Passengers, Affected + other.Affected, Stranded + other.Stranded);
        (Generalised, Travelling) = (Generalised + other.Generalised, Travelling + other.Travelling);
        (Transfers, Reroutings) = (Transfers + other.Transfers, Reroutings + other.Reroutings);
        for (int call = 0; call < Boarding.Length; call++)
        {
            (Boarding[call], Alighting[call]) =
                (Boarding[call] + other.Boarding[call], Alighting[call] + other.Alighting[call]);
        }

        return this;
    }
}
