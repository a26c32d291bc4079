using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>A platform while a day's trains are being put at their platforms.</summary>
internal sealed class Berth(Platform platform)
{
    public Platform Platform { get; set; } = platform;

    /// <summary>The stays still to come that the timetable or the user puts here.</summary>
    public Queue<Stay> Booked { get; } = [];

    /// <summary>Which end of the station the trains that run through it come from.</summary>
    public int? Side { get; set; }

    public int FreeFrom { get; set; } = -Limits.Duration;

    /// <summary>Forgets the trains that have been put here.</summary>
    public void Clear()
    {
        Side = null;
        FreeFrom = -Limits.Duration;
    }

    /// <summary>The seconds that a stay would leave between itself and the nearest other.</summary>
    public int Room(Stay stay) =>
        Math.Min(stay.Start - FreeFrom, Booked.TryPeek(out var next) ? next.Start - stay.End : int.MaxValue);

    /// <summary>Whether it can be reached from where the stay's trains come, and left for where they go.</summary>
    public bool Serves(Stay stay, Func<int, string> idOf) =>
        (Platform.From is null && Platform.To is null)
        || stay.Halts.All(halt =>
            (halt.CameFrom == Halt.Nowhere || Platform.From?.Contains(idOf(halt.CameFrom)) != false)
            && (halt.GoesTo == Halt.Nowhere || Platform.To?.Contains(idOf(halt.GoesTo)) != false));
}
