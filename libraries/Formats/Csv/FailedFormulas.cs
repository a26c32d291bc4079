using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace RailOps.Formats;

/// <summary>ExcelDataReader 3.6 gives a cell such as #REF! as empty. As text, it is refused wherever a number is read.</summary>
internal static partial class FailedFormulas
{
    /// <param name="workbook">A zip archive, in a stream that can grow.</param>
    public static void TurnToText(MemoryStream workbook)
    {
        Dictionary<string, string> changed = [];
        using (var zip = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true))
        {
            foreach (var sheet in zip.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal)))
            {
                using var content = sheet.Open();
                byte[] xml = new byte[sheet.Length];
                content.ReadExactly(xml);
                if (xml.AsSpan().IndexOf("t=\"e\""u8) >= 0)
                    changed[sheet.FullName] = ErrorType().Replace(Encoding.UTF8.GetString(xml), "$1\"str\"");
            }
        }

        if (changed.Count == 0)
            return;

        using var updated = new ZipArchive(workbook, ZipArchiveMode.Update, leaveOpen: true);
        foreach (var (name, xml) in changed)
        {
            updated.GetEntry(name)?.Delete();
            using var content = updated.CreateEntry(name, CompressionLevel.Fastest).Open();
            content.Write(Encoding.UTF8.GetBytes(xml));
        }
    }

    [GeneratedRegex(@"(<(?:\w+:)?c\b[^<>]*\st=)""e""")]
    private static partial Regex ErrorType();
}
