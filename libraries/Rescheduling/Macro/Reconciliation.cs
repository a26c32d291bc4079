using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Macro;

/// <summary>Brings a draft's cancellations and links into line with what has happened and what is committed.</summary>
internal static class Reconciliation
{
    public static Draft OfTimetable(Instance instance) => Of(instance, new Draft(instance.Prepared));

    /// <summary>
    /// The draft itself if nothing is amiss. Otherwise a best effort, which may still leave a call without its unit.
    /// </summary>
    public static Draft Of(Instance instance, Draft draft)
    {
        List<CallIndex> amiss = [];
        for (var row = CallIndex.First; row < instance.Rows.Length; row++)
        {
            var call = draft[row];
            bool plain = call.Link.Kind == LinkKind.Through
                && instance.Facts[row] is { MustCancel: false, Required.Kind: LinkKind.None };
            if (!plain && !instance.Allows(row, call))
                amiss.Add(row);
        }

        if (amiss.Count == 0)
            return draft;
        var circulation = new CirculationEdit(instance, row => draft[row]);
        amiss.ForEach(row => MendLeg(instance, circulation, row));
        amiss.ForEach(row => Loosen(instance, circulation, row));
        foreach (var row in amiss.Union(circulation.Changes.ToArray().Select(change => change.Row)))
            Rejoin(instance, circulation, row);
        circulation.Rematch(Shunting.Last);

        return circulation.ApplyTo(draft.Copy());
    }

    // A train that has run on into its cancelled stretch is taken to run all of it.
    private static void MendLeg(Instance instance, CirculationEdit circulation, CallIndex row)
    {
        if (instance.Facts[row].MustCancel)
            circulation.SetRunning(row, row.Next, runs: false);
        for (var leg = row; instance.Facts[row].MustRun && !instance.Rows[leg].IsLast && !circulation[leg].Departs;
            leg++)
        {
            if (!circulation.SetRunning(leg, leg.Next, runs: true))
                return;
        }
    }

    private static void Loosen(Instance instance, CirculationEdit circulation, CallIndex row)
    {
        if (circulation[row] is var call && call.Arrives != call.Departs && !instance.Allows(row, call))
            circulation.SetLink(row, Link.None);
    }

    private static void Rejoin(Instance instance, CirculationEdit circulation, CallIndex row)
    {
        var call = circulation[row];
        var required = instance.Facts[row].Required;
        var wanted = required.Kind != LinkKind.None ? required
            : call.Link.Kind == LinkKind.None ? instance.Prepared.UsualLink(row)
            : call.Link;
        if (call.Arrives == call.Departs || wanted == call.Link)
            return;
        var (from, to) = call.Arrives ? (row, wanted.Row) : (wanted.Row, row);
        if (wanted.Kind != LinkKind.Turn && wanted == required)
        {
            circulation.SetLink(row, wanted);
        }
        else if (wanted.Kind == LinkKind.Turn && circulation.CanJoin(from, to)
            && (wanted == required || circulation[wanted.Row].Link.Kind == LinkKind.None))
        {
            circulation.Join(from, to);
        }
    }
}
