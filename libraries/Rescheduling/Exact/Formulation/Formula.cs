using Google.OrTools.Sat;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// A CP-SAT model under construction. It folds constants away, so that one piece of code can state a rule for free and
/// fixed calls alike, and it gives every variable a hint.
/// </summary>
internal sealed class Formula
{
    private readonly Dictionary<(int Variable, int Excess), Literal> _thresholds = [];

    public CpModelProto Proto { get; } = new() { SolutionHint = new() };

    public Literal NewLiteral(bool hint) => new(NewVariable(1, hint ? 1 : 0), hint);

    public TimeVariable NewMoment(int min, int max, int hint)
    {
        if (max <= min)
            return TimeVariable.At(min);
        hint = Math.Clamp(hint, min, max);
        return new TimeVariable(NewVariable(max - min, hint - min), min, max, hint);
    }

    /// <summary>Exactly one of the values if the condition holds, and otherwise none.</summary>
    public List<Option<int>> Choose(List<int> values, int hint, Literal condition)
    {
        if (condition.IsFalse)
            return [];
        if (values.Count == 1)
            return [new(values[0], condition)];
        var options = values.ConvertAll(value => new Option<int>(value, NewLiteral(condition.Hint && value == hint)));
        ExactlyOne([!condition, .. options.Select(option => option.Taken)]);
        return options;
    }

    public Literal All(params ReadOnlySpan<Literal> literals)
    {
        List<Literal> open = [];
        foreach (var literal in literals)
        {
            if (literal.IsFalse)
                return literal;
            if (!literal.IsTrue && !open.Contains(literal))
                open.Add(literal);
        }

        if (open.Count <= 1)
            return open.FirstOrDefault(Literal.True);
        var all = NewLiteral(open.TrueForAll(literal => literal.Hint));
        open.ForEach(literal => Clause(!all, literal));
        Clause([all, .. open.Select(literal => !literal)]);
        return all;
    }

    public Literal Any(params IEnumerable<Literal> literals) => !All([.. literals.Select(literal => !literal)]);

    /// <summary>A literal that is true exactly if the moment is at or after the time.</summary>
    public Literal Reaches(TimeVariable moment, int time)
    {
        if (time <= moment.Min || time > moment.Max)
            return Literal.Of(time <= moment.Min);
        if (_thresholds.TryGetValue((moment.Variable, time - moment.Min), out var reaches))
            return reaches;
        reaches = _thresholds[(moment.Variable, time - moment.Min)] = NewLiteral(moment.Hint >= time);
        NotNegative(new Sum().Plus(moment.Excess).Plus(reaches, moment.Min - time));
        Order(moment, TimeVariable.At(time - 1), !reaches);
        return reaches;
    }

    /// <summary>
    /// A literal that can be true only if, in every pair, the first moment is no later than the second.
    /// </summary>
    public Literal InOrder(params ReadOnlySpan<(TimeVariable First, TimeVariable Second)> pairs)
    {
        bool certain = true;
        bool hint = true;
        foreach (var (first, second) in pairs)
        {
            if (first.Min > second.Max)
                return Literal.False;
            certain = certain && first.Max <= second.Min;
            hint = hint && first.Hint <= second.Hint;
        }

        var ordered = certain ? Literal.True : NewLiteral(hint);
        foreach (var (first, second) in pairs)
            Order(first, second, ordered);
        return ordered;
    }

    /// <summary>Requires at least one of the literals to be true.</summary>
    public void Clause(params ReadOnlySpan<Literal> literals)
    {
        var clause = new BoolArgumentProto();
        foreach (var literal in literals)
        {
            if (literal.IsTrue)
                return;
            if (!literal.IsFalse)
                clause.Literals.Add(literal.Index);
        }

        Proto.Constraints.Add(new ConstraintProto { BoolOr = clause });
    }

    public void ExactlyOne(List<Literal> literals)
    {
        int taken = literals.Count(literal => literal.IsTrue);
        var open = literals.FindAll(literal => !literal.IsTrue && !literal.IsFalse);
        if (taken == 0)
        {
            Proto.Constraints.Add(
                new ConstraintProto { ExactlyOne = new() { Literals = { open.Select(literal => literal.Index) } } });
        }
        else if (taken == 1)
        {
            open.ForEach(literal => Clause(!literal));
        }
        else
        {
            Clause();
        }
    }

    /// <summary>The first moment is no later than the second, if all the conditions hold.</summary>
    public void Order(TimeVariable first, TimeVariable second, params ReadOnlySpan<Literal> conditions)
    {
        if (first.Max > second.Min)
            NotNegative(new Sum().Plus(second).Plus(first, -1), conditions);
    }

    public void NotNegative(Sum sum, params ReadOnlySpan<Literal> conditions)
    {
        if (sum.Min >= 0)
            return;
        var constraint = new ConstraintProto();
        foreach (var condition in conditions)
        {
            if (condition.IsFalse)
                return;
            if (!condition.IsTrue)
                constraint.EnforcementLiteral.Add(condition.Index);
        }

        if (sum.Max < 0)
        {
            constraint.BoolOr = new();
        }
        else
        {
            constraint.Linear = new() { Domain = { -sum.Constant, sum.Max - sum.Constant } };
            foreach (var (variable, factor) in sum.Terms)
            {
                constraint.Linear.Vars.Add(variable);
                constraint.Linear.Coeffs.Add(factor);
            }
        }

        Proto.Constraints.Add(constraint);
    }

    /// <summary>The objective leaves out the sum's constant.</summary>
    public void Minimise(Sum sum)
    {
        Proto.Objective = new CpObjectiveProto();
        foreach (var (variable, factor) in sum.Terms.AggregateBy(
            term => term.Variable, 0L, (total, term) => total + term.Factor))
        {
            Proto.Objective.Vars.Add(variable);
            Proto.Objective.Coeffs.Add(factor);
        }
    }

    /// <summary>Admits only solutions that are as good as this one, and hints at it.</summary>
    public void HoldTo(IList<long> solution)
    {
        var objective = Proto.Objective;
        long value = objective.Vars.Zip(objective.Coeffs, (variable, factor) => solution[variable] * factor).Sum();
        Proto.Constraints.Add(new ConstraintProto
        {
            Linear = new()
            {
                Vars = { objective.Vars },
                Coeffs = { objective.Coeffs },
                Domain = { long.MinValue, value },
            },
        });
        Proto.SolutionHint.Values.Clear();
        Proto.SolutionHint.Values.Add(solution);
    }

    private int NewVariable(int max, int hint)
    {
        int index = Proto.Variables.Count;
        Proto.Variables.Add(new IntegerVariableProto { Domain = { 0, max } });
        Proto.SolutionHint.Vars.Add(index);
        Proto.SolutionHint.Values.Add(hint);
        return index;
    }
}
