using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;

namespace RailOps.Planning;

/// <summary>
/// Keeps one planning session open, from step to step and from day to day. Any thread may use it.
/// </summary>
public sealed class DaySession
{
    private volatile PlanningSession? _latest;

    /// <summary>A fork of the session, with the request applied.</summary>
    /// <exception cref="Model.ModelException">The request does not fit the day's railway.</exception>
    public PlanningSession Fork(OperatingDay day, Request request)
    {
        var session = _latest?.Fork();
        if (session is null)
            session = new PlanningSession(day.Prepared, request);
        else
            session.Apply(day.Prepared, request);
        _latest = session;
        return session.Fork();
    }
}
