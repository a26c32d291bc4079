using Microsoft.Extensions.Logging;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Storage;

namespace RailOps.Planning;

/// <summary>
/// Loads each new day, and once rehearses a blockade with a missing driver. A process that did this at its first
/// disruption would be late with the plan that matters most.
/// </summary>
public sealed partial class WarmUp(Archive archive, DaySession daySession, ILogger<WarmUp> log)
    : RepeatingService(log)
{
    private const int Work = 100;

    private OperatingDay? _day;

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        if (await archive.Store.LastAsync(Logs.Snapshots) is not (> 0 and long step))
            return TimeSpan.FromSeconds(0.5);
        var day = (await archive.SituationAsync(step)).Day;
        _ = day.Prepared;
        _ = day.Roster;
        if (_day is null)
            Rehearse(day, stopping);
        if (_day != day)
            Ready(day.Key.ServiceDate);
        _day = day;
        return TimeSpan.FromSeconds(5);
    }

    private void Rehearse(OperatingDay day, CancellationToken stopping)
    {
        if (day.Railway.Trains.Count == 0)
            return;
        var calls = day.Railway.Trains[day.Railway.Trains.Count / 2].Calls;
        var now = calls[0].Departure!.Value;
        var blockade = new Blockade(calls[0].Station, calls[1].Station, now, now + 1800);
        var scenario = new Scenario(now)
        {
            Disruptions = [blockade],
            Policy = day.Timetable.Policy,
            Crews = day.Roster,
            CrewAbsences = [.. DutiesAfter(now, day).Take(1).Select(duty => new CrewAbsence(duty.Id))],
        };
        var session = daySession.Fork(day, new Request(scenario) { Stability = new StabilityRules() });
        if (!session.Repair(new RepairOptions(DisruptionChange.Changed), stopping))
            return;
        session.Improve(ZoneTask.Everywhere(session.Instance, Work), stopping);
        var timetable = session.Instance.StartingPlan;
        CandidateBytes.Unpack(CandidateBytes.Pack(session.Instance, session.Best, timetable), timetable);
        session.Propose(isAnswer: false, stopping);
    }

    private static IEnumerable<Duty> DutiesAfter(ServiceTime now, OperatingDay day) =>
        day.Roster?.Duties.Where(duty => duty.Start > now && duty.Parts.Count > 0) ?? [];

    [LoggerMessage(LogLevel.Information, "Ready for jobs of {Date}")]
    private partial void Ready(string date);
}
