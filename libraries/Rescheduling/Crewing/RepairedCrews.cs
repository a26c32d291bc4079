using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Repaired duties, and what they ask of the trains.</summary>
/// <param name="Waits">The departures that must wait for their crews. The duties are lawful only once they do.</param>
/// <param name="Open">The work for which nobody was found.</param>
/// <param name="PriceOfAdvice">What it is priced at to tell people of the duties that are new to them.</param>
/// <param name="Work">The units of work that the repair took.</param>
internal sealed record RepairedCrews(
    List<ChangedDuty> Duties, List<Hold> Waits, List<OpenWork> Open, List<CrewPin> BrokenPins, double PriceOfAdvice,
    double Work)
{
    public bool FitsTrains => Waits.Count == 0 && Open.Count == 0;
}

internal sealed record OpenWork(string Role, CallIndex[] Legs);
