using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>Where trains can probably turn, and why.</summary>
internal sealed class TurningPlaces
{
    /// <summary>A railway has points at least this often, in kilometres.</summary>
    private const double Spacing = 20;

    private readonly Dictionary<int, Fact<bool>> _places = [];
    private readonly Dictionary<int, (int Stops, int All)> _calls;

    /// <param name="hasLoop">Whether a station has more platforms than its line has tracks.</param>
    public TurningPlaces(
        Groundwork groundwork, List<Run> runs, HashSet<int> termini, Tracks tracks, Func<int, bool> hasLoop)
    {
        var lines = groundwork.Lines;
        _calls = runs.SelectMany(run => run.Halts).GroupBy(halt => halt.Station).ToDictionary(
            station => station.Key, station => (station.Count(halt => !halt.Passes), station.Count()));
        foreach (int terminus in termini)
            _places[terminus] = AtEndOfTrips;
        foreach (int station in _calls.Keys)
        {
            var neighbours = lines.Neighbours(station);
            if (neighbours.Count != 2)
                Guess(station, neighbours.Count == 1 ? "The line ends there." : "Lines meet there.", 0.1);
            else if (neighbours.Count(next => tracks.Count(station, next) == 1) == 1)
                Guess(station, "A single line begins there.", 0.3);
            else if (hasLoop(station))
                Guess(station, "Trains meet or overtake there.", 0.3);
            else if (Stopping(station) >= 0.9 && neighbours.All(next => Stopping(next) <= 0.75))
                Guess(station, "The expresses stop there.", 0.4);
        }

        FillGaps(lines);
    }

    public static Fact<bool> AtEndOfTrips { get; } = new(true, Basis.Read, "Trips start or end there.");

    public Fact<bool> this[int station] => _places.GetValueOrDefault(station)
        ?? new(false, Basis.Guessed, "It is on a plain line, and nothing shows that it has points.", 0.3);

    private void Guess(int station, string why, double doubt) =>
        _places.TryAdd(station, new(true, Basis.Guessed, why, doubt));

    private double Stopping(int station) =>
        _calls.TryGetValue(station, out var seen) ? (double)seen.Stops / seen.All : 0;

    private void FillGaps(Lines lines)
    {
        var gap = new List<int>();
        double length = 0.0;
        foreach (var (from, to) in lines.Sections)
        {
            if (gap is not [.., var last] || last != from || _places.ContainsKey(from))
            {
                gap = [];
                length = 0;
            }

            length += lines.Length(from, to);
            if (length > Spacing && gap.Count > 0)
            {
                int busiest = gap[(gap.Count / 2)..].MaxBy(station => _calls.GetValueOrDefault(station).Stops);
                Guess(busiest, $"It is the busiest station of {Spacing} km without another place to turn.", 0.7);
                gap = gap[gap.IndexOf(busiest)..];
                length = gap.Zip([.. gap.Skip(1), to], lines.Length).Sum();
                gap.RemoveAt(0);
            }

            gap.Add(to);
        }
    }
}
