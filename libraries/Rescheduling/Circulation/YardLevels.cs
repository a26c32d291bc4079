using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// How many units each yard holds in each slot of time. Times are rounded to the safe side, since trains may yet be
/// delayed.
/// </summary>
internal sealed class YardLevels
{
    private const int SlotSeconds = 600;

    /// <summary>
    /// A unit that is fetched holds its place for so many slots more, since its train may leave late.
    /// </summary>
    private const int SlotsToLeave = 2;

    private readonly Instance _instance;
    private readonly Dictionary<(StationIndex Station, string Kind), Pool> _pools = [];

    public YardLevels(Instance instance, int minutes)
    {
        _instance = instance;
        Slots = 1 + (60 * minutes / SlotSeconds);
        var railway = instance.Prepared;
        foreach (var station in StationIndex.Range(0, railway.Railway.Stations.Count))
        {
            if (railway.Railway.Stations[station].Yard is not { } yard)
                continue;
            int[] room = new int[Slots];
            Array.Fill(room, yard.Capacity - railway.SparesAt(station));
            foreach (var row in railway.RowsAt[station].DistinctBy(row => railway.TrainOf(row).StockInYard))
            {
                var pool = new Pool(Pools.Count, station, railway.Stocks.OfRow(row), new int[Slots], room);
                Array.Fill(pool.Units, railway.SparesFor(row));
                _pools[(station, railway.TrainOf(row).StockInYard)] = pool;
                Pools.Add(pool);
            }
        }
    }

    public int Slots { get; }

    public List<Pool> Pools { get; } = [];

    /// <summary>The units of the row's stock at its station; null if that has no yard.</summary>
    public Pool? PoolOf(CallIndex row) =>
        _instance.Prepared.StationOf(row).Yard is null
            ? null
            : _pools[(_instance.Rows[row].Station, _instance.Prepared.TrainOf(row).StockInYard)];

    /// <summary>The first slot in which a unit that arrives then can be fetched again.</summary>
    public int SlotIn(CallIndex row, int arrival) =>
        _instance.Facts[row].ArrivalPast && _instance.Facts[row].Committed
            ? 0
            : SlotOf(arrival + _instance.YardStay(row) + SlotSeconds - 1);

    /// <summary>The slot from which the unit for a departure is taken.</summary>
    public int SlotOut(int departure) => SlotOf(departure - _instance.Policy.ShuntTime);

    /// <summary>Whether a unit that arrives then finds room until it could have left again.</summary>
    public bool Admits(CallIndex row, int arrival) =>
        HasRoom(PoolOf(row)!, SlotOf(arrival), SlotIn(row, arrival) + SlotsToLeave);

    /// <summary>Whether one more unit can stay from a slot into the next, and leave then.</summary>
    public bool Keeps(Pool pool, int slot) => HasRoom(pool, slot, slot + 1 + SlotsToLeave);

    /// <summary>The departures that are taken from a slot begin then.</summary>
    public int FirstDepartureOf(int slot) => _instance.Now + (slot * SlotSeconds) + _instance.Policy.ShuntTime;

    /// <summary>
    /// Adds a call's shunt or takes it away, and gives the change in the slots in which the yard is overfull or
    /// overdrawn.
    /// </summary>
    public int Change(CallIndex row, in DraftCall call, bool adds)
    {
        if (call.Link.Kind != LinkKind.Yard || PoolOf(row) is not { } pool)
            return 0;
        int gained = call.Arrives == adds ? 1 : -1;
        if (!call.Arrives)
        {
            int slot = SlotOut(call.Departure);
            return Shift(pool.Units, slot, gained)
                + Shift(pool.Room, _instance.Facts[row].Committed ? slot : slot + SlotsToLeave, -gained);
        }

        if (_instance.Facts[row].LeavesService)
            return Shift(pool.Room, SlotOf(call.Arrival), -gained);
        if (adds)
            pool.PutAway.Add(row);
        else
            pool.PutAway.Remove(row);
        return Shift(pool.Units, SlotIn(row, call.Arrival), gained) + Shift(pool.Room, SlotOf(call.Arrival), -gained);
    }

    private static int Shift(int[] levels, int from, int by)
    {
        int change = 0;
        for (int slot = from; slot < levels.Length; slot++)
        {
            change += Math.Max(0, -levels[slot] - by) - Math.Max(0, -levels[slot]);
            levels[slot] += by;
        }

        return change;
    }

    private bool HasRoom(Pool pool, int from, int until) =>
        !pool.Room.AsSpan(from..Math.Clamp(until, from, Slots)).ContainsAnyInRange(int.MinValue, 0);

    private int SlotOf(int time) => Math.Clamp((time - _instance.Now) / SlotSeconds, 0, Slots - 1);

    /// <summary>The units of one stock in one yard.</summary>
    /// <param name="Units">By slot.</param>
    /// <param name="Room">By slot. The stocks of a yard share it.</param>
    internal sealed record Pool(int Number, StationIndex Station, int Stock, int[] Units, int[] Room)
    {
        /// <summary>The rows whose units go in.</summary>
        public List<CallIndex> PutAway { get; } = [];
    }
}
