using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// The scenario's costs in whole thousandths and, to choose among plans of equal cost, the changes that a plan makes.
/// </summary>
internal sealed class Objective(DayModel model)
{
    private const int Scale = 1000;

    /// <summary>Between plans of equal cost, one change weighs as much as this many seconds of lateness.</summary>
    private const int SecondsPerChange = 3600;

    private readonly Sum _cost = new();
    private readonly List<Literal> _changes = [];
    private double _outside;

    /// <summary>Whether no price had to be rounded. They are rounded down, so a bound holds either way.</summary>
    public bool IsExact { get; private set; } = true;

    public void Add()
    {
        var instance = model.Instance;
        var draft = model.Base;
        _outside = DraftCost.Of(instance, draft) - model.Touched.Sum(call => DraftCost.Of(instance, draft, call.Row));
        foreach (var call in model.Touched)
        {
            AddDelays(call);
            AddMeasures(call);
            AddLongWaits(call);
        }

        foreach (var call in LongWaits.Untouched(model))
        {
            _outside -= DraftCost.OfLongWaits(instance, draft, call.Row);
            AddLongWaits(call);
        }

        foreach (var call in model.Legs)
            AddHold(call);
        model.Formula.Minimise(_cost);
    }

    /// <summary>The cost of the whole day at a value of the objective.</summary>
    public double CostAt(double value) => Math.Max(0, _outside + ((value + _cost.Constant) / Scale));

    /// <summary>Turns the model into that of taking back what a solution changes or delays to no purpose.</summary>
    public void Tidy(IList<long> solution)
    {
        var clutter = new Sum();
        model.Formula.HoldTo(solution);
        foreach (var change in _changes)
        {
            if (change.ValueIn(solution))
                clutter.Plus(change, SecondsPerChange);
            else
                model.Formula.Clause(!change);
        }

        foreach (var time in model.Free.SelectMany(call => new[] { call.Arrival, call.Departure }))
        {
            model.Formula.Order(time, TimeVariable.At(time.ValueIn(solution)));
            clutter.Plus(time);
        }

        model.Formula.Minimise(clutter);
    }

    private void AddDelays(CallTerms call)
    {
        var planned = model.Instance.Rows[call.Row];
        var costs = model.Instance.CostsOf(call.Row);
        if (!planned.Call.Passes || planned.IsLast)
        {
            AddLateness(call.Arrival, planned.Arrival, call.Arrives, costs.ArrivalDelay);
        }
        else if (call.Ends.Count > 0)
        {
            var ends = model.Formula.All(call.Arrives, !call.Through);
            var late = model.Formula.NewMoment(
                0, call.Arrival.Max - planned.Arrival, ends.Hint ? call.Arrival.Hint - planned.Arrival : 0);
            model.Formula.Order(call.Arrival - planned.Arrival, late, ends);
            _cost.Plus(late, Scaled(costs.ArrivalDelay));
        }

        if (!planned.Call.Passes)
            AddLateness(call.Departure, planned.Departure, call.Departs, costs.DepartureDelay);
    }

    private void AddLateness(TimeVariable time, int planned, Literal happens, double price) =>
        _cost.Plus(time.Excess, Scaled(price)).Plus(happens, Math.Max(0, time.Min - planned) * Scaled(price));

    private void AddMeasures(CallTerms call)
    {
        var instance = model.Instance;
        var row = call.Row;
        var planned = instance.Prepared.Timetabled[row];
        var costs = instance.CostsOf(row);
        if (planned.Departs)
            AddChange(!call.Departs, costs.CancelledLeg);
        else if (instance.Rows[row] is { IsEmptyRun: true, IsLast: false })
            AddChange(call.Departs, costs.EmptyLeg);
        AddChange(call.Skips, costs.SkippedStop ?? 0);
        foreach (var platform in call.Platforms.Where(platform => platform.Value != planned.Platform))
            AddChange(platform.Taken, costs.PlatformChange);
        foreach (var track in call.Tracks.Where(track => track.Value != planned.Track))
            AddChange(track.Taken, 0);
        foreach (var (link, taken) in call.Ends.Where(end => end.Value != planned.Link))
            AddChange(taken, instance.CostOfLink(row, link, arrives: true));
        AddChange(call.Starts.Takes(Link.Yard), costs.Shunt);
        foreach (var start in call.Starts)
            _cost.Plus(start.Taken, Scaled(instance.CostOfCutting(row, arrives: false)));
    }

    private void AddLongWaits(CallTerms call)
    {
        if (Scaled(model.Instance.LongDelayPrice(call.Row)) is > 0 and long longDelay)
            _cost.Plus(LongWaits.LongDelay(model, call), longDelay);
        if (Scaled(model.Instance.CostsOf(call.Row).Standing) is > 0 and long standing)
            _cost.Plus(LongWaits.Standing(model, call), standing);
    }

    private void AddChange(Literal made, double price)
    {
        _cost.Plus(made, Scaled(price));
        if (!made.IsFalse)
            _changes.Add(made);
    }

    private void AddHold(CallTerms call)
    {
        var instance = model.Instance;
        long price = Scaled(instance.CostsOf(call.Row).OpenLineHold);
        if (price == 0)
            return;
        int unhurried = Math.Max(instance.Facts[call.Row].MinRun, instance.Prepared.PlannedRun(call.Row));
        var beyond = LegConstraints.TimeBeyond(model, call, unhurried)
            .Plus(call.Departs, -instance.Policy.HoldAllowance);
        var held = model.Formula.NewMoment(0, (int)beyond.Max, (int)beyond.Hint);
        model.Formula.NotNegative(beyond.Negated().Plus(held));
        _cost.Plus(held, price);
    }

    private long Scaled(double price)
    {
        const double Noise = 1e-6;
        long scaled = (long)Math.Floor((price * Scale) + Noise);
        IsExact &= (price * Scale) - scaled < Noise;
        return scaled;
    }
}
