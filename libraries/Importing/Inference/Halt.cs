using RailOps.Importing.Corrections;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Inference;

/// <summary>A call while the railway is being worked out.</summary>
/// <param name="given">Null where the timetable does not list the station.</param>
internal sealed class Halt(int station, StopTime? given)
{
    public const int Nowhere = -1;

    public int Station => station;

    public Stop? Stop { get; } = given?.Stop;

    public int? Sequence { get; } = given?.Sequence;

    /// <summary>The track that the timetable names for this call. It is empty if it names none.</summary>
    public string NamedTrack { get; } = given?.Track ?? "";

    /// <summary>
    /// The platform that the timetable names, by the call or by its stop. It is empty if there is none.
    /// </summary>
    public string GivenPlatform => NamedTrack != "" ? NamedTrack : Stop?.Platform.PlatformCode ?? "";

    /// <summary>
    /// How many seconds its times are from the nearest that the timetable gives. 0 if it gives these.
    /// </summary>
    public int Interpolated { get; set; }

    public bool Passes { get; set; } = given?.Passes != false;

    public int Arrival { get; set; }

    public int Departure { get; set; }

    /// <summary>The station of the call before, or <see cref="Nowhere"/>.</summary>
    public int CameFrom { get; set; } = Nowhere;

    /// <summary>The station of the call after, or <see cref="Nowhere"/>.</summary>
    public int GoesTo { get; set; } = Nowhere;

    /// <summary>What the user says of this call.</summary>
    public CallOverride? Stated { get; set; }

    public string? Platform { get; set; }

    public int? Track { get; set; }

    /// <summary>If the leg from here is run coupled to another train: that train, and its call here.</summary>
    public (Run Run, Halt Halt)? CoupledTo { get; set; }

    /// <summary>
    /// The calls of all portions that stand here as one train, this one among them. Null if it is alone.
    /// </summary>
    public List<Halt>? Formation { get; set; }

    /// <summary>The same call for a further portion, which is not coupled yet.</summary>
    public Halt Copy()
    {
        var copy = (Halt)MemberwiseClone();
        copy.CoupledTo = null;
        copy.Formation = null;
        return copy;
    }
}
