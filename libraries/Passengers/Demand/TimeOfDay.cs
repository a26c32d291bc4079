using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>How the passengers of a flow are spread over the day: evenly within each of some equal periods.</summary>
public sealed class TimeOfDay
{
    private readonly int _start;
    private readonly int _period;
    private readonly double[] _shares;

    private TimeOfDay(int start, int period, double[] weights)
    {
        double all = weights.Sum();
        _start = start;
        _period = period;
        _shares = Array.ConvertAll(weights, weight => all > 0 ? weight / all : 0);
    }

    public static TimeOfDay Evenly(int start, int end) => new(start, end - start, [1]);

    /// <summary>Spreads demand over the hours in the same way as the timetable's departures.</summary>
    public static TimeOfDay AsTrainsRun(Railway railway)
    {
        var hours = railway.Timetable.Rows
            .Where(row => row is { IsLast: false, IsOptional: false, Call.Passes: false }
                && !railway.Trains[row.Train].IsUnlisted)
            .CountBy(row => row.Departure / 3600)
            .ToDictionary();
        return new(
            0,
            3600,
            [
                .. Enumerable.Range(0, hours.Keys.DefaultIfEmpty().Max() + 1)
                    .Select(hour => (double)hours.GetValueOrDefault(hour)),
            ]);
    }

    /// <summary>The share that sets out between two times, and when on average.</summary>
    public (double Share, double Mean) Between(int from, int until)
    {
        double share = 0;
        double moment = 0;
        for (int index = Math.Max(0, (from - _start) / _period);
            index < _shares.Length && _start + (index * _period) < until; index++)
        {
            int begins = Math.Max(from, _start + (index * _period));
            int ends = Math.Min(until, _start + ((index + 1) * _period));
            double part = _shares[index] * Math.Max(0, ends - begins) / _period;
            share = share + part;
            moment = moment + (part * (begins + ends) / 2);
        }

        return (share, share > 0 ? moment / share : from);
    }
}
