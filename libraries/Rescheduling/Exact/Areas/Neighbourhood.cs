using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>
/// Grows a small area at random from a costly call, along the trains that have most to do with those already in it.
/// </summary>
internal static class Neighbourhood
{
    private const int LongestTurn = 2700;

    /// <summary>How much later than in the draft an event may be.</summary>
    private static readonly int[] Slacks = [180, 300, 600, 900];

    public static Area Of(Instance instance, Draft draft, Random random, int size)
    {
        var selection = new Selection(instance, draft);
        List<Contact> costly = [.. draft.ChangedRows()
            .Where(row => !instance.Facts[row].DeparturePast)
            .Select(row => new Contact(row, Math.Sqrt(DraftCost.Of(instance, draft, row))))
            .Where(call => call.Weight > 0)];
        if (costly.Count > 0)
            selection.Add(Draw(costly, random));
        while (selection.Size < size && selection.Candidates.Count > 0)
            selection.Add(Draw(selection.Candidates, random));
        return selection.ToArea(Slacks[random.Next(Slacks.Length)], LongestTurn, cutAnywhere: random.Next(3) == 0);
    }

    private static CallIndex Draw(IReadOnlyCollection<Contact> contacts, Random random)
    {
        double left = random.NextDouble() * contacts.Sum(contact => contact.Weight);
        return contacts.FirstOrDefault(contact => (left -= contact.Weight) < 0, contacts.First()).Row;
    }
}
