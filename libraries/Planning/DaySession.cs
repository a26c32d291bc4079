using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;

namespace RailOps.Planning;

/// <summary>
/// Keeps one planning session open for as long as the operating day stays the same. Any thread may use it.
/// </summary>
public sealed class DaySession
{
    private volatile PlanningSession? _latest;

    /// <summary>A fork of the session, with the request applied.</summary>
    /// <exception cref="Model.ModelException">The request does not fit the day's railway.</exception>
    public PlanningSession Fork(OperatingDay day, Request request)
    {
        var session = _latest?.Fork();
        if (session?.Instance.Prepared == day.Rescheduler.Prepared)
            session.Apply(request);
        else
            session = new PlanningSession(day.Rescheduler, request);
        _latest = session;
        return session.Fork();
    }
}
