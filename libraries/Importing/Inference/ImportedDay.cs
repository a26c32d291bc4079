using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>One service day of a timetable, with what its railway alone does not show.</summary>
public sealed class ImportedDay
{
    private readonly DayBuilder _day;
    private readonly Func<DayBuilder>? _withoutOverrides;

    internal ImportedDay(Railway railway, DayBuilder day, Func<DayBuilder>? withoutOverrides)
    {
        Railway = railway;
        _day = day;
        _withoutOverrides = withoutOverrides;
    }

    public Railway Railway { get; }

    public int PlatformsFromFeed => _day.Platforms.Values.Sum(platforms => platforms.FromFeed);

    public int TurnaroundsFromFeed => Turnarounds(Basis.Read);

    public int TurnaroundsGuessed => Turnarounds(Basis.Guessed);

    /// <summary>Each thing that the import has settled, and why. The most doubtful come first.</summary>
    public IReadOnlyList<Finding> Findings => field ??= new Findings(_day).All();

    /// <summary>What the overrides have changed besides what they say. It takes a second import to tell.</summary>
    public IReadOnlyList<SideEffect> SideEffects =>
        field ??= _withoutOverrides is null ? [] : new SideEffects(_withoutOverrides(), _day).All();

    private int Turnarounds(Basis basis) => _day.Runs.Count(run => run.Next is not null && run.Link?.Basis == basis);
}
