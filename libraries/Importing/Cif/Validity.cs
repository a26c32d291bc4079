namespace RailOps.Importing.Cif;

/// <summary>The kinds of plan, by their STP indicator. On a date that several cover, the last of them holds.</summary>
internal enum Planning
{
    Permanent,
    Overlay,
    ShortTerm,
    Cancellation,
}

/// <summary>A schedule or an association, of which a file may have several versions for one date.</summary>
internal interface IPlanned
{
    Validity Validity { get; }
}

/// <summary>The dates that a schedule or an association is for.</summary>
/// <param name="Days">A bit for each <see cref="DayOfWeek"/>.</param>
internal readonly record struct Validity(DateOnly From, DateOnly To, int Days, Planning Planning)
{
    private const int WithoutEnd = 999_999;

    private static readonly CifField Transaction = new("transaction type", 3, 1);
    private static readonly CifField Indicator = new("STP indicator", 80, 1);

    /// <summary>Orders versions so that each outranks those before it.</summary>
    public (Planning, DateOnly) Rank => (Planning, From);

    public static bool IsDeletion(CifRecord record) => record.Letter(Transaction) switch
    {
        'N' or 'R' => false,
        'D' => true,
        _ => throw record.Expected(Transaction, "N, R or D"),
    };

    public static bool IsNew(CifRecord record) => record.Letter(Transaction) == 'N';

    /// <summary>A record that deletes another gives only its first date and its kind of plan.</summary>
    public static Validity Read(CifRecord record, CifField from, CifField to, CifField days)
    {
        var first = record.Date(from);
        var planning = record.Letter(Indicator) switch
        {
            'P' => Planning.Permanent,
            'O' => Planning.Overlay,
            'N' => Planning.ShortTerm,
            'C' => Planning.Cancellation,
            _ => throw record.Expected(Indicator, "P, O, N or C"),
        };
        if (IsDeletion(record))
            return new(first, first, 0, planning);
        var last = record.Number(to) == WithoutEnd ? DateOnly.MaxValue : record.Date(to);
        return new(first, last, DaysOf(record, days), planning);
    }

    /// <summary>The version that holds on a date, which may be a cancellation. Null if none covers the date.</summary>
    public static T? InForce<T>(List<T> versions, DateOnly date)
        where T : class, IPlanned
    {
        T? best = null;
        foreach (var version in versions)
        {
            var validity = version.Validity;
            if (validity.Covers(date) && (best is null || validity.Rank.CompareTo(best.Validity.Rank) >= 0))
                best = version;
        }

        return best;
    }

    public bool Covers(DateOnly date) => date >= From && date <= To && (Days & (1 << (int)date.DayOfWeek)) != 0;

    private static int DaysOf(CifRecord record, CifField field)
    {
        var flags = record[field];
        if (flags.Length != 7 || flags.ContainsAnyExcept('0', '1'))
            throw record.Expected(field, "seven times 0 or 1");
        int days = 0;
        for (int afterMonday = 0; afterMonday < 7; afterMonday++)
            days |= (flags[afterMonday] - '0') << ((afterMonday + 1) % 7);
        return days;
    }
}
