namespace RailOps.Formats;

/// <summary>Opens a table that is in memory, whether it was saved as CSV or as an Excel workbook.</summary>
internal static class Spreadsheet
{
    /// <param name="sheet">In capitals. The first sheet is read if a workbook has none of this name.</param>
    public static Table Open(Document file, string sheet, params string[] required)
    {
        if (!Workbook.IsNamedAsOne(file.Name) && !file.Bytes.Span.StartsWith("PK\u0003\u0004"u8))
            return OpenText(file, required);
        var book = new Workbook(file, wanted: _ => true);
        return book.Sheets.Contains(sheet) ? book.Open(sheet, required) : book.OpenFirst(required);
    }

    public static Table OpenText(Document file, params string[] required) => new(
        file.Name, new MemoryStream(InputFile.Unpacked(file).ToArray()), file.Encoding ?? TextEncoding.Utf8, required);
}
