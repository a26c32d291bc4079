namespace RailOps.Passengers;

/// <summary>
/// What a plan does to the passengers who set out in a period, beside the timetable. Times are in seconds, summed over
/// all.
/// </summary>
public sealed class Impact(DemandPeriod period, bool isEstimate, int rows, Totals usual, Totals planned)
{
    public DemandPeriod Period => period;

    /// <summary>The demand comes from the gravity model.</summary>
    public bool IsEstimate => isEstimate;

    public double Passengers => planned.Passengers;

    /// <summary>The passengers whose journey by the timetable is broken, or ends three minutes late or more.</summary>
    public double Affected => usual.Affected;

    public double ExtraGeneralised => planned.Generalised - usual.Generalised;

    /// <summary>The passengers' extra time on the clock, without weights.</summary>
    public double Delay => planned.Travelling - usual.Travelling;

    public double Transfers => planned.Transfers;

    public double ExtraTransfers => planned.Transfers - usual.Transfers;

    public double Reroutings => planned.Reroutings;

    public double Stranded => planned.Stranded;

    public double BusRides => planned.Boarding.Skip(rows).Sum();

    /// <summary>
    /// For each row of the timetable, the passengers on the leg that leaves it. Those on a diversion count on the legs
    /// that it replaces.
    /// </summary>
    public double[] Loads => field ??= planned.Loads()[..rows];

    /// <summary>The same by the timetable.</summary>
    public double[] UsualLoads => field ??= usual.Loads()[..rows];

    /// <summary>The sums behind these figures.</summary>
    public Totals Totals => planned;
}
