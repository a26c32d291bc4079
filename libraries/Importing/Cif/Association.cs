namespace RailOps.Importing.Cif;

internal enum AssociationKind
{
    /// <summary>The record is a cancellation, or an overlay that leaves its kind blank.</summary>
    None,
    Next,
    Join,
    Divide,
}

/// <summary>An AA record: a train forms another, is joined by it, or has it divide off.</summary>
/// <param name="Main">The UID of the train that comes first, or that runs through. The dates are its dates.</param>
/// <param name="MainVisit">The suffix that tells the main train's visits to the location apart.</param>
/// <param name="DaysLater">How many days after the main train's date the other train's schedule runs.</param>
internal sealed record Association(
    string Main, string Other, string Tiploc, char MainVisit, AssociationKind Kind, int DaysLater, Validity Validity,
    int Line) : IPlanned
{
    private static readonly CifField MainUid = new("main train's UID", 4, 6);
    private static readonly CifField OtherUid = new("associated train's UID", 10, 6);
    private static readonly CifField From = new("first date", 16, 6);
    private static readonly CifField To = new("last date", 22, 6);
    private static readonly CifField Days = new("days", 28, 7);
    private static readonly CifField Category = new("category", 35, 2);
    private static readonly CifField DateIndicator = new("date indicator", 37, 1);
    private static readonly CifField Location = new("location", 38, 7);
    private static readonly CifField MainSuffix = new("main train's location suffix", 45, 1);

    /// <summary>What an overlay or a cancellation shares with the association that it replaces.</summary>
    public (string, string, string) Key => (Main, Other, Tiploc);

    public static Association Read(CifRecord record)
    {
        var validity = Validity.Read(record, From, To, Days);
        var kind = record[Category] switch
        {
            "" => AssociationKind.None,
            "NP" => AssociationKind.Next,
            "JJ" => AssociationKind.Join,
            "VV" => AssociationKind.Divide,
            _ => throw record.Expected(Category, "NP, JJ or VV"),
        };
        int daysLater = record.Letter(DateIndicator) switch
        {
            'S' or ' ' => 0,
            'N' => 1,
            'P' => -1,
            _ => throw record.Expected(DateIndicator, "S, N or P"),
        };
        return new(
            record.Required(MainUid), record.Required(OtherUid), record.Required(Location), record.Letter(MainSuffix),
            validity.Planning == Planning.Cancellation ? AssociationKind.None : kind, daysLater, validity, record.Line);
    }
}
