using System.ComponentModel.DataAnnotations;
using RailOps.Passengers;

namespace RailOps.ControlRoom.Sources;

internal sealed class RoomSettings
{
    /// <summary>
    /// The names by which browsers may reach it, with commas between. Addresses and localhost always may.
    /// </summary>
    public string Hosts { get; set; } = "";

    /// <summary>A table of passengers by origin and destination. Without it, they are estimated.</summary>
    public string? Demand { get; set; }

    /// <summary>How many passengers a replacement bus takes. It counts only with a table of them.</summary>
    [Range(1, BusSizing.MostSeats)]
    public int BusSeats { get; set; } = BusSizing.UsualSeats;

    /// <summary>A table of contingency plans, or a folder of such tables.</summary>
    public string? Contingency { get; set; }

    /// <summary>Units of search for each plan that is tried out.</summary>
    [Range(1, 100_000)]
    public int TrialWork { get; set; } = 300;

    /// <summary>How many what-ifs and why-nots may wait while one runs.</summary>
    [Range(0, 100)]
    public int TrialsWaiting { get; set; } = 3;
}
