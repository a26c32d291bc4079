using System.Collections;
using System.ComponentModel;

namespace RailOps.Model;

/// <summary>What one duty may do: all that the rules allow, and all that it already does as planned.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DutyAllowance
{
    private readonly CrewRules _rules;
    private readonly BitArray _sections;
    private readonly HashSet<string?> _stocks;
    private readonly BitArray _breakStations;

    private DutyAllowance(PlannedWork own, Experience ofBase, BitArray breakStations, CrewRules rules, Network network)
    {
        _rules = rules;
        var given = rules.Knowledge.Where(knowledge => knowledge.Concerns(own.Duty)).ToList();
        _sections = new BitArray(own.Sections);
        if (given.Exists(knowledge => knowledge.Routes is not null))
            AddRoutes(given.SelectMany(knowledge => knowledge.Routes ?? []), network);
        else
            _sections.Or(ofBase.Sections);
        _stocks = given.Exists(knowledge => knowledge.Stocks is not null)
            ? [.. own.Stocks, .. given.SelectMany(knowledge => knowledge.Stocks ?? [])]
            : ofBase.Stocks;
        _breakStations = new BitArray(breakStations);
        own.Breaks.ForEach(pause => _breakStations[pause.Station] = true);

        var duty = own.Duty;
        LongestDuty = Math.Max(rules.LongestDuty, duty.End.Seconds - duty.Start.Seconds);
        LongestStretch = own.ShortestStretch(own.LastArrival) <= rules.LongestStretch
            ? rules.LongestStretch
            : own.ShortestStretch(duty.End.Seconds);
    }

    public int LongestDuty { get; }

    /// <summary>It is longer than the rule's for a duty that is planned without a proper break.</summary>
    public int LongestStretch { get; }

    public bool KnowsSection(SectionIndex section) => !_rules.NeedsRouteKnowledge || _sections[section];

    public bool KnowsStock(string? stock) => !_rules.NeedsStockKnowledge || _stocks.Contains(stock);

    public bool MayRestAt(StationIndex station) => _breakStations[station];

    internal static DutyAllowance[] Of(Railway railway, IReadOnlyList<Duty> duties, DutyStep[][] steps, CrewRules rules)
    {
        var network = railway.Network;
        PlannedWork[] planned = [.. duties.Zip(steps, (duty, own) => new PlannedWork(duty, own, railway, rules))];
        var byBase = planned.GroupBy(one => (one.Duty.Base, one.Duty.Role))
            .ToDictionary(alike => alike.Key, alike => Experience.Of([.. alike]));
        var breakStations = new BitArray(railway.Stations.Count);
        foreach (string station in (rules.BreakStations ?? []).Concat(duties.Select(duty => duty.Base)))
            breakStations[network.Find(station, "station")] = true;
        foreach (var pause in rules.BreakStations is null ? planned.SelectMany(one => one.Breaks) : [])
            breakStations[pause.Station] = true;
        return Array.ConvertAll(planned, own =>
            new DutyAllowance(own, byBase[(own.Duty.Base, own.Duty.Role)], breakStations, rules, network));
    }

    private void AddRoutes(IEnumerable<IReadOnlyList<string>> routes, Network network)
    {
        foreach (var (from, to) in routes.SelectMany(route => route.Zip(route.Skip(1))))
            _sections[network.SectionBetween(network.Find(from, "routes"), network.Find(to, "routes"))] = true;
    }

    /// <summary>All that some duties work between them.</summary>
    private sealed record Experience(BitArray Sections, HashSet<string?> Stocks)
    {
        public static Experience Of(PlannedWork[] duties) => new(
            duties.Aggregate(new BitArray(duties[0].Sections), (all, duty) => all.Or(duty.Sections)),
            [.. duties.SelectMany(duty => duty.Stocks)]);
    }
}
