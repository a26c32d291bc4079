using RailOps.Importing;
using RailOps.Synthetic;
using RailOps.Tests.Formats;

namespace RailOps.Tests.Importing;

/// <summary>A CIF file that a test writes record by record. 3 June 2030 is a Monday.</summary>
internal sealed class TinyCif : IDisposable
{
    private readonly StringWriter _text = new();

    public TinyCif() => Writer = new CifWriter(_text);

    public static string Sample => Places.InRepository("samples/cif");

    public CifWriter Writer { get; }

    public Scratch Files { get; } = new();

    public string Text => _text.ToString();

    /// <summary>Each call as its station and its times. A train passes those in brackets.</summary>
    public static string[] Calls(Railway railway, string train) =>
    [
        .. railway.FindTrain(train)!.Calls.Select(call =>
        {
            ServiceTime?[] both = [call.Arrival, call.Departure];
            string times = string.Join('-', both.OfType<ServiceTime>().Distinct());
            return call.Passes ? $"({call.Station} {times})" : $"{call.Station} {times}";
        }),
    ];

    public static string[] Ids(Railway railway) => [.. railway.Trains.Select(train => train.Id).Order()];

    public static Railway Import(string path, string date, ImportOptions? options = null) =>
        TimetableImport.Open(path, options ?? new()).Require(DateOnly.Parse(date, null)).Railway;

    public TinyCif Run(string uid, params string[] calls) => Run(new CifTrain(uid, "2A00"), calls);

    public TinyCif Run(string uid, CifDates dates, params string[] calls) =>
        Run(new CifTrain(uid, "2A00") { Dates = dates }, calls);

    public TinyCif Run(CifTrain train, params string[] calls)
    {
        Writer.Schedule(train, calls);
        return this;
    }

    public string Save() => Files.Save(Text, "tiny.cif");

    public Railway On(string date = "2030-06-03", ImportOptions? options = null) => Import(Save(), date, options);

    public void Dispose()
    {
        _text.Dispose();
        Files.Dispose();
    }
}
