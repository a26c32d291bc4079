using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.StateTracker.Trains;
using Mark = RailOps.Contracts.ActionMark.Types.State;

namespace RailOps.StateTracker;

/// <summary>The controllers' standing instructions: pins, approvals, acknowledgements and the mode.</summary>
internal sealed class Desk
{
    private const int LongestText = 2_000, MostMarks = 100_000;

    private bool _justAdopted;

    public DeskState State { get; set; } = new();

    /// <summary>Since the last snapshot, in a way that makes any plan under way pointless.</summary>
    public bool Changed { get; set; }

    /// <summary>Since the last snapshot, a train has been let go.</summary>
    public bool Released { get; set; }

    public Refusal? Take(Instruction instruction, Act act, Fleet fleet) => instruction.WhatCase switch
    {
        _ when instruction.CalculateSize() > 2 * LongestText || instruction.Note.Length > LongestText =>
            Refusals.At("", $"a text may have at most {LongestText} characters"),
        Instruction.WhatOneofCase.Pin => Pin(instruction.Pin.Clone(), act, fleet.Day),
        Instruction.WhatOneofCase.Unpin => Unpin(instruction.Unpin, act, fleet.Day),
        Instruction.WhatOneofCase.Mark => Enter(instruction.Mark.Clone(), act),
        Instruction.WhatOneofCase.ApprovalMode => Switch(instruction.ApprovalMode, act, fleet.Actions),
        Instruction.WhatOneofCase.Adoption => Adopt(instruction.Adoption, act),
        Instruction.WhatOneofCase.Note => act.Did($"noted: {instruction.Note}"),
        _ => Refusals.At("", "it says nothing"),
    };

    /// <summary>Forgets the pins whose moment has passed, and the marks of actions that the plan in force no longer has.</summary>
    /// <param name="endMoved">An adopted plan rested on the disruptions as they were, so its pins go too.</param>
    public void Prune(Snapshot snapshot, Fleet fleet, bool endMoved)
    {
        Remove(State.Pins, pin => pin.Adopted && endMoved && !_justAdopted);
        _justAdopted = false;
        if (State.Pins.Count > 0 && new PinLapses(snapshot, fleet.Day) is var lapses)
            Remove(State.Pins, standing => fleet.Day.Read(standing) is not { } pin || !Fits(pin, fleet.Day) || lapses.HasLapsed(pin));
        var current = fleet.Actions.Select(action => action.Id).ToHashSet();
        Remove(State.Marks, mark => mark.JournalEntry <= fleet.PlannedEntry && !current.Contains(mark.Action));
    }

    private static void Remove<T>(IList<T> items, Func<T, bool> goes) => items.Where(goes).ToList().ForEach(item => items.Remove(item));

    // A new timetable may have the train, but not the call.
    private static bool Fits(Pin pin, OperatingDay day)
    {
        try
        {
            pin.Validate(day.Railway, "");
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    private Refusal? Pin(StandingPin standing, Act act, OperatingDay day)
    {
        Pin pin;
        try
        {
            pin = day.Naming.Resolve(standing);
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }

        if (standing.Id == "")
            return Refusals.At("id", "give it an id");
        if (State.Pins.Any(known => day.Read(known) == pin && (!known.Adopted || standing.Adopted)))
            return null;
        Remove(State.Pins, known => known.Id == standing.Id || day.Read(known) == pin);
        if (State.Pins.Count >= Limits.Pins)
            return Refusals.At("", $"there may be at most {Limits.Pins} pins at once");
        (standing.Author, standing.Given, Changed) = (act.Author, act.Now, true);
        State.Pins.Add(standing);
        return standing.Adopted ? null : act.Did($"pinned that {pin.Describe(day.Railway)}");
    }

    private Refusal? Unpin(string id, Act act, OperatingDay day)
    {
        if (State.Pins.FirstOrDefault(known => known.Id == id) is not { } standing)
            return Refusals.At("unpin", $"there is no pin {Names.Quote(id)}; it may have lapsed");
        Changed |= State.Pins.Remove(standing);
        return act.Did($"removed the pin that {day.Read(standing)?.Describe(day.Railway)}");
    }

    // An approval stands beside an acknowledgement or a completion, and each of those replaces the other.
    private Refusal? Enter(ActionMark mark, Act act, bool silently = false)
    {
        bool approval = mark.State == Mark.Approved;
        if (mark.Action == "" || !Enum.IsDefined(mark.State) || State.Marks.Count >= MostMarks)
            return Refusals.At("mark", "it must name an action and a state");
        if (State.Marks.Any(
            known => (known.Action, known.State) == (mark.Action, mark.State) && (approval || Equals(known.Terms, mark.Terms))))
        {
            return null;
        }

        bool against = mark.State is Mark.Refused or Mark.Rejected;
        Remove(State.Marks, known => known.Action == mark.Action && !approval && (against || known.State != Mark.Approved));
        (mark.Author, mark.Given, mark.JournalEntry) = (act.Author, act.Now, act.JournalEntry);
        if (!against && mark.State != Mark.Unspecified)
            State.Marks.Add(mark);
        Released |= approval && State.ApprovalMode;
        string verb = mark.State switch
        {
            Mark.Unspecified => "reopened",
            Mark.Done => "marked as done",
            _ => mark.State.ToString().ToLowerInvariant(),
        };
        return silently ? null : act.Did($"{verb}: {(mark.Text == "" ? mark.Action : mark.Text)}");
    }

    // Staff and passengers have already heard of what is announced.
    private Refusal? Switch(bool approval, Act act, IEnumerable<PlanAction> announced)
    {
        if (State.ApprovalMode == approval)
            return null;
        foreach (var action in Approvals.Decisions(approval ? announced : []).SelectMany(decision => decision))
            Enter(new ActionMark { Action = action.Id, State = Mark.Approved }, act, silently: true);
        (State.ApprovalMode, Changed) = (approval, true);
        return act.Did($"switched to {(approval ? "approval" : "automatic")} mode");
    }

    private Refusal? Adopt(Adoption adoption, Act act)
    {
        if (State.Adopted == adoption.Key)
            return null;
        Remove(State.Pins, pin => pin.Adopted);
        (State.Adopted, Changed, _justAdopted) = (adoption.Key, true, true);
        return act.Did($"adopted a plan: {adoption.Text}");
    }
}
