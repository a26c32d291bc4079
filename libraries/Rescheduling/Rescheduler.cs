using RailOps.Model;
using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling;

/// <summary>Finds plans for one railway. Make it once and ask it again and again, from any number of threads.</summary>
public sealed class Rescheduler(Railway railway)
{
    private readonly PreparedRailway _railway = new(railway);

    internal PreparedRailway Prepared => _railway;

    /// <param name="stop">Ends the search early, with the best plan so far.</param>
    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public Outcome Solve(Request request, CancellationToken stop = default)
    {
        using var budget = new Budget(request, _railway.Rows.Length, stop);
        var inquiry = new Inquiry(new Instance(_railway, request), budget);
        if (inquiry.Instance.Pins.Contradicted.Count > 0)
            return inquiry.Conclude();
        if (request.Method == Method.Auto)
            new AutoSearch(inquiry).Run();
        else
            Peers.Run(inquiry);
        return inquiry.Conclude();
    }
}
