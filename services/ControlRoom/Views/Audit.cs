using System.Globalization;
using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.ControlRoom.Views;

/// <param name="Id">Give it as <c>before</c> for the lines that are older than this one.</param>
/// <param name="Time">On the railway's clock.</param>
internal sealed record AuditView(string Id, DateTimeOffset Time, string By, string Text, string Note);

/// <summary>
/// Reads the audit log backwards. A line's id is the number of its record and its place in that, such as 1204-0.
/// Neither changes as the log grows, so pages neither overlap nor leave gaps.
/// </summary>
internal sealed class Audit(IStateStore store)
{
    private const int Most = 20_000, Page = 200;

    public async Task<List<AuditView>> ReadAsync(
        Audience audience, DateTimeOffset? since, int? most, string? before = null)
    {
        ModelException.ThrowIfOutside(most ?? Page, 1, Most, "most");
        return await Lines(audience, since, before).Take(most ?? Page).ToListAsync();
    }

    /// <summary>Every line that the audience may read, newest first.</summary>
    public async IAsyncEnumerable<AuditView> Lines(Audience audience, DateTimeOffset? since, string? before = null)
    {
        var limit = before is null ? (Record: long.MaxValue, Line: 0) : PlaceOf(before);
        for (long last = Math.Min(limit.Record, await store.LastAsync(Logs.Audit)); last > 0; last -= Page)
        {
            var entries = await store.ReadAsync(Logs.Audit, Math.Max(1, last - Page + 1), (int)Math.Min(Page, last));
            var lines = entries.Where(entry => entry.Number <= last)
                .SelectMany(entry =>
                    LinesOf(entry, audience).Take(entry.Number == limit.Record ? limit.Line : int.MaxValue))
                .Reverse().ToList();
            foreach (var (line, namesDuty) in lines)
            {
                if (!(line.Time < since) && (audience.SeesDuties || !namesDuty))
                    yield return line;
            }

            // Older records have been trimmed, or are older than was asked for.
            if (entries is [] || entries[0].Number > last || (lines is [.., var oldest] && oldest.Line.Time < since))
                break;
        }
    }

    private static IEnumerable<(AuditView Line, bool NamesDuty)> LinesOf(LogEntry entry, Audience audience)
    {
        foreach (var (place, line) in Envelopes.Open<AuditRecord>(entry.Value).Record.Lines.Index())
        {
            string note = audience.SeesDuties && line.PrivateNote != "" ? line.PrivateNote : line.Note;
            var view = new AuditView(
                $"{entry.Number}-{place}", line.Time.ToDateTimeOffset(), line.Author, line.Text, note);
            yield return (view, line.NamesDuty);
        }
    }

    private static (long Record, int Line) PlaceOf(string id) =>
        id.Split('-') is [var first, var second]
        && long.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out long record)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int line)
            ? (record, line)
            : throw ProblemException.Invalid("before", "it must be the id of a line of the log, such as 1204-0");
}
