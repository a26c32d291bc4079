using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Numbers the types of rolling stock. Trains without one share the type with the empty name.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Stocks
{
    private readonly int[] _ofRow;

    public Stocks(PreparedRailway railway)
    {
        _ofRow = new int[railway.Rows.Length];
        Dictionary<string, int> numbers = [];
        for (var train = TrainIndex.First; train < railway.Railway.Trains.Count; train++)
        {
            string name = railway.Railway.Trains[train].Stock ?? "";
            numbers.TryAdd(name, numbers.Count);
            _ofRow.AsSpan(railway.Timetable.RangeOf(train))
                .Fill(numbers[name]);
        }

        Count = numbers.Count;
    }

    public int Count { get; }

    public int OfRow(CallIndex row) => _ofRow[row];
}
