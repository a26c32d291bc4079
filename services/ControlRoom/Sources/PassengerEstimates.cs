using RailOps.ControlRoom.Inputs;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Passengers;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Sources;

/// <summary>
/// Sends the passengers through a plan, on one core, by the demand of the settings or else by an estimate.
/// </summary>
internal sealed class PassengerEstimates
{
    private readonly RecentCache<OperatingDay, Demand> _demands = new(1);
    private readonly Document? _table;
    private readonly int _busSeats;

    /// <exception cref="SettingException">The file cannot be read.</exception>
    public PassengerEstimates(RoomSettings settings)
    {
        _busSeats = settings.BusSeats;
        try
        {
            _table = settings.Demand is null ? null : InputFile.Read(settings.Demand);
        }
        catch (InputException error)
        {
            throw new SettingException("Room:Demand", error.Message);
        }
    }

    /// <exception cref="ProblemException">The table of demand does not fit the railway.</exception>
    public async Task<PassengerFigures> OfAsync(OperatingDay operating, Day day, CancellationToken stop = default)
    {
        var demand = await DemandAsync(operating);
        return PassengerFigures.Of(new Assignment(day.Railway, day.Scenario, demand) { Cores = 1 }.Of(day, stop), day);
    }

    /// <summary>
    /// Gives null where the table of demand does not fit, for a report or a comparison that is of use without its
    /// passengers.
    /// </summary>
    public async Task<PassengerFigures?> IfPossibleAsync(
        OperatingDay operating, Day day, CancellationToken stop = default)
    {
        try
        {
            return await OfAsync(operating, day, stop);
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    /// <summary>
    /// A plan's buses with the seats for their passengers. It is null without a table of demand that fits.
    /// </summary>
    public async Task<List<BusRoute>?> BusesAsync(OperatingDay operating, Day day, CancellationToken stop = default)
    {
        if (_table is null || Buses.CalledFor(day) is [])
            return null;
        try
        {
            return new BusSizing(await DemandAsync(operating), _busSeats) { Cores = 1 }.For(day, stop);
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    private Task<Demand> DemandAsync(OperatingDay operating) =>
        _demands.GetAsync(operating, () => Task.FromResult(DemandOn(operating)));

    // While trains of the day before are out, times count from that day's start.
    private Demand DemandOn(OperatingDay day)
    {
        try
        {
            int shift = (int)(day.Timetable.StartOf(day.Date) - day.Origin).TotalSeconds;
            return _table is { } table ? DemandFile.Read(table, day.Railway, shift) : Gravity.Of(day.Railway);
        }
        catch (InputException error)
        {
            throw ProblemException.Unavailable($"Room:Demand: {error.Message}");
        }
    }
}
