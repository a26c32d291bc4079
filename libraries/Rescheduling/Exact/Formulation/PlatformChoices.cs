using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// A call that is used takes one platform that it can reach and leave, and a turn keeps to one platform.
/// </summary>
internal static class PlatformChoices
{
    public static void Add(DayModel model)
    {
        foreach (var call in model.Free)
            Choose(model, call);

        foreach (var call in model.Free)
        {
            foreach (var (link, taken) in call.Ends.Where(end => end.Value.Kind == LinkKind.Turn))
                Join(model, call, model[link.Row], taken);
            foreach (var (link, taken) in call.Starts.Where(start =>
                start.Value.Kind == LinkKind.Turn && !model.IsFree(start.Value.Row)))
            {
                Join(model, model[link.Row], call, taken);
            }
        }
    }

    private static void Choose(DayModel model, CallTerms call)
    {
        var reachable = model.Instance.Facts[call.Row].ArrivalPlatforms;
        var leavable = model.Instance.Facts[call.Row].DeparturePlatforms;
        bool mayEnd = call.Ends.Count > 0;
        bool mayStart = call.Starts.Count > 0;
        List<int> platforms = [];
        foreach (int platform in
            (reachable & leavable) | (mayEnd ? reachable : default) | (mayStart ? leavable : default))
        {
            platforms.Add(platform);
        }

        var used = !mayStart ? call.Arrives : !mayEnd ? call.Departs : model.Formula.Any(call.Arrives, call.Departs);
        call.Platforms = model.Formula.Choose(platforms, call.Before.Platform, used);
        foreach (var (platform, taken) in call.Platforms)
        {
            model.Formula.Clause(!taken, !call.Arrives, Literal.Of(reachable.Contains(platform)));
            model.Formula.Clause(!taken, !call.Departs, Literal.Of(leavable.Contains(platform)));
        }
    }

    private static void Join(DayModel model, CallTerms from, CallTerms to, Literal turns)
    {
        if (model.Instance.IsSplit(from.Row, to.Row))
            return;
        foreach (var (platform, taken) in from.Platforms)
            model.Formula.Clause(!turns, !taken, to.Platforms.Takes(platform));
        foreach (var (platform, taken) in to.Platforms)
            model.Formula.Clause(!turns, !taken, from.Platforms.Takes(platform));
    }
}
