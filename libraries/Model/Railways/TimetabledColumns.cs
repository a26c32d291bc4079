namespace RailOps.Model;

/// <summary>
/// The day without a plan, as one array for each thing that a plan can change. Every plan is laid over a copy of these,
/// which is many times quicker to make than reading each row and its call.
/// </summary>
internal sealed class TimetabledColumns(TimetableRow[] rows)
{
    public int[] Arrival { get; } = Array.ConvertAll(rows, row => row.Usual.Arrival);

    public int[] Departure { get; } = Array.ConvertAll(rows, row => row.Usual.Departure);

    public string?[] Platform { get; } = Array.ConvertAll(rows, row => row.Call.Platform);

    public int[] Track { get; } = Array.ConvertAll(rows, row => row.Track);

    public int?[] MinRun { get; } = Array.ConvertAll(rows, row => row.Call.MinRun);
}
