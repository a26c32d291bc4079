using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// The largest values that a railway or scenario may hold. They keep times and costs from overflowing.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Limits
{
    public const int PlatformsPerStation = 128;
    public const int TracksPerSection = 16;
    public const int RoutesPerStation = 5_000;
    public const int SectionsPerRoute = 128;
    public const int SecondsPerTrackSection = 3600;
    public const int Calls = 2_000_000;
    public const int Disruptions = 1_000;
    public const int Pins = 1_000;
    public const int Duties = 50_000;
    public const int StopPrices = 10_000;
    public const int FrequencyTargets = 100;
    public const int Duration = 48 * 3600;
    public const int YardCapacity = 10_000;
    public const int Length = 100_000;
    public const int PortionsPerTrain = 16;
    public const double CostPerSecond = 10_000;
    public const double CostPerMeasure = 1_000_000_000;
}
