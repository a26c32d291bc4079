using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Numbers the types of rolling stock. Trains without one share the type with the empty name.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Stocks
{
    private readonly List<string> _names = [];
    private readonly int[] _ofRow;

    public Stocks(PreparedRailway railway)
    {
        _ofRow = new int[railway.Rows.Length];
        Dictionary<string, int> numbers = [];
        for (var train = TrainIndex.First; train < railway.Railway.Trains.Count; train++)
        {
            string name = railway.Railway.Trains[train].Stock ?? "";
            if (numbers.TryAdd(name, _names.Count))
                _names.Add(name);
            _ofRow.AsSpan(railway.Timetable.RangeOf(train))
                .Fill(numbers[name]);
        }
    }

    public int Count => _names.Count;

    public int OfRow(CallIndex row) => _ofRow[row];

    public string NameOf(int stock) => _names[stock];
}
