using RailOps.Importing.Timetables;

namespace RailOps.Importing.Inference;

/// <summary>What speaks for and against one train's unit working another that starts where it ends.</summary>
internal sealed class LinkSigns(Groundwork groundwork, TimetableDay day, List<Run> runs, Tracks tracks)
{
    /// <summary>
    /// A line with so many times fewer trains than another is of another kind. It is mostly where the wires end.
    /// </summary>
    private const double Quieter = 2;

    /// <summary>A difference of so few trains a day tells nothing.</summary>
    private const int Few = 6;

    private readonly HashSet<(string From, string To)> _connections =
        [.. day.Connections.Select(change => (change.From.Id, change.To.Id))];

    private readonly ILookup<(int Station, string Track), Halt> _onTrack = runs.SelectMany(run => run.Halts)
        .Where(halt => halt.GivenPlatform != "").ToLookup(halt => (halt.Station, halt.GivenPlatform));

    private readonly Dictionary<Run, int> _quietest = [];

    public bool KnowsTracks => _onTrack.Count > 0;

    public static bool ShareRoute(Run bringing, Run leaving) => bringing.Trip.Route.Id == leaving.Trip.Route.Id;

    public static bool ShareTrack(Run bringing, Run leaving) =>
        bringing.Halts[^1].GivenPlatform is not "" and var track && track == leaving.Halts[0].GivenPlatform;

    /// <summary>
    /// Whether the unit may go on to another line: one that it is known to suit, or the next round of a ring.
    /// </summary>
    public static bool MayInterwork(Run bringing, Run leaving) =>
        (HaveKnownStock(bringing, leaving) && (GoesBack(bringing, leaving) || ShareRoute(bringing, leaving)))
        || (ShareRoute(bringing, leaving) && bringing.Halts[0].Station == leaving.Halts[^1].Station);

    /// <summary>
    /// Whether the one goes back along the line that the other has come by, to a part of the same kind.
    /// </summary>
    public bool Retraces(Run bringing, Run leaving)
    {
        var origin = bringing.Halts[0];
        var destination = leaving.Halts[^1];
        if (!GoesBack(bringing, leaving))
            return false;
        if (origin.Station == destination.Station)
            return true;
        bool isSameLine = ShareRoute(bringing, leaving)
            || bringing.Halts.Exists(halt => halt.Station == destination.Station)
            || leaving.Halts.Exists(halt => halt.Station == origin.Station);
        return isSameLine && (HaveKnownStock(bringing, leaving) || AreAlike(Quietest(bringing), Quietest(leaving)));
    }

    public bool RuleOut(Run bringing, Run leaving)
    {
        var end = bringing.Halts[^1];
        bool isChangeOfTrains = _connections.Count > 0 && bringing.Listings.Any(left =>
            leaving.Listings.Any(boarded => _connections.Contains((left.Trip.Id, boarded.Trip.Id))));
        bool isTrackNeeded = ShareTrack(bringing, leaving) && _onTrack[(end.Station, end.GivenPlatform)]
            .Any(other => other.Arrival > bringing.Ends && other.Departure < leaving.Leaves);
        return isChangeOfTrains || isTrackNeeded
            || groundwork.FactsOf(end.Station).FalseLinks.Best?.Value.Contains((bringing.Ends, leaving.Leaves)) == true;
    }

    private static bool GoesBack(Run bringing, Run leaving) => bringing.Halts[^1].CameFrom == leaving.Halts[0].GoesTo;

    private static bool HaveKnownStock(Run bringing, Run leaving) => bringing.HasKnownStock && leaving.HasKnownStock;

    private static bool AreAlike(int traffic, int other) =>
        Math.Abs(traffic - other) <= Few || Math.Max(traffic, other) < Quieter * Math.Min(traffic, other);

    private int Quietest(Run run) => _quietest.TryGetValue(run, out int traffic)
        ? traffic
        : _quietest[run] = run.Halts.SkipLast(1).Min(halt => tracks.Traffic(halt.Station, halt.GoesTo));
}
