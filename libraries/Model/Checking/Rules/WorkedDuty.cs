namespace RailOps.Model;

/// <summary>A duty as a plan has it: what is past, what its person is bound to, and what is open.</summary>
internal sealed class WorkedDuty
{
    /// <param name="listed">The plan's entry, or null if the duty stands as planned.</param>
    public WorkedDuty(
        int index, ChangedDuty? listed, DutyDay duties, ReliefPlaces reliefs, IEnumerable<CrewAbsence> absences)
    {
        Index = index;
        Duty = duties.Roster.Duties[index];
        Listed = listed;
        Reliefs = reliefs;
        (Steps, Misfit) = listed is null ? duties.Planned(index) : duties.Of(index, listed.Parts);
        Past = duties.Past(duties.InForce(index));
        FirstFree = Math.Min(Past.Length, Steps.Length);
        while (FirstFree > 0 && FirstFree < Steps.Length && IsBoundTo(FirstFree))
            FirstFree++;
        foreach (var absence in absences)
        {
            IsMissing |= absence.Until is null;
            AbsentUntil = Math.Max(AbsentUntil, absence.Until?.Seconds ?? 0);
        }
    }

    /// <summary>The duty's place in the roster.</summary>
    public int Index { get; }

    public Duty Duty { get; }

    public ChangedDuty? Listed { get; }

    public ReliefPlaces Reliefs { get; }

    public TimedStep[] Steps { get; }

    /// <inheritdoc cref="TimedDuty.Misfit"/>
    public int? Misfit { get; }

    /// <summary>What has begun of the duty in force. In a valid plan the steps begin with it.</summary>
    public TimedStep[] Past { get; }

    /// <summary>The place of the first step after the past and the legs for which the person must stay on.</summary>
    public int FirstFree { get; }

    public bool IsMissing { get; }

    /// <summary>When a person who is late is there again. It is 0 for anybody else.</summary>
    public int AbsentUntil { get; }

    /// <summary>It is the time of signing on if the duty has no journey.</summary>
    public int LastArrival => ReadyFor(Steps.Length);

    /// <summary>When the step before this one arrives, or else when the duty signs on.</summary>
    public int ReadyFor(int step) => step == 0 ? Duty.Start.Seconds : Steps[step - 1].Arrives;

    public bool IsAbsentFor(int step) => step >= FirstFree && (IsMissing || Steps[step].Leaves < AbsentUntil);

    private bool IsBoundTo(int step) => Steps[step - 1].Runs
        && Reliefs.Continues(Steps[step - 1], Steps[step]) && Reliefs.MustStayOn(Steps[step - 1]);
}
