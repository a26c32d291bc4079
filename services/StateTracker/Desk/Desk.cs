using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>The controllers' standing instructions: pins, approvals, acknowledgements and the mode.</summary>
internal sealed class Desk
{
    private const int LongestText = 2_000;

    /// <summary>The same note from the same person within this many seconds is one note.</summary>
    private const int RepeatSeconds = 120;

    private Snapshot _latest = new();
    private bool _justAdopted;

    public DeskState State { get; private set; } = new();

    /// <summary>
    /// Whether the desk has changed since the last snapshot, in a way that makes any plan under way pointless.
    /// </summary>
    public bool Changed { get; set; }

    /// <summary>Whether a train has been let go since the last snapshot.</summary>
    public bool Released { get; set; }

    private MarkBook Book => new(State);

    public void Restore(Snapshot snapshot)
    {
        State = snapshot.Desk?.Clone() ?? new();
        _latest = snapshot;
    }

    public Refusal? Take(Instruction instruction, Act act, Fleet fleet) => instruction.WhatCase switch
    {
        _ when instruction.CalculateSize() > 2 * LongestText || instruction.Note.Length > LongestText =>
            Refusals.At("", $"a text may have at most {LongestText} characters"),
        Instruction.WhatOneofCase.Pin => Pin(instruction.Pin.Clone(), act, fleet),
        Instruction.WhatOneofCase.Unpin => Unpin(instruction.Unpin, act, fleet.Day),
        Instruction.WhatOneofCase.Mark => Mark(instruction.Mark.Clone(), act, fleet),
        Instruction.WhatOneofCase.ApprovalMode => Switch(instruction.ApprovalMode, act, fleet.Actions),
        Instruction.WhatOneofCase.Adoption => Adopt(instruction.Adoption, act),
        Instruction.WhatOneofCase.Note => Note(instruction.Note, act),
        _ => Refusals.At("", "it says nothing"),
    };

    /// <summary>
    /// An adopted plan rested on the disruptions as they were, so its pins go when those change.
    /// Returns words for that, or null if none go.
    /// </summary>
    public string? DropAdopted() => State.Pins.RemoveWhere(pin => pin.Adopted && !_justAdopted) is > 0 and int pins
        ? $"the pins on {OfAdoptedPlan(pins)} are gone"
        : null;

    /// <summary>
    /// Forgets the pins whose moment has passed, and the marks of actions that the plan in force no longer has.
    /// </summary>
    public void Prune(Snapshot snapshot, Fleet fleet)
    {
        _justAdopted = false;
        if (State.Pins.Count > 0 && new PinLapses(snapshot, fleet.Day, fleet.Past) { OnlyForGood = true } is var lapses)
            State.Pins.RemoveWhere(standing => lapses.HasLapsed(fleet.Day.Read(standing)!));
        Book.Prune(fleet);
        State.RecentNotes.RemoveWhere(note => snapshot.Now.Seconds - note.Given.Seconds >= RepeatSeconds);
        _latest = snapshot;
    }

    private static string OfAdoptedPlan(int pins) => $"{Words.Count(pins, "decision")} of the adopted plan";

    private Refusal? Pin(StandingPin standing, Act act, Fleet fleet)
    {
        var day = fleet.Day;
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
        if (State.Pins.FirstOrDefault(known =>
            day.Read(known) == pin && (!known.Adopted || standing.Adopted)) is { } same)
        {
            return act.ChangedNothing($"{same.Author} has already pinned that {pin.Describe(day.Railway)}", same.Id);
        }

        if (!standing.Adopted && Lapses(fleet).WhyLapsed(pin) is { } lapsed)
            return act.ChangedNothing(lapsed);
        int overruled = State.Pins.RemoveWhere(known => known.Adopted && standing.Overrules);
        State.Pins.RemoveWhere(known => known.Id == standing.Id || day.Read(known) == pin);
        if (State.Pins.Count >= Limits.Pins)
            return Refusals.At("", $"there may be at most {Limits.Pins} pins at once");
        standing.Author = act.Author;
        standing.Given = act.Now;
        Changed = true;
        State.Pins.Add(standing);
        string overruling = overruled > 0 ? $", which overrules the {OfAdoptedPlan(overruled)}" : "";
        return standing.Adopted ? null : act.Did($"pinned that {pin.Describe(day.Railway)}{overruling}");
    }

    // What was final at the last step is known only for that step's own day.
    private PinLapses Lapses(Fleet fleet) =>
        new(fleet.Day.Key.Equals(_latest.Day) ? _latest : new(), fleet.Day, fleet.Past);

    private Refusal? Unpin(string id, Act act, OperatingDay day)
    {
        if (State.Pins.FirstOrDefault(known => known.Id == id) is not { } standing)
            return act.ChangedNothing($"there is no pin {Names.Quote(id)}; it may have lapsed or been removed");
        Changed |= State.Pins.Remove(standing);
        return standing.Adopted
            ? act.DidOneMore(count => $"removed the pins on {OfAdoptedPlan(count)}")
            : act.Did($"removed the pin that {day.Read(standing)?.Describe(day.Railway)}");
    }

    private Refusal? Mark(ActionMark mark, Act act, Fleet fleet)
    {
        int before = State.Marks.Count;
        var refusal = Book.Enter(mark, act, fleet.Actions);
        Released |= State.ApprovalMode && mark.State == ActionMark.Types.State.Approved && State.Marks.Count > before;
        return refusal;
    }

    private Refusal? Switch(bool approval, Act act, IEnumerable<PlanAction> announced)
    {
        string mode = approval ? "approval" : "automatic";
        if (State.ApprovalMode == approval)
            return act.ChangedNothing($"the mode is already {mode}");

        // Staff and passengers have already heard of what is announced.
        if (approval)
            Book.Exempt(Approvals.Decisions(announced).SelectMany(decision => decision), act);
        State.ApprovalMode = approval;
        Changed = true;
        return act.Did($"switched to {mode} mode");
    }

    private Refusal? Adopt(Adoption adoption, Act act)
    {
        if (State.Adopted == adoption.Key)
            return act.ChangedNothing("that plan has already been adopted");
        State.Pins.RemoveWhere(pin => pin.Adopted);
        State.Adopted = adoption.Key;
        Changed = true;
        _justAdopted = true;
        return act.Did($"adopted a plan: {adoption.Text}");
    }

    private Refusal? Note(string text, Act act)
    {
        var last = State.RecentNotes.FirstOrDefault(note => note.Author == act.Author);
        if (!act.HasDoneSomething && last?.Text == text && act.Now.Seconds - last.Given.Seconds < RepeatSeconds)
            return act.ChangedNothing("that note is already in the log");
        State.RecentNotes.RemoveWhere(note => note.Author == act.Author);
        State.RecentNotes.Add(new RecentNote { Author = act.Author, Text = text, Given = act.Now });
        return act.Did($"noted: {text}");
    }
}
