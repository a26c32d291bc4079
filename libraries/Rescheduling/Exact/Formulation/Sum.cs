namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>A linear expression that knows its range and its value in the base draft.</summary>
internal sealed class Sum
{
    /// <summary>A variable may appear more than once.</summary>
    public List<(int Variable, long Factor)> Terms { get; } = [];

    public long Constant { get; private set; }

    public long Min { get; private set; }

    public long Max { get; private set; }

    public long Hint { get; private set; }

    public Sum Plus(long constant)
    {
        Constant += constant;
        Min += constant;
        Max += constant;
        Hint += constant;
        return this;
    }

    public Sum Plus(Literal literal, long factor = 1) =>
        literal.IsTrue ? Plus(factor)
        : literal.IsFalse ? this
        : literal.Index >= 0 ? Plus(literal.Index, 1, literal.Hint ? 1 : 0, factor)
        : Plus(factor).Plus(!literal, -factor);

    public Sum Plus(TimeVariable moment, long factor = 1) =>
        Plus(moment.Min * factor).Plus(moment.Variable, moment.Max - moment.Min, moment.Hint - moment.Min, factor);

    public Sum Negated()
    {
        var negated = new Sum { Constant = -Constant, Min = -Max, Max = -Min, Hint = -Hint };
        negated.Terms.AddRange(Terms.Select(term => (term.Variable, -term.Factor)));
        return negated;
    }

    private Sum Plus(int variable, long range, long hint, long factor)
    {
        if (range == 0 || factor == 0)
            return this;
        Terms.Add((variable, factor));
        Min += Math.Min(0, range * factor);
        Max += Math.Max(0, range * factor);
        Hint += hint * factor;
        return this;
    }
}
