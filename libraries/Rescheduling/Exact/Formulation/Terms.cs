namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>A Boolean variable, its negation or a constant.</summary>
/// <param name="Index">As CP-SAT numbers literals: the complement of a variable's index is its negation.</param>
/// <param name="Hint">Its value in the base draft.</param>
internal readonly record struct Literal(int Index, bool Hint)
{
    public static Literal True => new(int.MaxValue, true);

    public static Literal False => !True;

    public bool IsTrue => Index == int.MaxValue;

    public bool IsFalse => Index == int.MinValue;

    public static Literal Of(bool value) => value ? True : False;

    public bool ValueIn(IList<long> solution) =>
        IsTrue || (!IsFalse && (Index >= 0 ? solution[Index] != 0 : solution[~Index] == 0));

    public static Literal operator !(Literal literal) => new(~literal.Index, !literal.Hint);
}

/// <summary>
/// A number of seconds: <paramref name="Min"/> plus a variable that starts at zero, or plus nothing if it is fixed.
/// </summary>
/// <param name="Hint">Its value in the base draft.</param>
internal readonly record struct TimeVariable(int Variable, int Min, int Max, int Hint)
{
    public bool IsFixed => Min == Max;

    /// <summary>How far it is past its least value.</summary>
    public TimeVariable Excess => this - Min;

    public static TimeVariable At(int time) => new(-1, time, time, time);

    public int ValueIn(IList<long> solution) => IsFixed ? Min : Min + (int)solution[Variable];

    public static TimeVariable operator +(TimeVariable moment, int seconds) =>
        new(moment.Variable, moment.Min + seconds, moment.Max + seconds, moment.Hint + seconds);

    public static TimeVariable operator -(TimeVariable moment, int seconds) => moment + -seconds;
}

/// <summary>One of several exclusive values, and whether it is the one taken.</summary>
internal readonly record struct Option<T>(T Value, Literal Taken);

internal static class Options
{
    public static Literal Takes<T>(this List<Option<T>> options, T value)
        where T : IEquatable<T>
    {
        foreach (var option in options)
        {
            if (option.Value.Equals(value))
                return option.Taken;
        }

        return Literal.False;
    }

    public static T ValueIn<T>(this List<Option<T>> options, IList<long> solution, T otherwise) =>
        options.Where(option => option.Taken.ValueIn(solution)).Select(option => option.Value)
            .FirstOrDefault(otherwise);
}
