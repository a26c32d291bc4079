using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>The controllers' standing instructions: pins, approvals, acknowledgements and the mode.</summary>
/// <param name="disruptionOf">Gives a disruption by its id, or null.</param>
internal sealed class Desk(Func<string, DisruptionState?> disruptionOf)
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

    public CrewBook Crews
    {
        get => field ??= new(State);
        private set;
    }

    private MarkBook Book => new(State);

    private Publications Published => new(State, disruptionOf);

    public void Restore(Snapshot snapshot)
    {
        State = snapshot.Desk?.Clone() ?? new();
        Crews = new(State);
        _latest = snapshot;
    }

    public Refusal? Take(Instruction instruction, Act act, Fleet fleet) => instruction.WhatCase switch
    {
        Instruction.WhatOneofCase.Publication => Publish(instruction.Publication, act, fleet.Day),
        _ when instruction.CalculateSize() > 2 * LongestText || instruction.Note.Length > LongestText =>
            Refusals.At("", $"a text may have at most {LongestText} characters"),
        Instruction.WhatOneofCase.Pin => Pin(instruction.Pin.Clone(), act, fleet),
        Instruction.WhatOneofCase.Absence or Instruction.WhatOneofCase.Back or Instruction.WhatOneofCase.DutyPin =>
            Crews.Take(instruction, act, fleet),
        Instruction.WhatOneofCase.Unpin when Crews.HasPin(instruction.Unpin) =>
            Crews.Unpin(instruction.Unpin, act, fleet.Day),
        Instruction.WhatOneofCase.Unpin => Unpin(instruction.Unpin, act, fleet.Day),
        Instruction.WhatOneofCase.Mark => Mark(instruction.Mark.Clone(), act, fleet),
        Instruction.WhatOneofCase.ApprovalMode => Switch(instruction.ApprovalMode, act, fleet.Actions),
        Instruction.WhatOneofCase.Adoption => Adopt(instruction.Adoption, act),
        Instruction.WhatOneofCase.WithdrawPublication => Withdraw(instruction.WithdrawPublication, act),
        Instruction.WhatOneofCase.Note => Note(instruction.Note, act),
        _ => Refusals.At("", "it says nothing"),
    };

    /// <summary>
    /// An adopted plan rested on the disruptions as they were, so its pins go when those change.
    /// Returns words for that, or null if none go.
    /// </summary>
    public string? DropAdopted() => State.Pins.RemoveWhere(IsToBeDropped) is > 0 and int pins
        ? $"the pins on {OfAdoptedPlan(pins)} are gone"
        : null;

    /// <summary>
    /// Puts a published plan in force once its day has begun, and drops those that no longer hold. Returns a notice for
    /// each thing that is lost.
    /// </summary>
    public List<string> FollowPublished(Timestamp now, Fleet fleet, AuditRecord audit)
    {
        int pins = State.Pins.Count;
        var notices = Published.Prune(fleet.Day, now);
        Changed |= State.Pins.Count < pins;
        if (Published.DueOn(fleet.Day) is not { } due)
            return notices;

        var act = new Act(new ReportBatch { Author = due.Author }, now, audit);
        act.Did($"had published the plan that is now in force: {due.Text}");
        State.Adopted = due.Key;
        Changed = true;
        _justAdopted = true;
        int misfits = due.Pins.Count(pin => Pin(new StandingPin(pin) { Published = true }, act, fleet) is not null);
        if (misfits > 0)
            notices.Add($"The published plan has lost {Words.Count(misfits, "pin")}, since the timetable has changed.");
        due.Pins.Clear();
        due.InForce = true;
        return notices;
    }

    /// <summary>
    /// Forgets the pins whose moment has passed, and the marks of actions that the plan in force no longer has.
    /// </summary>
    public void Prune(Snapshot snapshot, Fleet fleet)
    {
        _justAdopted = false;
        if (State.Pins.Count > 0 && new PinLapses(snapshot, fleet.Day, fleet.Past) { OnlyForGood = true } is var lapses)
            State.Pins.RemoveWhere(standing => lapses.HasLapsed(fleet.Day.Read(standing)!));
        Book.Prune(fleet);
        Crews.Prune(snapshot, fleet);
        State.RecentNotes.RemoveWhere(note => snapshot.Now.Seconds - note.Given.Seconds >= RepeatSeconds);
        _latest = snapshot;
    }

    private static string OfAdoptedPlan(int pins) => $"{Words.Count(pins, "decision")} of the adopted plan";

    private bool IsToBeDropped(StandingPin pin) =>
        pin.Adopted && !_justAdopted && pin is not { Published: true, Forbidden: false };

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
        if (Crews.HasPin(standing.Id))
            return Refusals.At("id", "a pin of a duty has that id");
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

    private Refusal? Publish(Publication publication, Act act, OperatingDay day) =>
        publication.Text.Length > LongestText || publication.Pins.Count > Limits.Pins
            ? Refusals.At("", $"it may have at most {Limits.Pins} pins, and a text of {LongestText} characters")
            : Published.Take(publication, act, day);

    private Refusal? Withdraw(string date, Act act)
    {
        int pins = State.Pins.Count;
        var refusal = Published.Withdraw(date, act);
        Changed |= State.Pins.Count < pins;
        return refusal;
    }

    private Refusal? Note(string text, Act act)
    {
        var last = State.RecentNotes.FirstOrDefault(note => note.Author == act.Author);
        if (!act.HasDoneSomething && last?.Text == text && act.Now.Seconds - last.Given.Seconds < RepeatSeconds)
            return act.ChangedNothing("that note is already in the log");
        State.RecentNotes.RemoveWhere(note => note.Author == act.Author);
        State.RecentNotes.Add(new RecentNote { Author = act.Author, Text = text, Given = act.Now });
        return act.Did($"noted: {text}", namesDuty: act.AreNotesPrivate);
    }
}
