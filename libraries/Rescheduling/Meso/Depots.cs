using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Prices the units that end the day where the timetable leaves none. Only an unusual row can gain or lose one.
/// </summary>
internal sealed class Depots(Instance instance, Layout layout)
{
    private readonly Dictionary<(StationIndex Station, string? Stock), int> _gained = [];

    public long Price()
    {
        _gained.Clear();
        foreach (var row in layout.Unusual.Members)
        {
            var usual = instance.Prepared.Timetabled[row];
            var place = (instance.Rows[row].Station, instance.Prepared.TrainOf(row).Stock);
            int units =
                Kept(!instance.Rows[row].IsFirst && layout.Legs.Runs(row.Previous), layout.Legs.Runs(row))
                    - Kept(usual.Arrives, usual.Departs);
            if (units != 0)
                _gained[place] = _gained.GetValueOrDefault(place) + units;
        }

        return Prices.Of(instance.Policy.WrongDepot) * _gained.Values.Sum(units => Math.Max(0, units));
    }

    private static int Kept(bool arrives, bool departs) => arrives == departs ? 0 : arrives ? 1 : -1;
}
