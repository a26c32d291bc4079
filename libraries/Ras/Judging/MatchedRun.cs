namespace RailOps.Ras;

/// <summary>A solution's run, matched with its course.</summary>
/// <param name="first">The call at which it starts.</param>
public sealed class MatchedRun(Course course, int first, Visit[] visits)
{
    public Course Course => course;

    public Visit[] Visits => visits;

    /// <summary>The id of its duty.</summary>
    public string? Set { get; set; }

    /// <summary>What its set works next.</summary>
    public MatchedRun? Next { get; set; }

    public int First => first;

    public int Last => first + visits.Length - 1;

    /// <summary>The calls before its start, and those after its end, if there are any.</summary>
    public IEnumerable<Call[]> CutOff =>
        ((Call[][])[course.Calls[..first], course.Calls[(Last + 1)..]]).Where(calls => calls is not []);

    public Call CallAt(int visit) => course.Calls[first + visit];

    public bool Stops(int visit) => visit == 0 || visit == visits.Length - 1
        || (CallAt(visit) is { Departed: not null } past
            ? past.Stops || past.Departed > past.Arrived
            : visits[visit].Stops);

    public bool Skips(int visit) => CallAt(visit) is { Stops: true, Departed: null } && !Stops(visit);

    /// <summary>How it runs over the link that leaves a visit.</summary>
    public int Manner(int visit) => LineLink.Manner(Stops(visit), Stops(visit + 1));
}
