using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A duty as the rows of a file have it.</summary>
internal sealed record WrittenDuty(string File, string Id, List<DutyRow> Rows)
{
    public const int MostRows = 1000;

    /// <summary>What the rules file may call it too. In TODS that is its run, which two services may share.</summary>
    public string Run { get; init; } = Id;

    public string? Base { get; init; }

    public string? Person { get; init; }
}

/// <summary>One event of a duty. Its times are seconds of the service day, and null where the row has none.</summary>
internal sealed record DutyRow(int Line, Activity Activity, string Role, int? Start, int? End)
{
    /// <summary>The id of a station. It is null for a place that the railway lacks, such as a depot.</summary>
    public string? From { get; init; }

    /// <inheritdoc cref="From"/>
    public string? To { get; init; }

    /// <summary>Whether it ends at another place than it starts.</summary>
    public bool Moves { get; init; }

    /// <summary>Null unless the person is on a train of the railway.</summary>
    public TrainJourney? Journey { get; init; }

    /// <summary>Whether it is on a trip that the railway lacks, such as a bus.</summary>
    public bool IsOnOtherTrip { get; init; }
}

/// <summary>The legs of a train from one of its calls to a later one.</summary>
internal sealed record TrainJourney(CallIndex First, CallIndex Last, int Leaves, int Arrives);

/// <summary>A duty, and the way back from the place of a <see cref="ModelException"/> to its file.</summary>
/// <param name="Error">Given the place within the duty, such as <c>parts[2].to</c>, and the cause.</param>
internal sealed record PlacedDuty(Duty Duty, string Run, Func<string, string, InputException> Error)
{
    /// <summary>Whether its own rows give its base, which the rules file then leaves alone.</summary>
    public bool HasOwnBase { get; init; }

    /// <summary>What the rules file may call it.</summary>
    public string[] Names => Duty.Id == Run ? [Run] : [Duty.Id, Run];
}
