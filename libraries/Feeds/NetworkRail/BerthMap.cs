using System.Globalization;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Feeds.NetworkRail;

public enum StepKind
{
    /// <summary>A step from one berth to the next. Either may be left open.</summary>
    Step,
    ClearOut,
    Interpose,

    /// <summary>
    /// Two steps from one berth to another by way of a third, timed at the first step or at the second.
    /// </summary>
    TwoSteps,
}

/// <param name="Place">A station's id, code or name, or a STANOX.</param>
/// <param name="Offset">Seconds from the step to the event.</param>
public sealed record BerthEvent(
    string Place, EventKind Kind, string Platform, int Track, int Offset, bool AtFirstStep = false);

/// <summary>Which berth steps are arrivals and departures.</summary>
public sealed class BerthMap
{
    public static readonly string[] Columns = ["area", "from", "to", "station", "event", "platform", "track", "offset"];

    private const int LongestOffset = 600;

    private readonly Dictionary<(string Area, StepKind Kind, string From, string To), List<BerthEvent>> _events = [];

    public bool HasTwoSteps { get; private set; }

    public List<BerthEvent>? this[string area, StepKind kind, string from, string to] =>
        _events.GetValueOrDefault((area, kind, from, to));

    /// <summary>A berth or an area as the map has it. Spreadsheets drop the leading zeros of a number.</summary>
    public static string Plain(string name) =>
        name.Length > 1 && name[0] == '0' && !name.AsSpan().ContainsAnyExceptInRange('0', '9')
            ? name.TrimStart('0').PadLeft(1, '0')
            : name.ToUpperInvariant();

    /// <exception cref="InputException">It cannot be read.</exception>
    public void AddSmart(string path) => JsonItems.Rows(path, "BERTHDATA", row =>
        {
            var type = row.Text("STEPTYPE").ToUpperInvariant();
            var from = row.Text("FROMBERTH");
            var to = row.Text("TOBERTH");
            var offset = row.Text("BERTHOFFSET");
            var (kind, leaves, enters) = type switch
            {
                "B" => (StepKind.Step, from, to),
                "F" => (StepKind.Step, from, ""),
                "T" => (StepKind.Step, "", to),
                "C" => (StepKind.ClearOut, from, ""),
                "I" => (StepKind.Interpose, "", to),
                "D" or "E" => (StepKind.TwoSteps, from, to),
                _ => throw new BadMessageException($"STEPTYPE must be B, F, T, C, I, D or E, not {Names.Quote(type)}"),
            };
            var happens = row.Text("EVENT").ToUpperInvariant() switch
            {
                "A" or "C" => EventKind.Arrival,
                "B" or "D" => EventKind.Departure,
                var other => throw new BadMessageException($"EVENT must be A, B, C or D, not {Names.Quote(other)}"),
            };
            int seconds =
                offset == "" ? 0
                : int.TryParse(offset, CultureInfo.InvariantCulture, out int signed) ? signed
                : throw new BadMessageException($"BERTHOFFSET must be whole seconds, not {Names.Quote(offset)}");
            return Add(
                row.Text("TD"),
                kind,
                leaves,
                enters,
                new(row.Text("STANOX"), happens, row.Text("PLATFORM"), 0, seconds, type == "D"));
        });

    /// <exception cref="InputException">It cannot be read.</exception>
    public void AddCsv(string path)
    {
        using var table =
            new Table(path, new MemoryStream(InputFile.Read(path).Bytes.ToArray()), "station", "from", "to", "event");
        if (table.IsEmpty)
            throw new InputException(path, "the file is empty");
        int[] at = Array.ConvertAll(Columns, table.Column);
        while (table.Next())
        {
            var from = table[at[1]];
            var to = table[at[2]];
            var offset = table.WholeNumber(at[7]) ?? 0;
            if (from == "" && to == "")
                throw table.Error("give the berth that the step is from, or the one that it is to, or both");
            if (offset is < -LongestOffset or > LongestOffset)
                throw table.Expected(at[7], $"seconds, from -{LongestOffset} to {LongestOffset}");
            EventKind[] kinds = table[at[4]].ToLowerInvariant() switch
            {
                "arrival" or "arrive" or "arr" => [EventKind.Arrival],
                "departure" or "depart" or "dep" => [EventKind.Departure],
                "pass" => [EventKind.Arrival, EventKind.Departure],
                _ => throw table.Expected(at[4], "arrival, departure or pass"),
            };
            foreach (var kind in kinds)
            {
                Add(
                    table[at[0]],
                    StepKind.Step,
                    from,
                    to,
                    new(table.Text(at[3]), kind, table[at[5]], table.WholeNumber(at[6]) ?? 0, offset));
            }
        }
    }

    private BerthEvent Add(string area, StepKind kind, string from, string to, BerthEvent happens)
    {
        var key = (Plain(area), kind, Plain(from), Plain(to));
        _events.TryAdd(key, []);
        _events[key].Add(happens);
        HasTwoSteps |= kind == StepKind.TwoSteps;
        return happens;
    }
}
