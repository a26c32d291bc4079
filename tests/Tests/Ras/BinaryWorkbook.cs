using System.Text;

namespace RailOps.Tests.Ras;

/// <summary>Writes the records of an .xls file (BIFF8), which ClosedXML cannot.</summary>
internal static class BinaryWorkbook
{
    private const ushort Begin = 0x809, End = 0x0A, SheetName = 0x85, Label = 0x204, BooleanOrError = 0x205,
        Formula = 0x06;
    private const byte ReferenceError = 0x17;

    /// <summary>One sheet, with a heading in A1 and #REF! in A2: as a formula's result, or as a pasted value.</summary>
    public static byte[] WithFailedCell(string sheet, string heading, bool withFormula)
    {
        byte[] cellA1 = [0, 0, 0, 0, 0, 0];
        byte[] cellA2 = [1, 0, 0, 0, 0, 0];
        byte[] failedResult = [2, 0, ReferenceError, 0, 0, 0, 0xFF, 0xFF];
        byte[] flags = new byte[6];
        byte[] expression = [2, 0, 0x1C, ReferenceError];
        return
        [
            .. Globals(sheet, sheetOffset: Globals(sheet, 0).Length),
            .. Opening(kind: 0x10),
            .. Record(Label, [.. cellA1, (byte)heading.Length, 0, 0, .. Encoding.ASCII.GetBytes(heading)]),
            .. withFormula
                ? Record(Formula, [.. cellA2, .. failedResult, .. flags, .. expression])
                : Record(BooleanOrError, [.. cellA2, ReferenceError, 1]),
            .. Record(End, []),
        ];
    }

    private static byte[] Globals(string sheet, int sheetOffset) =>
    [
        .. Opening(kind: 0x05),
        .. Record(
            SheetName,
            [.. BitConverter.GetBytes(sheetOffset), 0, 0, (byte)sheet.Length, 0, .. Encoding.ASCII.GetBytes(sheet)]),
        .. Record(End, []),
    ];

    private static byte[] Opening(byte kind) => Record(Begin, [0, 6, kind, 0, .. new byte[12]]);

    private static byte[] Record(ushort type, byte[] body) =>
        [.. BitConverter.GetBytes(type), .. BitConverter.GetBytes((ushort)body.Length), .. body];
}
