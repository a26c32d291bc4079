using RailOps.Formats;

namespace RailOps.Importing.Cif;

/// <summary>
/// Which schedules to import. With no operators it is all, and with no categories all that run on rails.
/// </summary>
internal sealed class ScheduleFilter
{
    private static readonly string[] OnRails = [Schedule.Passenger, Schedule.Metro, Schedule.Empty, Schedule.Freight];

    private readonly string _path;
    private readonly HashSet<string> _operators;
    private readonly HashSet<string> _categories;

    /// <exception cref="InputException">There is no such category.</exception>
    public ScheduleFilter(string path, IEnumerable<string> operators, IEnumerable<string> categories)
    {
        _path = path;
        _operators = new(operators.SelectMany(CommaList.Split), StringComparer.OrdinalIgnoreCase);
        string[] typed = [.. categories.SelectMany(CommaList.Split)];
        _categories = new(typed is [] ? OnRails : typed, StringComparer.OrdinalIgnoreCase);
        if (_categories.Except(OnRails, _categories.Comparer).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                path, $"{Names.Quote(unknown)} is no type of train in CIF; give one of {string.Join(", ", OnRails)}");
        }
    }

    public bool Takes(Schedule schedule) =>
        _categories.Contains(schedule.Category) && (_operators.Count == 0 || _operators.Contains(schedule.Operator));

    /// <exception cref="InputException">An operator that was asked for has none of these schedules.</exception>
    public void RequireOperatorsIn(IEnumerable<Schedule> schedules)
    {
        var known = schedules.Select(schedule => schedule.Operator).Except([""]).Order(StringComparer.Ordinal).ToList();
        if (_operators.Except(known, _operators.Comparer).FirstOrDefault() is { } unknown)
        {
            string codes = Names.Shorten(string.Join(", ", known), length: 400);
            throw new InputException(_path, $"there is no operator {Names.Quote(unknown)}; its codes are {codes}");
        }
    }
}
