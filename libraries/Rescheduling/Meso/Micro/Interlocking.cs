using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;
using static RailOps.Rescheduling.Problem.PreparedSignalling;

namespace RailOps.Rescheduling.Micro;

/// <summary>
/// Routes and blocking times, as attached activities on the legs and stays of a layout. A mode's tag is one more than
/// its route's place in the station's list. The label is the same, or 0 for the usual route, as a draft has it.
/// </summary>
/// <param name="layout">
/// Lists and changes the platforms of a stay, along with those of the portions coupled to it.
/// </param>
internal sealed class Interlocking(Instance instance, EventGraph graph, Stays stays, IChoices layout)
{
    private const int Keep = -1;

    private readonly PreparedRailway _railway = instance.Prepared;
    private readonly Signalling _signalling = instance.Prepared.Railway.Network.Signalling;
    private readonly LegClaimsCache _passages = new(instance, graph.Occupancy);
    private readonly long _change = Prices.OfChange(instance);
    private readonly ReusableList<Mode> _platforms = new();

    /// <summary>The call's route in and its route out.</summary>
    public (int In, int Out) RoutesAt(CallIndex row) =>
        (instance.Rows[row].IsFirst ? 0 : LabelOf(row.Previous, In), LabelOf(row, Out));

    /// <summary>Gives a call these routes where they fit. The legs and stays around it must be laid.</summary>
    public bool Lay(CallIndex row, in DraftCall call) =>
        (instance.Rows[row].IsFirst || LayLeg(row.Previous, Keep, call.RouteIn)) && LayLeg(row, call.RouteOut, Keep)
            && LayStay(row);

    /// <summary>Brings the routes up to date after a leg has changed its track or a stay its platform.</summary>
    public bool Follow(int host)
    {
        ref readonly var activity = ref graph.ActivityAt(host);
        return Ids.IsLeg(host)
            ? LayLeg(Events.RowOf(host), Keep, Keep)
            : (activity.From < 0 || LayLeg(Events.RowOf(activity.From).Previous, Keep, Keep))
                && (activity.To < 0 || LayLeg(Events.RowOf(activity.To), Keep, Keep)) && LayStay(Events.RowOf(host));
    }

    /// <summary>A way in or out may lead to any platform that the stay can have.</summary>
    public void ListModes(int attached, ReusableList<Mode> modes)
    {
        modes.Count = 0;
        var leg = Events.RowOf(graph.HostOf(attached));
        var part = attached - graph.AttachedTo(graph.HostOf(attached)).First;
        var row = part == In ? leg.Next : leg;
        int stay = Ids.IsLeg(graph.HostOf(attached)) && part != Waiting ? StayAt(leg, part) : -1;
        if (stay < 0 || graph.ActivityAt(attached).Mode.Tag == 0 || IsSettled(row, part))
        {
            modes.Add(graph.ActivityAt(attached).Mode);
            return;
        }

        var held = graph.ActivityAt(stay).Mode;
        layout.ListModes(stay, _platforms);
        foreach (var platform in _platforms.Items)
        {
            bool same = Stays.PlatformOf(platform) == Stays.PlatformOf(held);
            if (Stays.Skips(platform) != Stays.Skips(held))
                continue;
            var routes = Candidates(leg, part, Stays.PlatformOf(platform));
            foreach (var route in routes)
            {
                var passage = _passages.Of(
                    leg,
                    part == Out ? route : RouteOf(leg, Out),
                    TrackOf(leg),
                    part == In ? route : RouteOf(leg, In));
                int detour = same ? 0 : (int)Math.Clamp(platform.Cost - held.Cost, _change, int.MaxValue);
                modes.Add(
                    ModeOf(row, part, part == In ? passage.In : passage.Out, route, routes) with { Detour = detour });
            }
        }
    }

    public bool Take(int attached, in Mode mode)
    {
        var leg = Events.RowOf(graph.HostOf(attached));
        var part = attached - graph.AttachedTo(graph.HostOf(attached)).First;
        var row = part == In ? leg.Next : leg;
        int stay = StayAt(leg, part);
        int platform = Array.IndexOf(
            _railway.Labels[instance.Rows[row].Station], _railway.StationOf(row).Routes[mode.Tag - 1].Platform);
        var held = graph.ActivityAt(stay).Mode;
        if (platform != Stays.PlatformOf(held) && !layout.Take(stay, stays.At(Events.RowOf(stay), platform)))
            return false;

        var (routeOut, routeIn) = part == Out ? (mode.Tag, Keep) : (Keep, mode.Tag);
        bool isLaid = LayLeg(leg, routeOut, routeIn);
        foreach (int portion in graph.TiedTo(Events.Departure(leg)))
            isLaid = isLaid && LayLeg(Events.RowOf(portion), routeOut, routeIn);
        return isLaid;
    }

    private int AttachedPart(CallIndex leg, int part) =>
        graph.AttachedTo(Ids.Leg(leg)) is var (first, end) && first < end ? first + part : -1;

    private int LabelOf(CallIndex leg, int part) =>
        AttachedPart(leg, part) is >= 0 and int attached ? graph.ActivityAt(attached).Label : 0;

    private StationRoute? RouteOf(CallIndex leg, int part) =>
        graph.ActivityAt(AttachedPart(leg, part)).Mode.Tag is > 0 and int tag
            ? _railway.StationOf(part == In ? leg.Next : leg).Routes[tag - 1]
            : null;

    private int TrackOf(CallIndex leg) => graph.ActivityAt(Ids.Leg(leg)).Mode.Tag;

    private int StayAt(CallIndex leg, int part) =>
        part == In ? graph.Following(Ids.Leg(leg)) : graph.Preceding(Ids.Leg(leg));

    private bool IsSettled(CallIndex row, int part) =>
        (part == In ? instance.Facts[row].ArrivalPast : instance.Facts[row].DeparturePast)
        || !instance.Pins.MayTouch(instance.Rows[row].Train);

    private int Announced(CallIndex row, int part) =>
        part == In ? instance.StartingPlan[row].RouteIn : instance.StartingPlan[row].RouteOut;

    private StationRoute[] Candidates(CallIndex leg, int part, int platform, int? track = null)
    {
        var (row, kind) = part == In ? (leg.Next, EventKind.Arrival) : (leg, EventKind.Departure);
        return _railway.StationOf(row).Routes.Count == 0
            ? []
            : _signalling.RoutesAt(
                instance.Rows, row, kind, _railway.Labels[instance.Rows[row].Station][platform], track ?? TrackOf(leg));
    }

    private Mode ModeOf(CallIndex row, int part, int resource, StationRoute? route, StationRoute[] candidates)
    {
        int tag = route is null ? 0 : _railway.Signalling!.TagOf(route);
        int label = route == candidates.FirstOrDefault() ? 0 : tag;
        return new Mode(resource, 0, 0, tag, label == Announced(row, part) ? 0 : _change);
    }

    private LegClaims Planned(CallIndex leg) => _passages.Of(
        leg,
        Candidates(leg, Out, _railway.Calls[leg].Platform, instance.Rows[leg].Track).FirstOrDefault(),
        instance.Rows[leg].Track,
        Candidates(leg, In, _railway.Calls[leg.Next].Platform, instance.Rows[leg].Track).FirstOrDefault());

    private bool LayLeg(CallIndex leg, int wantedOut, int wantedIn)
    {
        if (AttachedPart(leg, Out) is not (>= 0 and int first))
            return true;
        var host = graph.ActivityAt(Ids.Leg(leg));
        var departure = Events.Departure(leg);
        var arrival = Events.Arrival(leg.Next);
        if (!host.Exists)
        {
            return Put(first + Out, Activity.Absent) && Put(first + Waiting, Activity.Absent)
                && Put(first + In, Activity.Absent);
        }

        var (leaving, waysOut) = Choose(leg, Out, wantedOut);
        var (entering, waysIn) = Choose(leg.Next, In, wantedIn);
        var passage = _passages.Of(leg, leaving, TrackOf(leg), entering);
        var planned = _railway.TrainOf(leg).IsUnfitted ? null : Planned(leg);
        var common = Activity.Absent with { Owner = host.Owner, Begun = host.Begun, Ended = host.Ended };
        var waiting = common with
        {
            From = departure,
            To = arrival,
            PlannedStart = host.PlannedStart,
            PlannedEnd = host.PlannedEnd,
        };
        Put(first + Out, End(
            leg, Out, departure, ModeOf(leg, Out, passage.Out, leaving, waysOut), waysOut, planned?.Out));
        Put(first + In, End(
            leg.Next, In, arrival, ModeOf(leg.Next, In, passage.In, entering, waysIn), waysIn, planned?.In));
        Put(first + Waiting, passage.Waiting < 0
            ? Activity.Absent
            : waiting with { Mode = new(passage.Waiting, 0, 0, 0, 0), PlannedResource = planned?.Waiting ?? -1 });

        // The leg's own least time nearly always covers that of its track sections.
        graph.Unconstrain(departure, arrival);
        return (host.Ended || passage.Seconds <= instance.Facts[leg].MinRun
            || graph.Constrain(departure, arrival, passage.Seconds))
            && LayStay(leg.Next, passage.PlatformLead);

        (StationRoute? Route, StationRoute[] Among) Choose(CallIndex row, int part, int wanted)
        {
            var routes = Candidates(leg, part, Stays.PlatformOf(graph.ActivityAt(StayAt(leg, part)).Mode));
            int label = IsSettled(row, part) ? Announced(row, part) : wanted == Keep ? LabelOf(leg, part) : wanted;
            var named = label > 0 ? _railway.StationOf(row).Routes[label - 1] : null;
            return (Array.IndexOf(routes, named) >= 0 ? named : routes.FirstOrDefault(), routes);
        }

        Activity End(CallIndex row, int part, int at, Mode mode, StationRoute[] routes, int? usual) =>
            mode.Resource < 0
                ? Activity.Absent
                : common with
                {
                    From = at,
                    Mode = mode,
                    Label = routes is [] || mode.Tag == _railway.Signalling!.TagOf(routes[0]) ? 0 : mode.Tag,
                    Begun = part == In ? host.Ended : host.Begun,
                    Flexible =
                        routes is not [] && !IsSettled(row, part)
                            && (routes.Length > 1 || graph.ActivityAt(StayAt(leg, part)).Flexible),
                    PlannedResource = usual ?? -1,
                    PlannedStart = part == In ? host.PlannedEnd : host.PlannedStart,
                    PlannedEnd = part == In ? host.PlannedEnd : host.PlannedStart,
                };
    }

    // A stay that begins with an arrival is laid with that leg, which knows how early the platform is needed.
    private bool LayStay(CallIndex row, int? lead = null)
    {
        var (attached, end) = graph.AttachedTo(Ids.Stay(row));
        var stay = graph.ActivityAt(Ids.Stay(row));
        if (attached == end || (stay.From >= 0 && lead is null))
            return true;
        if (stay.Mode.Resource < 0)
            return Put(attached, Activity.Absent);
        var station = instance.Rows[row].Station;
        int usualLead = stay.From < 0 ? instance.Policy.ReactionTime : Planned(row.Previous).PlatformLead;
        int resource = _passages.OfPlatform(station, Stays.PlatformOf(stay.Mode), lead ?? instance.Policy.ReactionTime);
        return Put(attached, stay with
        {
            Mode = new Mode(resource, stay.Mode.Duration, 0, 0, 0),
            PlannedResource = stay.PlannedResource < 0
                ? -1
                : _passages.OfPlatform(station, _railway.Calls[row].Platform, usualLead),
            Cost = 0,
            Flexible = false,
            Restricted = false,
        });
    }

    // Setting an activity would lift its orders, so one that has not changed is left alone.
    private bool Put(int attached, in Activity wanted) => graph.ActivityAt(attached) is var now
        && ((now.From, now.To, now.Mode, now.Label, now.PlannedResource, now.Flexible)
            == (wanted.From, wanted.To, wanted.Mode, wanted.Label, wanted.PlannedResource, wanted.Flexible)
            || graph.SetActivity(attached, wanted));
}
