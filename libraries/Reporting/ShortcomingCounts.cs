using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>How many <see cref="Shortcomings"/> of each kind a plan has.</summary>
public sealed record ShortcomingCounts(int AnHourLate, int HeldLong, int UnitsLeft)
{
    public bool Any() => AnHourLate + HeldLong + UnitsLeft > 0;

    /// <summary>Leaves out the kinds that it does not have.</summary>
    public string Describe() =>
        string.Join(", ", Enum.GetValues<ShortcomingKind>().Where(kind => Of(kind) > 0).Select(Describe));

    public string Describe(ShortcomingKind kind) => kind switch
    {
        ShortcomingKind.AnHourLate => $"{Count(AnHourLate, "train")} an hour late or more",
        ShortcomingKind.HeldLong => $"{Count(HeldLong, "long hold")} on the open line",
        _ => $"{Count(UnitsLeft, "unit")} left on {(UnitsLeft == 1 ? "a running line" : "running lines")}",
    };

    private int Of(ShortcomingKind kind) => kind switch
    {
        ShortcomingKind.AnHourLate => AnHourLate,
        ShortcomingKind.HeldLong => HeldLong,
        _ => UnitsLeft,
    };
}
