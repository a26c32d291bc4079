using ExcelDataReader;

namespace RailOps.Formats;

/// <summary>What a spreadsheet shows, and saves, in a cell whose formula has failed.</summary>
internal static class FailedFormulas
{
    private static readonly HashSet<string> Texts =
    [
        "#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#GETTING_DATA", "#SPILL!", "#CALC!",
        "#ERROR!",
    ];

    public static bool IsOne(string cell) => cell.StartsWith('#') && Texts.Contains(cell);

    public static string TextOf(CellError error) => error switch
    {
        CellError.NULL => "#NULL!",
        CellError.DIV0 => "#DIV/0!",
        CellError.VALUE => "#VALUE!",
        CellError.REF => "#REF!",
        CellError.NAME => "#NAME?",
        CellError.NUM => "#NUM!",
        CellError.NA => "#N/A",
        _ => "#ERROR!",
    };
}
