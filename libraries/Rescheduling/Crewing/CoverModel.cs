using Google.OrTools.LinearSolver;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// Chooses one option for each of a few duties, so that their tasks are worked at the least cost. It is a set-covering
/// model, solved by column generation as in Potthoff, Huisman and Desaulniers (2010).
/// </summary>
/// <remarks>
/// The linear model's dual values are the prizes for which the <see cref="DutyFinder"/> looks for further options. The
/// options that the model takes most of are then fixed in turn, until it takes each whole or not at all.
/// </remarks>
internal sealed class CoverModel : IDisposable
{
    private const double Tolerance = 1e-3;
    private const int RoundsAtFirst = 35, RoundsAfterFixing = 3;
    private const double NearlyWhole = 0.7;

    /// <summary>Solving the linear model takes about as long as so many of the finder's steps, for each row.</summary>
    private const int StepsPerRow = 150;

    /// <summary>
    /// A task can at first be left open at this price, which doubles whenever the model settles for that. So each prize
    /// is no higher than it has to be. With the full price from the start, they would swing wildly for many rounds.
    /// </summary>
    private const double FirstPrice = 80;

    /// <summary>The same for a task that is open already, which is known to be hard to cover.</summary>
    private const double FirstPriceIfOpen = 2_500;

    private readonly Solver _solver = Solver.CreateSolver("GLOP");
    private readonly DutyFinder _finder;
    private readonly double[] _prizes;
    private readonly Dictionary<int, (Constraint Row, Variable Open, double Price)> _tasks = [];
    private readonly Dictionary<CrewMember, (Constraint Row, TaskOffers Offers)> _undecided = [];
    private readonly List<(DutyOption Option, Variable Share)> _columns = [];

    /// <param name="tasks">
    /// The number of each task that these duties must see to, the price of leaving it open, and whether it is now.
    /// </param>
    /// <param name="prizes">By the number of a task. All are 0, and are so again once the model is disposed of.</param>
    public CoverModel(
        DutyFinder finder, IEnumerable<TaskOffers> duties, IEnumerable<(int Number, double Price, bool IsOpen)> tasks,
        double[] prizes)
    {
        _finder = finder;
        _prizes = prizes;

        // Without preprocessing, each solve goes on from the one before.
        _solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_scaling:false");
        foreach (var offers in duties)
            _undecided[offers.Member] = (_solver.MakeConstraint(1, 1), offers);
        foreach (var (number, price, isOpen) in tasks)
        {
            var row = _solver.MakeConstraint(1, double.PositiveInfinity);
            var open = _solver.MakeNumVar(0, double.PositiveInfinity, "");
            row.SetCoefficient(open, 1);
            _solver.Objective().SetCoefficient(open, Math.Min(price, isOpen ? FirstPriceIfOpen : FirstPrice));
            _tasks[number] = (row, open, price);
        }
    }

    /// <summary>The work of the linear model, in the finder's steps.</summary>
    public long Steps { get; private set; }

    public void Add(DutyOption option)
    {
        var share = _solver.MakeNumVar(0, double.PositiveInfinity, "");
        _solver.Objective().SetCoefficient(share, option.Cost);
        _undecided[option.Member].Row.SetCoefficient(share, 1);
        foreach (int task in option.Tasks.Where(_tasks.ContainsKey))
            _tasks[task].Row.SetCoefficient(share, 1);
        _columns.Add((option, share));
    }

    /// <summary>What these options cost together, with the tasks that they leave open.</summary>
    public double CostOf(IReadOnlyCollection<DutyOption> options) => options.Sum(option => option.Cost)
        + _tasks.Keys.Except(options.SelectMany(option => option.Tasks)).Sum(task => _tasks[task].Price);

    /// <summary>An option for each duty, or null if none were found that cost less than this together.</summary>
    public List<DutyOption>? Below(double cost, CancellationToken stop)
    {
        List<DutyOption> chosen = [];
        for (int rounds = RoundsAtFirst; _undecided.Count > 0; rounds = RoundsAfterFixing)
        {
            if (!Generate(rounds, cost, stop))
                return null;
            var shares = _columns.Where(column => _undecided.ContainsKey(column.Option.Member))
                .Select(column => (column.Option, column.Share, Value: column.Share.SolutionValue()))
                .Where(column => column.Value > Tolerance).OrderByDescending(column => column.Value).ToList();

            // A duty that is taken whole stays free, since fixing another may change what is best for it.
            var split = shares.FindAll(column => column.Value < 1 - Tolerance);
            var nearlyWhole = split.TakeWhile((column, place) => place == 0 || column.Value > NearlyWhole);
            foreach (var (option, share, _) in split is [] ? shares : nearlyWhole)
            {
                share.SetLb(1);
                chosen.Add(option);
                _undecided.Remove(option.Member);
            }
        }

        return CostOf(chosen) < cost - Tolerance ? chosen : null;
    }

    public void Dispose()
    {
        foreach (int task in _tasks.Keys)
            _prizes[task] = 0;
        _solver.Dispose();
    }

    // This leaves the model solved. It returns false if that is not going to cost less than the bound.
    private bool Generate(int rounds, double bound, CancellationToken stop)
    {
        for (int round = 0; ; round++)
        {
            Steps += StepsPerRow * (_tasks.Count + _undecided.Count);
            if (_solver.Solve() != Solver.ResultStatus.OPTIMAL || stop.IsCancellationRequested)
                return false;
            double value = _solver.Objective().Value();
            var (found, gain) = round < rounds ? BetterOptions() : ([], 0);
            if (value - gain > bound - Tolerance)
                return false;
            if (!RaisePricesOfOpenTasks() && found is [])
                return true;
            found.ForEach(Add);
        }
    }

    // The gain is the most by which these options could lower the model's cost.
    private (List<DutyOption> Options, double Gain) BetterOptions()
    {
        foreach (var (number, task) in _tasks)
            _prizes[number] = task.Row.DualValue();
        List<DutyOption> found = [];
        double gain = 0;
        foreach (var (row, offers) in _undecided.Values)
        {
            double worth = row.DualValue();
            if (_finder.Cheapest(offers, _prizes, below: worth - Tolerance) is not { } option)
                continue;
            found.Add(option);
            gain += worth - (option.Cost - option.Tasks.Sum(task => _prizes[task]));
        }

        return (found, gain);
    }

    // This returns whether the model had left any task open at less than its full price.
    private bool RaisePricesOfOpenTasks()
    {
        var objective = _solver.Objective();
        var cheap = _tasks.Values.Where(task => task.Open.SolutionValue() > Tolerance)
            .Where(task => objective.GetCoefficient(task.Open) < task.Price).ToList();
        foreach (var (_, open, price) in cheap)
            objective.SetCoefficient(open, Math.Min(price, 2 * objective.GetCoefficient(open)));
        return cheap.Count > 0;
    }
}
