using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>The type of unit of each train that nobody has given one, and the types that each section takes.</summary>
internal sealed class Stocks
{
    private const string Diesel = "diesel", Electric = "electric";

    private readonly Groundwork _groundwork;
    private readonly Dictionary<(int, int), Fact<bool>> _unwired = [];
    private readonly HashSet<string> _selfPowered = [];

    /// <param name="runs">With the unit links that are known, and before any is guessed.</param>
    public Stocks(Groundwork groundwork, List<Run> runs, Stocks? busiest)
    {
        _groundwork = groundwork;
        foreach (var (from, to) in groundwork.Lines.Sections)
        {
            if (groundwork.FactsOf(from, to).Electrified.Best is { Value: false } unwired)
                _unwired[Lines.Pair(from, to)] = unwired;
        }

        _selfPowered.UnionWith(busiest?._selfPowered ?? []);
        if (_unwired.Count > 0)
            runs.ForEach(FindDiesel);
        runs.ForEach(run => run.HasKnownStock = run.Stock is not null || _unwired.Count > 0);
        foreach (var run in runs.Where(run => run.Stock is null))
        {
            if (_unwired.Count > 0)
                run.Stock = new(TypeOf(run, Electric), Basis.Guessed, "It runs on no line that lacks wires.", 0.3);
            else if (groundwork.HasSeveralFleets)
                run.Stock = new(TypeOf(run, ""), Basis.Read, "Each agency has its own units for each mode.");
        }
    }

    /// <summary>The types that may be brought onto a section. Null leaves it to what the timetable shows.</summary>
    public Fact<IReadOnlyList<string>>? Of(int from, int to) =>
        _groundwork.FactsOf(from, to).Stocks.Best
        ?? (_unwired.TryGetValue(Lines.Pair(from, to), out var unwired)
            ? unwired.Implies<IReadOnlyList<string>>(
                [.. _selfPowered.Order(StringComparer.Ordinal)], $"It is not electrified. {unwired.Why}")
            : null);

    private string TypeOf(Run run, string traction)
    {
        string[] words =
            _groundwork.HasSeveralFleets ? [run.Trip.Route.Agency, run.Trip.Route.Mode, traction] : [traction];
        return string.Join(' ', words.Where(word => word != ""));
    }

    private void FindDiesel(Run run)
    {
        if (run.Halts.Find(halt => _unwired.ContainsKey(Lines.Pair(halt.Station, halt.GoesTo))) is not { } halt)
            return;
        string place = $"{_groundwork.NameOf(halt.Station)} – {_groundwork.NameOf(halt.GoesTo)}";
        var stock = run.Stock ??= _unwired[Lines.Pair(halt.Station, halt.GoesTo)]
            .Implies(TypeOf(run, Diesel), $"Its unit runs over {place}, which is not electrified.");
        _selfPowered.Add(stock.Value);

        // The unit is the same under the wires.
        for (var later = run.Next; later is { Stock: null }; later = later.Next)
            later.Stock = stock;
        for (var earlier = run.Previous; earlier is { Stock: null }; earlier = earlier.Previous)
            earlier.Stock = stock;
    }
}
