using System.ComponentModel;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace RailOps.Formats;

/// <summary>
/// The sheets of an Excel file, each read as a <see cref="Table"/>. A formula counts as its stored value.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Workbook
{
    private const int MostColumns = 256;

    private readonly string _path;
    private readonly Dictionary<string, byte[]> _sheets = [];

    /// <param name="wanted">Given each sheet's name in capitals.</param>
    /// <exception cref="InputException">It is no workbook, or too large.</exception>
    public Workbook(string path, Func<string, bool> wanted)
        : this(InputFile.Read(path), wanted)
    {
    }

    /// <inheritdoc cref="Workbook(string, Func{string, bool})"/>
    public Workbook(Document file, Func<string, bool> wanted)
    {
        string path = _path = file.Name;
        using var bytes = new MemoryStream();
        bytes.Write(file.Bytes.Span);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes.GetBuffer() is [(byte)'P', ..])
                RefuseBomb(bytes);
            bytes.Position = 0;
            using var reader = ExcelReaderFactory.CreateReader(bytes);
            do
            {
                string name = Table.Heading(reader.Name).ToUpperInvariant();
                if (wanted(name) && !_sheets.TryAdd(name, TextOf(reader)))
                    throw new InputException(path, $"there are two sheets {name}");
            }
            while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library has no one exception for a damaged file.
            throw new InputException(path, "it is not an Excel workbook, or is damaged or locked by a password", error);
        }
    }

    public IEnumerable<string> Sheets => _sheets.Keys;

    public static bool IsNamedAsOne(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM" or ".XLSB" or ".XLS";

    /// <exception cref="InputException">There is no such sheet, or it lacks a column.</exception>
    public Table Open(string sheet, params string[] required) => _sheets.TryGetValue(sheet, out byte[]? text)
        ? new($"{_path}, sheet {sheet}", new MemoryStream(text), required)
        : throw new InputException(_path, $"there is no sheet {sheet}");

    /// <summary>Errors do not give this sheet's name, which is the user's own and may be a person's.</summary>
    /// <exception cref="InputException">It lacks a column.</exception>
    internal Table OpenFirst(string[] required) =>
        new($"{_path}, first sheet", new MemoryStream(_sheets.Values.First()), required);

    private void RefuseBomb(MemoryStream bytes)
    {
        using var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        if (zip.Entries.Sum(entry => (double)entry.Length) > InputFile.MaxBytes)
            throw TooLarge();
    }

    // Each row becomes one line, so that error messages name the row.
    private byte[] TextOf(IExcelDataReader sheet)
    {
        var text = new StringBuilder();
        while (sheet.Read())
        {
            for (int column = 0; column < Math.Min(sheet.FieldCount, MostColumns); column++)
            {
                string cell = sheet.GetCellError(column) is { } error
                    ? FailedFormulas.TextOf(error)
                    : Convert.ToString(sheet.GetValue(column), CultureInfo.InvariantCulture) ?? "";
                text.Append(column == 0 ? "\"" : ",\"").Append(cell.ReplaceLineEndings(" ").Replace("\"", "\"\""))
                    .Append('"');
            }

            if (text.Append('\n').Length > InputFile.MaxBytes)
                throw TooLarge();
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private InputException TooLarge() =>
        new(_path, $"unpacked, it holds more than {InputFile.MaxBytes >> 20} MB, the most that is read");
}
