using System.Buffers;
using System.ComponentModel;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace RailOps.Formats;

/// <summary>Writes a table that a spreadsheet opens as it is meant, with no name taken for a formula.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CsvOutput
{
    // A spreadsheet set up for semicolons or tabs must not find a cell of its own inside a name either.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, IEnumerable<string?[]> records, bool forPrograms = false) =>
        OutputFile.Write(path, stream =>
            {
                // Without the byte-order mark, Excel misreads accents. With it, many programs misread the first
                // heading.
                using var text = new StreamWriter(
                    stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: !forPrograms), leaveOpen: true);
                using var csv = new CsvWriter(
                    text,
                    new CsvConfiguration(CultureInfo.InvariantCulture) { InjectionOptions = InjectionOptions.Escape });
                foreach (string?[] record in records)
                {
                    foreach (string? field in record)
                        csv.WriteField(field, field.AsSpan().ContainsAny(NeedQuotes));
                    csv.NextRecord();
                }
            });
}
