namespace RailOps.Importing.Inference;

/// <summary>What a day's trains show of the tracks of one section.</summary>
/// <param name="up">The legs in one direction, in the order in which they leave.</param>
/// <param name="down">Those in the other.</param>
internal sealed class SectionTraffic(List<Leg> up, List<Leg> down)
{
    /// <summary>
    /// Published times are in whole minutes, so trains that seem this much in each other's way need not be.
    /// </summary>
    private const int Rounding = 60;

    /// <summary>A passing time may be out by this share of the time from the nearest one that is published.</summary>
    private const double Uneven = 0.2;

    /// <summary>A single line takes no more trains in one direction than so many within so many seconds.</summary>
    private const int BusiestSingle = 4, AboutAnHour = 3000;

    /// <summary>
    /// The share of trains that must run side by side for it to be more than an error in their times, on a busy line
    /// and on a quiet one, and the least number of them.
    /// </summary>
    private const double Regularly = 0.05, Mostly = 0.25, Often = 3;

    private (int Clear, int Close)? _meetings;

    public int Trains => up.Count + down.Count;

    public double RunningTime => up.Concat(down).Select(leg => leg.Arrives - leg.Leaves).DefaultIfEmpty().Average();

    /// <summary>The median seconds from one train to the next in the same direction.</summary>
    public int Interval =>
        up.Zip(up.Skip(1), (one, next) => next.Leaves - one.Leaves).Order().ElementAtOrDefault((up.Count - 1) / 2);

    public bool IsQuiet { get; } = IsSparse(up) && IsSparse(down);

    public bool HasTrainsSideBySide => Math.Max(SideBySide(up), SideBySide(down)) >= Math.Max(
        Often, (IsQuiet ? Mostly : Regularly) * Math.Max(up.Count, down.Count));

    /// <summary>How often opposing trains surely meet between its ends.</summary>
    public int Meetings => (_meetings ??= CountMeetings()).Clear;

    /// <summary>Whether trains meet on it, surely or so close to an end that it may be at the station.</summary>
    public bool IsMeetingPlace => Meetings > 0 || _meetings!.Value.Close > 1;

    /// <summary>Whether its trains name one and the same track at each end, whichever way they run.</summary>
    public bool HasOneNamedTrack =>
        up.Exists(leg => leg.From.NamedTrack != "")
        && IsOneTrack(up.Select(leg => leg.From), down.Select(leg => leg.To))
        && IsOneTrack(up.Select(leg => leg.To), down.Select(leg => leg.From));

    private static bool IsOneTrack(IEnumerable<Halt> oneWay, IEnumerable<Halt> otherWay) =>
        NamedTracks(oneWay) is [var only] && NamedTracks(otherWay) is [var same] && only == same;

    private static List<string> NamedTracks(IEnumerable<Halt> halts) =>
        [.. halts.Select(halt => halt.NamedTrack).Where(track => track != "").Distinct()];

    private static bool IsSparse(List<Leg> legs) =>
        legs.Zip(legs.Skip(BusiestSingle)).All(pair => pair.Second.Leaves - pair.First.Leaves >= AboutAnHour);

    private static int SideBySide(List<Leg> legs)
    {
        int count = 0;
        for (int next = 1; next < legs.Count; next++)
            count += legs[next - 1].AheadOf(legs[next]) < Rounding ? 1 : 0;
        return count;
    }

    // The result says whether the one surely arrives after the other has set out from there.
    private static bool IsStillOut(Leg one, Leg other) =>
        one.Arrives - other.Leaves > Rounding + (Uneven * (one.To.Interpolated + other.From.Interpolated));

    private (int Clear, int Close) CountMeetings()
    {
        int clear = 0;
        int close = 0;
        int first = 0;
        foreach (var one in up)
        {
            while (first < down.Count && down[first].Arrives <= one.Leaves)
                first++;
            for (int other = first; other < down.Count && down[other].Leaves < one.Arrives; other++)
            {
                if (IsStillOut(one, down[other]) && IsStillOut(down[other], one))
                    clear++;
                else if (down[other].Arrives > one.Leaves)
                    close++;
            }
        }

        return (clear, close);
    }
}
