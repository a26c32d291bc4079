using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// Which cuts a plan can state of a train that calls at a station more than once. An entry for a turn or a shunt names
/// the train and the station, and takes the train's first free end or start there. So a cut that needs an entry must be
/// the first of its kind.
/// </summary>
internal static class Revisits
{
    /// <summary>Whether a plan can state the links of these rows.</summary>
    public static bool CanState(Instance instance, ReadOnlySpan<CallIndex> rows, Func<CallIndex, DraftCall> callAt)
    {
        foreach (var row in rows)
        {
            if (instance.Prepared.Calls[row].Revisited && !CanState(instance, row, callAt))
                return false;
        }

        return true;
    }

    /// <summary>The rows of the train's calls at the same station before this one.</summary>
    public static IEnumerable<CallIndex> EarlierVisits(Instance instance, CallIndex row)
    {
        for (var earlier = instance.Prepared.Timetable.FirstRow(instance.Rows[row].Train); earlier < row; earlier++)
        {
            if (instance.Rows[earlier].Station == instance.Rows[row].Station)
                yield return earlier;
        }
    }

    /// <summary>
    /// Whether the entry for the later of two ends, or of two starts, could be taken to mean the earlier.
    /// </summary>
    public static bool Clash(
        Instance instance, (CallIndex Row, Link Link) earlier, (CallIndex Row, Link Link) later, bool arrives)
    {
        // Where the scenario itself makes both cuts there is no choice, and their entries are listed in the order of
        // their times.
        bool unavoidable = IsForced(instance, earlier.Row, arrives) && IsForced(instance, later.Row, arrives);
        return NeedsEntry(instance, later) && !(unavoidable && NeedsEntry(instance, earlier));
    }

    private static bool CanState(Instance instance, CallIndex row, Func<CallIndex, DraftCall> callAt)
    {
        var call = callAt(row);
        if (!NeedsEntry(instance, (row, call.Link)))
            return true;
        foreach (var earlier in EarlierVisits(instance, row))
        {
            var other = callAt(earlier);
            bool alike = other.Arrives == call.Arrives && other.Departs == call.Departs;
            if (alike && Clash(instance, (earlier, other.Link), (row, call.Link), call.Arrives))
                return false;
        }

        return true;
    }

    private static bool IsForced(Instance instance, CallIndex row, bool arrives) => arrives
        ? instance.Rows[row].IsLast || instance.Facts[row].MustCancel
        : instance.Rows[row].IsFirst || instance.Facts[row.Previous].MustCancel;

    private static bool NeedsEntry(Instance instance, (CallIndex Row, Link Link) cut) =>
        cut.Link.Kind is LinkKind.Turn or LinkKind.Yard or LinkKind.Stable
            && cut.Link != instance.Prepared.Timetabled[cut.Row].Link;
}
