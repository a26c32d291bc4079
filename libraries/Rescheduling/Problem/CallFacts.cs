using System.ComponentModel;

namespace RailOps.Rescheduling.Problem;

/// <summary>What the scenario and the request leave open for one call and the leg that leaves it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct CallFacts
{
    public PlatformSet ArrivalPlatforms;
    public PlatformSet DeparturePlatforms;

    /// <summary>The exact time if the event is fixed, and 0 if the call has no such event.</summary>
    public int EarliestArrival;
    public int EarliestDeparture;

    /// <summary>The leg's least running time, without speed restrictions.</summary>
    public int MinRun;
    public int MinDwell;

    /// <summary>Bit t is set if no pin keeps the leg off track t. Direction and blockades come on top.</summary>
    public int Tracks;

    /// <summary>The link that the call must have, or none.</summary>
    public Link Required;

    public bool ArrivalPast;
    public bool DeparturePast;

    /// <summary>Past, or of a train that may not be touched.</summary>
    public bool ArrivalFixed;
    public bool DepartureFixed;

    /// <summary>The train must arrive here, or depart, or both.</summary>
    public bool MustUse;

    public bool MustRun;
    public bool MustCancel;
    public bool MaySkip;

    /// <summary>Whether the stop must be skipped, if the train runs through here at all.</summary>
    public bool MustSkip;

    /// <summary>The required link is already under way, so the rules for choosing one do not apply to it.</summary>
    public bool Committed;

    /// <summary>
    /// Another unit was at its platform just before or since it arrived, so it cannot be given a new stay there.
    /// </summary>
    public bool Crowded;

    /// <summary>The unit that arrives here may not be given a new turn.</summary>
    public bool MayNotTurn;

    /// <summary>The unit that arrives here has failed, and cannot leave before this.</summary>
    public int StandsUntil;

    /// <summary>The unit that arrives here has failed for good, and may carry no more passengers.</summary>
    public bool LeavesService;

    /// <summary>Whether a stop may be added, and whether it must be if the train runs through here at all.</summary>
    public bool MayAddStop;
    public bool MustAddStop;

    /// <summary>Whether the leg must run apart from the other portions of its train, and whether it may not.</summary>
    public bool MustRunAlone;
    public bool MustStayCoupled;

    public readonly bool AllowsTrack(int track) => (Tracks & (1 << track)) != 0;
}
