using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Inputs;

/// <summary>Every write says who makes it, and may say why. Both go into the audit log.</summary>
internal record Signed
{
    private const int LongestName = 300, LongestNote = 2_000;

    /// <summary>The author's name. It counts only where nobody is authenticated.</summary>
    public string? By { get; init; }

    public string? Note { get; init; }

    /// <exception cref="ProblemException">The name is missing, or a text is too long.</exception>
    public ReportBatch NewBatch() =>
        string.IsNullOrWhiteSpace(By) || By.Length > LongestName
            ? throw ProblemException.Invalid("by", $"give your name, in up to {LongestName} characters")
        : Note?.Length > LongestNote
            ? throw ProblemException.Invalid("note", $"it may have at most {LongestNote} characters")
        : new ReportBatch { Id = Guid.NewGuid().ToString("N"), Author = By.Trim(), Note = Note?.Trim() ?? "" };
}

/// <summary>A write that pins something, and so may overrule an adopted plan.</summary>
internal abstract record Overruling : Signed
{
    /// <summary>
    /// Whether to ask before overruling something. If the write would, nothing is changed, and the answer has a
    /// question.
    /// </summary>
    public bool AskFirst { get; init; }
}

internal sealed record NewDisruption(DisruptionInput Disruption) : Signed;

internal sealed record NewEnd(string Id, string Until) : Signed;

/// <summary>What has been learnt of a disruption. The forecast then replaces any estimate of its end.</summary>
/// <param name="CrewArrived">Such as <c>now</c> or <c>10 min ago</c>.</param>
internal sealed record Findings(string Id, string? Cause = null, string? CrewArrived = null) : Signed;

internal sealed record Clearing(string Id) : Signed;

internal sealed record InsideTrainMark(string Id, string Train, bool Trapped) : Signed;

internal sealed record NewDelay(string Train, string Station, double Minutes, DelayKind Type = DelayKind.LateDeparture)
    : Signed;

/// <summary>The states are in the order of <see cref="ActionMark.Types.State"/>.</summary>
internal enum MarkState
{
    Open,
    Acknowledged,
    Done,
    Approved,
    Refused,
    Rejected,
}

/// <param name="With">
/// For an approval, the cancellations that were shown with the actions. It is refused if there are others now.
/// </param>
/// <param name="Version">
/// Of the plan that was shown. It tells a second refusal of a wait from a repeat of the first.
/// </param>
internal sealed record ActionMarks(string[] Actions, MarkState State, string[]? With = null, long Version = 0)
    : Overruling
{
    public IEnumerable<Instruction> For(IEnumerable<PlanAction> actions) => actions.Select(action => new Instruction
    {
        Mark = new()
        {
            Action = action.Id,
            Text = action.Text,
            Terms = action.Terms,
            Subject = Marks.SubjectOf(action),
            State = (ActionMark.Types.State)State,
        },
    });
}

internal sealed record NewPin(PinInput Pin) : Overruling;

internal sealed record Unpinning(string[] Pins) : Signed;

internal sealed record ModeChoice(bool Approval) : Signed;

/// <param name="Plan">The id of a plan from a what-if.</param>
internal sealed record Adopting(string Plan) : Signed;

/// <param name="Date">The service day whose published plan is to go.</param>
internal sealed record Withdrawing(DateOnly Date) : Signed;

/// <param name="Step">The step that it has started, or 0.</param>
/// <param name="Id">Of a new disruption or pin, or of the one that already says the same.</param>
internal sealed record Taken(long Step, string? Id = null)
{
    /// <summary>
    /// Whether the write changed anything. If not, the log has nothing of it, and a remark or the question says why.
    /// </summary>
    public bool Changed { get; init; } = true;

    /// <summary>Sentences for its author: why it has no effect, or what else it has done.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>What the write would overrule, if it was to ask first.</summary>
    public string? Question { get; init; }

    public static Taken Nothing(string remark) => new(0) { Changed = false, Remarks = [remark] };

    /// <summary>Adds those that are not null, unless nothing has changed.</summary>
    public Taken With(params IEnumerable<string?> remarks) =>
        Changed ? this with { Remarks = [.. Remarks, .. remarks.OfType<string>()] } : this;
}
