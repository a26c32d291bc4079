using System.ComponentModel;

namespace RailOps.Model;

/// <summary>What people call trains. Each name fits one train only, so whatever they read they can also type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TrainNames
{
    private const int Day = 24 * 3600;

    /// <summary>
    /// A name for each train: its number if no other has that; or else its number with the time at which it starts; or
    /// else its id.
    /// </summary>
    public static string[] Of(IReadOnlyList<Train> trains)
    {
        var trainsCalled = trains.SelectMany(SpellingsOf)
            .CountBy(spelling => spelling, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. trains.Select(train => CandidatesFor(train).FirstOrDefault(name => trainsCalled[name] == 1, train.Id)),
        ];
    }

    /// <summary>All that a person may type for the train. Other trains may answer to some of it too.</summary>
    public static IEnumerable<string> SpellingsOf(Train train)
    {
        var ofDuplicates = train.Duplicates.SelectMany(copy => (string?[])[copy.Id, copy.Name])
            .Select(text => Dated(text, train));
        return CandidatesFor(train).Append(train.Id).Concat(ofDuplicates.OfType<string>())
            .Distinct(StringComparer.OrdinalIgnoreCase);
    }

    private static string[] CandidatesFor(Train train)
    {
        if (Dated(train.Name, train) is not { } number)
            return [];
        int starts = (train.Calls[0].Departure?.Seconds ?? 0) - train.Shift;
        return [number, FormattableString.Invariant($"{number} ({starts % Day / 3600:00}:{starts / 60 % 60:00})")];
    }

    private static string? Dated(string? text, Train train)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;
        return train.EarlierDate is null ? text.Trim() : $"{text.Trim()}@{train.EarlierDate}";
    }
}
