using System.Globalization;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Loop;

/// <summary>
/// A disruption of 2023, with its real day, hour, cause and length, to be put on a line of our choosing.
/// </summary>
internal sealed record RealCase(string Id, DateTime Start, int Minutes, string Cause)
{
    public const string Folder = $"{Bench.Shared}/data/disruptions";

    /// <summary>As in the forecast's own measure.</summary>
    private const int LongestMinutes = 480;

    public ServiceTime From => ServiceTime.At(Start.Hour, Start.Minute);

    public ServiceTime Until => From + (60 * Minutes);

    /// <summary>At random, of those that begin from 07:00 to 15:00, so that trains run until they end.</summary>
    public static List<RealCase> Draw(int count)
    {
        string path = $"{Folder}/disruptions-2023.csv.gz";
        using var table = new Table(path, File.OpenRead(path), "rdt_id");
        var start = table.Column("start_time");
        var length = table.Column("duration_minutes");
        var cause = table.Column("cause_en");
        var all = new List<RealCase>();
        var random = new Random(2023);
        while (table.Next())
        {
            if (DateTime.Parse(table[start], CultureInfo.InvariantCulture) is { Hour: >= 7 and < 15 } began
                && table.Number(length) is >= 1 and var minutes)
            {
                all.Add(
                    new(table[table.Column("rdt_id")], began, Math.Min(LongestMinutes, (int)minutes), table[cause]));
            }
        }

        return [.. all.OrderBy(_ => random.Next()).Take(count)];
    }
}
