using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>What is still to come of a duty's change, in words that can be read out to its person.</summary>
public sealed class DutyChange
{
    private readonly Day _day;

    // The steps from the first of these places up to the second are those to tell. All after them are as planned.
    private readonly int _first;
    private readonly int _end;

    internal DutyChange(CrewDuty worked, Day day)
    {
        _day = day;
        Worked = worked;
        var steps = worked.Steps;
        var planned = worked.Planned.Steps;
        int sameAtStart = CountAlike(steps, planned);
        int sameAtEnd = CountAlike(steps.Skip(sameAtStart).Reverse(), planned.Skip(sameAtStart).Reverse());
        int begun = Array.FindLastIndex(steps, IsTold) + 1;
        _first = Math.Max(sameAtStart, begun);
        _end = Math.Max(_first, steps.Length - sameAtEnd);

        // A journey is told to its end, even if the last of it is as planned.
        if (_end > _first)
            _end = EndOfJourney(_end - 1);

        // A cancelled leg is news until its time has passed, and for as long as the person has yet to do otherwise.
        bool isUnaware = begun <= sameAtStart && begun < steps.Length;
        Dropped = DutyEntry.Of(worked.GivenUp.Where(IsAhead), day);
        Entries = worked.EntriesFrom(_first, _end).FindAll(entry => !IsPastBreak(entry));
        IsOver = begun > steps.Length - sameAtEnd || (Entries is [] && Dropped is [] && !isUnaware);
        Station = _first > 0 ? steps[_first - 1].To : day.Railway.Network.Find(worked.Duty.From, "from");
        Time = TimeOfChange(planned.Skip(sameAtStart).Where(IsAhead).Take(begun <= sameAtStart ? 1 : 0));

        // No report tells of a taxi, and one may be due at once. So it is told of until it should have arrived.
        bool IsTold(TimedStep step) => step.IsTaxi ? step.Arrives < day.Conditions.Now : worked.HasBegun(step);

        bool IsAhead(TimedStep step) => step.Runs
            ? !worked.HasBegun(step)
            : isUnaware || day.Rows[step.Leg].Departure >= day.Conditions.Now;
    }

    public CrewDuty Worked { get; }

    public Duty Duty => Worked.Duty;

    /// <summary>Where the person next does otherwise than planned.</summary>
    public StationIndex Station { get; }

    /// <summary>By when they must know.</summary>
    public int Time { get; }

    /// <summary>What they do from there, until the rest of the duty is as planned.</summary>
    public IReadOnlyList<DutyEntry> Entries { get; }

    /// <summary>The planned work, still to come, that they do not do.</summary>
    public IReadOnlyList<DutyEntry> Dropped { get; }

    /// <summary>Whether all that differs from the planned duty has begun, so that nothing is left to tell.</summary>
    internal bool IsOver { get; }

    public string Place => _day.Railway.Stations[Station].Name;

    /// <summary>The things to say, in order. None names the duty.</summary>
    public IEnumerable<string> Instructions =>
        [.. Leaving(), .. Journeys(), .. Rejoining(), .. GivingUp(), Ending()];

    /// <summary>The instructions as one text, which goes on from the duty's name and the place.</summary>
    public string What => string.Join("; ", Instructions);

    /// <summary>Such as "Duty 12 at Ash: work 112 to Birch, 09:00–09:10; …".</summary>
    public string Text => $"{Sentence(Worked.Name)} at {Place}: {What}";

    private static int CountAlike(IEnumerable<TimedStep> some, IEnumerable<TimedStep> others) =>
        some.Zip(others).TakeWhile(pair => pair.First.IsSameAs(pair.Second)).Count();

    // The result is the place after the last step of the journey that has this one.
    private int EndOfJourney(int place)
    {
        var step = Worked.Steps[place];
        var journey = Worked.EntriesFrom(_first, Worked.Steps.Length).First(entry => entry.Steps.Contains(step));
        return place + journey.Steps.SkipWhile(other => other != step).Count();
    }

    private bool IsPastBreak(DutyEntry entry) => entry.Kind == DutyEntryKind.Break && entry.End <= _day.Conditions.Now;

    // The person must know before they do something new, and before they would have set out on what was planned.
    private int TimeOfChange(IEnumerable<TimedStep> nextPlanned)
    {
        var times = Worked.Steps.Skip(_first).Take(1).Concat(nextPlanned)
            .Select(step => step.Runs ? step.Leaves : _day.Rows[step.Leg].Departure);
        int free = Worked.FreeBefore(Worked.Steps, _first);
        return Math.Max(free, times.DefaultIfEmpty(free).Min());
    }

    // A person who was to stay on a train must be told to get off it.
    private IEnumerable<string> Leaving()
    {
        var steps = Worked.Steps;
        if (_first == 0 || steps[_first - 1] is not { IsTaxi: false } last || _day.Conditions.HasArrived(last.Leg.Next))
            yield break;
        if (Array.Exists(Worked.Planned.Steps, GoesOn) && !steps.Skip(_first).Take(1).Any(GoesOn))
        {
            string train = _day.NumberAt(last.Leg);
            yield return _day.Ends(last.Leg.Next)
                ? $"{train} ends here at {_day.WholeMinute(last.Arrives)}"
                : $"get off {train} at {_day.WholeMinute(last.Arrives)}";
        }

        bool GoesOn(TimedStep step) => !step.IsTaxi && _day.OwnRow(step.Leg) == _day.OwnRow(last.Leg.Next);
    }

    // Between two changes there may be hours of planned work, which need not be read out.
    private IEnumerable<string> Journeys()
    {
        for (int place = 0; place < Entries.Count;)
        {
            var kept = Entries.Skip(place).TakeWhile(IsAsPlanned).ToList();
            yield return kept is [_, _, ..]
                ? $"go on as planned to {_day.Railway.Stations[kept[^1].To].Name}, {_day.WholeMinute(kept[^1].End)}"
                : Instruction(Entries[place]);
            place += Math.Max(1, kept.Count);
        }
    }

    private bool IsAsPlanned(DutyEntry entry) => entry.Kind != DutyEntryKind.Break
        && Worked.Timetabled.Exists(planned =>
            (planned.Kind, planned.Leg, planned.From, planned.To) == (entry.Kind, entry.Leg, entry.From, entry.To));

    private IEnumerable<string> Rejoining()
    {
        var rest = Worked.EntriesFrom(_end, Worked.Steps.Length);
        if (rest is [{ Kind: DutyEntryKind.Break } pause, ..] && !IsPastBreak(pause))
            yield return Instruction(pause);
        if (rest.Find(entry => entry.Kind != DutyEntryKind.Break) is not { } next)
            yield break;
        string means = next.Leg.IsNone ? "the taxi" : _day.NumberAt(next.Leg);
        string time = _day.WholeMinute(next.Start);
        yield return ChangeOfCapacity(next) is { } change
            ? $"{change} at {time} and go on as planned"
            : $"go on as planned with {means} at {time}";
    }

    private string Instruction(DutyEntry entry)
    {
        string to = _day.Railway.Stations[entry.To].Name;
        if (entry.Kind == DutyEntryKind.Break)
        {
            var next = Worked.Steps[Worked.Break!.Place];
            return !next.IsTaxi && entry.End / 60 == next.Leaves / 60
                ? $"take the break at {to}, with no time to spare before the train"
                : entry.Instruction(_day);
        }

        if (ChangeOfCapacity(entry) is { } change)
        {
            string onward = entry.Kind == DutyEntryKind.Work ? $"work it{entry.Manner(_day)}" : "stay aboard";
            return $"{change} and {onward} to {to}, {entry.Period(_day)}";
        }

        // A person who has no train to change would otherwise go looking for the next one.
        bool stays = AboardBefore(entry) is { } before && _day.StaysWithUnit(before.Leg, entry.Leg);
        return (stays ? "stay aboard and " : "") + entry.Instruction(_day);
    }

    // A person who works one part of a train's way and rides another makes one journey. For any other this is null.
    private string? ChangeOfCapacity(DutyEntry entry)
    {
        if (AboardBefore(entry) is not { } before || !_day.IsSameTrain(before, entry.Steps[0])
            || before.Kind == entry.Steps[0].Kind)
        {
            return null;
        }

        return $"{(entry.Kind == DutyEntryKind.Work ? "take" : "hand")} {_day.NumberAt(entry.Leg)} over";
    }

    // The leg by which the person comes to a train, unless the break is between the two.
    private TimedStep? AboardBefore(DutyEntry entry)
    {
        int place = entry.Leg.IsNone ? 0 : Array.IndexOf(Worked.Steps, entry.Steps[0]);
        return place > 0 && place != Worked.Break?.Place && Worked.Steps[place - 1] is { IsTaxi: false } before
            ? before
            : null;
    }

    private IEnumerable<string> GivingUp() =>
        Dropped is [] ? [] : [$"give up {List([.. Dropped.Select(entry => entry.Journey(_day))])}"];

    private string Ending()
    {
        if (Worked.IsMissing)
            return "take on nothing more";
        string home = _day.Railway.NameOf(Duty.To);
        return Worked.Overtime >= 60
            ? $"end at {home} at {_day.WholeMinute(Worked.LastArrival)}, {Duration(Worked.Overtime / 60 * 60)} late"
            : $"end at {home} by {_day.WholeMinute(Duty.End.Seconds)}, as planned";
    }
}
