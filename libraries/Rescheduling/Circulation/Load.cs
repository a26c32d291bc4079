namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// How many trains want some platforms or tracks in each minute, against how many fit. An overload weighs by how long a
/// train would have to wait there: little among trains that run through, more beside a unit that stands, and most in
/// the middle of a long stay.
/// </summary>
internal sealed class Load
{
    // A minute's counts are the bytes of one number: all trains, those that stand, those that are well or deep into
    // their stay, and those that never leave.
    private const ulong Running = 0x1, Standing = 0x101, WellIn = 0x10101, DeepIn = 0x1010101, ForGood = 0x101010101;
    private const int WellInMinutes = 6, DeepInMinutes = 20;
    private const double RunningWeight = 0.4, WellInWeight = 2.5, DeepInWeight = 12, ForGoodWeight = 1000;

    /// <summary>
    /// Beside a unit that never leaves, trains have no spare platform to recover on for the rest of the day.
    /// </summary>
    private const double BesideStabledWeight = 10;

    /// <summary>No byte may overflow into the next. An overload as large as this is hopeless anyway.</summary>
    private const int MostRoom = 128;

    private readonly ulong[] _counts;
    private readonly byte[] _room;

    public Load(int minutes, int room)
    {
        _counts = new ulong[minutes];
        _room = new byte[minutes];
        Array.Fill(_room, (byte)Math.Min(room, MostRoom));
    }

    /// <summary>Takes away the room for one train.</summary>
    public void Close(MinuteRange period)
    {
        for (int minute = First(period); minute < Last(period); minute++)
            _room[minute] = (byte)Math.Max(0, _room[minute] - 1);
    }

    /// <summary>Adds a train or takes it away, and gives the change in weighted minutes of overload.</summary>
    public double Change(MinuteRange period, bool adds)
    {
        double change = 0;
        for (int minute = First(period), last = Last(period); minute < last; minute++)
        {
            ulong before = _counts[minute];
            ulong after = adds ? before + CountsOf(period, minute) : before - CountsOf(period, minute);
            _counts[minute] = after;
            if ((byte)(adds ? after : before) > _room[minute])
                change += Overload(after, _room[minute]) - Overload(before, _room[minute]);
        }

        return change;
    }

    /// <summary>
    /// The weighted minutes of overload that a train would add, once two others have been taken away.
    /// </summary>
    /// <param name="enough">It need not count beyond this.</param>
    public double Extra(MinuteRange period, MinuteRange gone, MinuteRange alsoGone, double enough)
    {
        double extra = 0;
        for (int minute = First(period), last = Last(period); minute < last && extra < enough; minute++)
        {
            ulong others = _counts[minute];
            if ((byte)others < _room[minute])
                continue;
            others -= (gone.Contains(minute) ? CountsOf(gone, minute) : 0)
                + (alsoGone.Contains(minute) ? CountsOf(alsoGone, minute) : 0);
            extra += Overload(others + CountsOf(period, minute), _room[minute]) - Overload(others, _room[minute]);
        }

        return extra;
    }

    private static ulong CountsOf(MinuteRange period, int minute)
    {
        if (!period.Stands)
            return Running;
        if (period.Until == MinuteRange.Forever)
            return ForGood;
        int depth = Math.Min(minute - period.From, period.Until - 1 - minute);
        return depth >= DeepInMinutes ? DeepIn : depth >= WellInMinutes ? WellIn : Standing;
    }

    private static double Overload(ulong counts, int room)
    {
        int excess = (byte)counts - room;
        return excess <= 0 ? 0
            : (byte)(counts >> 32) >= Math.Max(1, room) ? excess * ForGoodWeight
            : (byte)(counts >> 24) >= room ? excess * DeepInWeight
            : (byte)(counts >> 16) >= room ? excess * WellInWeight
            : (byte)(counts >> 32) > 0 ? excess * BesideStabledWeight
            : (byte)(counts >> 8) > 0 ? excess
            : excess * RunningWeight;
    }

    private static int First(MinuteRange period) => Math.Max(0, period.From);

    private int Last(MinuteRange period) => Math.Min(_counts.Length, period.Until);
}

/// <summary>The minutes for which a train needs room, counted from now.</summary>
/// <param name="Stands">It does not merely run through, so whoever comes behind it has to wait.</param>
internal readonly record struct MinuteRange(int From, int Until, bool Stands)
{
    public const int Forever = int.MaxValue;

    public bool Contains(int minute) => minute >= From && minute < Until;
}
