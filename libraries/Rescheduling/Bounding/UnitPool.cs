using RailOps.Model;

namespace RailOps.Rescheduling.Bounding;

/// <summary>
/// The units of one stock at one station. In a valid plan, no more starts ask for a unit up to any time than ends have
/// offered one by then, and no more ends ask to be taken from any time on than starts offer to. Each such balance that
/// fails gets a price.
/// </summary>
/// <param name="rows">The calls that can end or start here.</param>
/// <param name="firstStep">By how much a new price moves at first.</param>
internal sealed class UnitPool(CallIndex[] rows, double firstStep)
{
    /// <summary>Later than any plan can run.</summary>
    public const int Never = int.MaxValue - 1;

    private const double Faster = 1.3, Slower = 0.6;

    private readonly List<UnitTransfer> _handovers = [];

    public CallIndex[] Rows { get; } = rows;

    public List<Balance> Balances { get; } = [];

    public double PriceOf(in UnitTransfer handover)
    {
        double price = handover.Cost;
        foreach (var balance in Balances)
            price += balance.Price * balance.Shortfall(handover);
        return price;
    }

    /// <summary>Raises the prices of the balances that fail, and lowers those of balances with room to spare.</summary>
    /// <returns>Changed prices apply to handovers up to the first time, and from the second on.</returns>
    public (int Until, int From) Adjust(UnitTransfer?[] chosen)
    {
        _handovers.Clear();
        foreach (var row in Rows)
        {
            if (chosen[row] is { } handover && (handover.Asks || handover.Offers))
                _handovers.Add(handover);
        }

        _handovers.Sort((one, other) =>
            one.Time != other.Time ? one.Time.CompareTo(other.Time) : other.IsEnd.CompareTo(one.IsEnd));
        WatchShortages();
        WatchSurpluses();

        int until = int.MinValue;
        int from = int.MaxValue;
        foreach (var balance in Balances)
        {
            int shortfall = 0;
            foreach (var handover in _handovers)
                shortfall += balance.Shortfall(handover);
            if (balance.Move(Math.Sign(shortfall)))
            {
                (until, from) = balance.OfStarts
                    ? (Math.Max(until, balance.Time), from)
                    : (until, Math.Min(from, balance.Time));
            }
        }

        Balances.RemoveAll(balance => balance.IsIdle);
        return (until, from);
    }

    // A start can dodge a balance by leaving later, so the one to price is the last moment before the next unit is
    // ready.
    private void WatchShortages()
    {
        int units = 0;
        bool falling = false;
        foreach (var handover in _handovers)
        {
            if (handover is { IsEnd: true, Offers: true })
            {
                if (units++ < 0 && falling)
                    Watch(ofStarts: true, handover.Time - 1);
                falling = false;
            }
            else if (handover is { IsEnd: false, Asks: true })
            {
                units = units - 1;
                falling = true;
            }
        }

        if (units < 0)
            Watch(ofStarts: true, Never);
    }

    private void WatchSurpluses()
    {
        int takers = 0;
        int fewest = 0;
        int time = 0;
        for (int i = _handovers.Count - 1; i >= 0; i--)
        {
            takers += _handovers[i] switch
            {
                { IsEnd: true, Asks: true } => -1,
                { IsEnd: false, Offers: true } => 1,
                _ => 0,
            };
            if (takers < fewest)
            {
                fewest = takers;
                time = _handovers[i].Time;
            }
        }

        if (fewest < 0)
            Watch(ofStarts: false, time);
    }

    private void Watch(bool ofStarts, int time)
    {
        if (!Balances.Exists(balance => balance.OfStarts == ofStarts && balance.Time == time))
            Balances.Add(new Balance(ofStarts, time, firstStep));
    }

    /// <summary>
    /// Either the starts up to a time against the ends that serve them, or the ends from a time on against the starts.
    /// </summary>
    internal sealed class Balance(bool ofStarts, int time, double step)
    {
        private const int Patience = 5;

        private int _lastDirection;
        private int _roundsUnpriced;

        public bool OfStarts { get; } = ofStarts;

        public int Time { get; } = time;

        public double Price { get; private set; }

        public bool IsIdle => _roundsUnpriced > Patience;

        public int Shortfall(in UnitTransfer handover) =>
            (OfStarts ? handover.Time > Time : handover.Time < Time) ? 0
            : handover.IsEnd != OfStarts ? (handover.Asks ? 1 : 0)
            : (handover.Offers ? -1 : 0);

        /// <summary>
        /// Each price has its own step, which grows while it keeps moving one way and shrinks when it turns back.
        /// </summary>
        public bool Move(int direction)
        {
            _roundsUnpriced = Price == 0 && direction <= 0 ? _roundsUnpriced + 1 : 0;
            if (direction == 0 || (direction < 0 && Price == 0))
                return false;
            step *= direction == _lastDirection ? Faster : Slower;
            Price = Math.Max(0, Price + (direction * step));
            _lastDirection = direction;
            return true;
        }
    }
}
