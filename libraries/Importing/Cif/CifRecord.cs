using System.Globalization;
using RailOps.Formats;

namespace RailOps.Importing.Cif;

/// <summary>Where a value stands in a record. Columns count from 1, as in the specification.</summary>
internal sealed record CifField(string Name, int Column, int Length);

/// <summary>One line of a CIF file. Editors cut off the spaces at its end, so whatever lies beyond is blank.</summary>
internal readonly struct CifRecord(string file, int line, string text)
{
    /// <summary>A year of two digits from this one on is of the twentieth century.</summary>
    private const int Pivot = 60;

    public int Line => line;

    /// <summary>The first two letters, which say what kind of record it is.</summary>
    public ReadOnlySpan<char> Kind => text.AsSpan(0, Math.Min(2, text.Length));

    public ReadOnlySpan<char> this[CifField field] => AsWritten(field).Trim();

    public ReadOnlySpan<char> AsWritten(CifField field)
    {
        var rest = text.AsSpan(Math.Min(field.Column - 1, text.Length));
        return rest[..Math.Min(field.Length, rest.Length)];
    }

    public string Text(CifField field) => this[field].ToString();

    public string Required(CifField field) => this[field].IsEmpty ? throw Expected(field, "a value") : Text(field);

    /// <summary>A field of one character, which is a space if it is blank.</summary>
    public char Letter(CifField field) => this[field] is [var letter] ? letter : ' ';

    /// <summary>Null unless the field is all digits.</summary>
    public int? Number(CifField field) => this[field].Length == field.Length ? Digits(this[field]) : null;

    public DateOnly Date(CifField field)
    {
        if (Number(field) is { } number)
        {
            int year = (number / 10_000) + (number / 10_000 < Pivot ? 2000 : 1900);
            int month = number / 100 % 100;
            int day = number % 100;
            if (month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month))
                return new DateOnly(year, month, day);
        }

        throw Expected(field, "a date as YYMMDD");
    }

    /// <summary>Seconds after midnight. An H after the minutes adds half a minute.</summary>
    public int Time(CifField field)
    {
        var written = this[field];
        bool hasHalf = written is [_, _, _, _, 'H'];
        return (hasHalf || written.Length == 4) && Digits(written[..4]) is { } clock && clock < 2400 && clock % 100 < 60
            ? (clock / 100 * 3600) + (clock % 100 * 60) + (hasHalf ? 30 : 0)
            : throw Expected(field, "a time such as 0715 or 0715H");
    }

    public InputException Expected(CifField field, string what)
    {
        string found = this[field].IsEmpty ? "it is blank" : $"it is {Names.Quote(Text(field))}";
        return new(file, line, field.Column, $"the {field.Name} must be {what}, but {found}");
    }

    public InputException Error(string cause) => new(file, line, cause);

    private static int? Digits(ReadOnlySpan<char> digits) =>
        int.TryParse(digits, NumberStyles.None, null, out int number) ? number : null;
}
