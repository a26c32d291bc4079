using RailOps.Model;

namespace RailOps.Importing.Timetables;

/// <summary>A place that trips call at: a station, a platform or a part of one.</summary>
/// <param name="type">As <c>location_type</c> in GTFS: 0 for a platform and 1 for a station.</param>
public sealed class Stop(Station place, string parent, string code, string platformCode, int type)
{
    /// <summary>The stop's id, name and position.</summary>
    public Station Place => place;

    public string Id => place.Id;

    public string Parent => parent;

    public string Code => code;

    public string PlatformCode => platformCode;

    /// <summary>Whether a train can stop here. It cannot at an entrance, or at a node inside a station.</summary>
    public bool CanBeServed => type is 0 or 1 or 4;

    public bool IsStation => type == 1;

    public bool IsBoardingArea => type == 4;

    /// <summary>The feed marks it as a bus stop.</summary>
    public bool IsForBuses { get; init; }

    /// <summary>The stop itself or, for a part of a platform, that platform.</summary>
    public Stop Platform { get => field ?? this; set; }

    /// <summary>Some train calls here.</summary>
    public bool IsUsed { get; set; }

    /// <summary>A trip of another mode calls here, so it is no sign of a station that trains pass.</summary>
    public bool IsUsedByOthers { get; set; }

    /// <summary>The number of the stop's station, or -1 if it belongs to none.</summary>
    public int Station { get; set; } = -1;
}
