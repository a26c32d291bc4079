using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>Each leg that needs one role is worked by somebody of it who knows the section and the stock.</summary>
internal sealed class CrewCoverRules
{
    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly string _role;
    private readonly ViolationList _findings;
    private readonly DutyFindings _ofDuties;

    // These three know a train of several portions by the leg of its first.
    private readonly bool[] _isWorked;
    private readonly HashSet<CallIndex> _gaps;
    private readonly HashSet<CallIndex> _unknownToCrewAboard = [];

    public CrewCoverRules(Day day, DutyDay duties, string role, ViolationList findings)
    {
        _day = day;
        _duties = duties;
        _role = role;
        _findings = findings;
        _ofDuties = new DutyFindings(day, findings);
        _isWorked = new bool[day.Rows.Length];
        _gaps =
        [
            .. day.Scenario.CrewGaps.Where(gap => gap.Role == role)
                .SelectMany(gap => duties.Finder.LegsOf(gap.Legs)).Select(duties.LeadOf),
        ];
    }

    /// <summary>Takes note of the legs that a duty is to work, and reports the first that it does not know.</summary>
    public void Add(WorkedDuty duty)
    {
        var allowance = _duties.Roster.Allowances[duty.Index];
        bool isReported = false;
        var trainOfKnownStock = TrainIndex.None;
        for (int index = 0; index < duty.Steps.Length; index++)
        {
            var step = duty.Steps[index];
            if (step.Kind != DutyPartKind.Work || !IsToCome(step.Leg) || duty.IsAbsentFor(index))
                continue;
            _isWorked[step.Leg] = true;
            ref readonly var row = ref _day.Rows[step.Leg];
            if (row.Train != trainOfKnownStock && allowance.KnowsStock(StockOf(step.Leg)))
                trainOfKnownStock = row.Train;
            bool knowsStock = row.Train == trainOfKnownStock || KnowsAnyPortion(allowance, step.Leg);
            if ((knowsStock && allowance.KnowsSection(row.Section)) || IsOnPathThatHasBegun(step.Leg))
                continue;
            if (index < duty.FirstFree && _gaps.Contains(step.Leg))
            {
                _unknownToCrewAboard.Add(step.Leg);
            }
            else if (!isReported)
            {
                ReportUnknown(duty, step, knowsStock);
                isReported = true;
            }
        }
    }

    /// <summary>Once all duties are added, reports the legs without a crew. It returns those and the gaps.</summary>
    public List<CallIndex> Check(ReliefPlaces reliefs)
    {
        var staffing = _duties.Roster.Staffing[_role];
        List<CallIndex> uncovered = [.. _unknownToCrewAboard];
        SortedSet<CallIndex> faults = [];
        for (var leg = CallIndex.First; leg < _isWorked.Length; leg++)
        {
            if (_isWorked[leg] || !IsToCome(leg) || !staffing.IsNeededOn(_day.Railway.Timetable, leg))
                continue;
            var lead = _duties.LeadOf(leg);
            if (_isWorked[lead] || !IsToCome(lead) || reliefs.HasCrewAboard(lead))
                continue;
            uncovered.Add(lead);
            if (!_gaps.Contains(lead))
                faults.Add(lead);
        }

        foreach (var first in faults.Where(leg => !faults.Contains(leg.Previous)))
        {
            var end = first.Next;
            while (faults.Contains(end))
                end++;
            string fault = $"has no {_role} from {_findings.Station(first)} at {Clock(_day.Departure[first])}"
                + $" to {_findings.Station(end)}";
            _findings.Add(RuleNames.Uncrewed, first, fault);
        }

        return uncovered;
    }

    private bool IsToCome(CallIndex leg) => _day.Leaves(leg) && !_day.Conditions.HasLeft(leg);

    private string? StockOf(CallIndex leg) => _day.TrainOf(leg).Stock;

    private bool KnowsAnyPortion(DutyAllowance allowance, CallIndex leg) =>
        Array.Exists(_day.PortionsOf(leg), portion => allowance.KnowsStock(StockOf(portion)));

    private bool IsOnPathThatHasBegun(CallIndex leg) => _day.Rows[leg].IsOptional
        && _day.Railway.Timetable.CallsOf(_day.Rows[leg].Train).Any(_day.Conditions.HasLeft);

    private void ReportUnknown(WorkedDuty duty, TimedStep step, bool knowsStock)
    {
        string works = $"works {_ofDuties.Journey(step)}, but its {_role} does not know";
        if (knowsStock)
            _ofDuties.Add(RuleNames.RouteKnowledge, duty, $"{works} the line to {_ofDuties.Station(step.To)}", step);
        else
            _ofDuties.Add(RuleNames.StockKnowledge, duty, $"{works} {StockOf(step.Leg) ?? "its"} stock", step);
    }
}
