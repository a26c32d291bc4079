using RailOps.Importing;
using RailOps.Synthetic;
using static RailOps.Tests.Importing.TinyCif;

namespace RailOps.Tests.Importing;

public sealed class CifAssociationTests : IDisposable
{
    private static readonly CifDates Mondays = CifDates.Year with { Days = "1000000" };
    private static readonly CifDates Tuesdays = CifDates.Year with { Days = "0100000" };

    private readonly TinyCif _cif = new();

    public void Dispose() => _cif.Dispose();

    [Theory]
    [InlineData("2030-06-03", "C10002")]
    [InlineData("2030-06-04", "C10003")]
    [InlineData("2030-06-05", null)]
    public void A_next_working_is_a_unit_link_with_overlays_and_cancellations_of_its_own(string date, string? next)
    {
        _cif.Run("C10001", "A 0600", "B 0610").Run("C10002", "B 0800", "A 0810")
            .Run("C10003", "B 0900", "A 0910").Writer
            .Association("C10001", "C10002", "NPS", "B")
            .Association("C10001", "C10002", "", "B", new("300604", "300605", Plan: 'C'))
            .Association("C10001", "C10003", "NPS", "B", CifDates.Only("300604", 'N'));

        Assert.Equal(next, _cif.On(date).FindTrain("C10001")!.Next);
    }

    [Fact]
    public void Each_unit_of_the_sample_divides_turns_joins_and_forms_a_portion_of_the_next_train()
    {
        var railway = Import(Sample, "2030-06-03");

        Assert.Equal([new Coupling("F30000", "ALDRTON", "DUNMERE")], railway.FindTrain("G30000")!.Couplings);
        Assert.Equal([new Coupling("A30000", "DUNMERE", "ALDRTON")], railway.FindTrain("D30000")!.Couplings);
        Assert.Equal(["DUNMERE 06:35-06:42", "GORSEND 06:55"], Calls(railway, "G30000")[^2..]);
        Assert.Equal(["GORSEND 07:30", "DUNMERE 07:43-07:46"], Calls(railway, "D30000")[..2]);
        Assert.Equal(
            ["D30000", "G30002", "A30000", "F30002"],
            ((string[])["G30000", "D30000", "F30000", "A30000"]).Select(id => railway.FindTrain(id)!.Next));
        AssertRunsAsTimetabled(railway);
    }

    [Fact]
    public void A_portion_that_divides_after_midnight_belongs_to_the_day_of_the_train_that_brings_it()
    {
        _cif.Run("C10001", Mondays, "A 2300", "B 0100-0110", "C 0200").Run("C10002", Tuesdays, "B 0120", "D 0230")
            .Run("C10003", "A 1200", "B 1300").Writer
            .Association("C10001", "C10002", "VVN", "B", Mondays)
            .Association("C10001", "C10002", "", "B", CifDates.Only("300610", 'C'));

        Assert.Equal(["A 23:00", "B 25:00-25:20", "D 26:30"], Calls(_cif.On("2030-06-03"), "C10002"));
        Assert.Equal(["C10003"], Ids(_cif.On("2030-06-04")));
        Assert.Equal(["C10001", "C10003"], Ids(_cif.On("2030-06-10")));
        Assert.Equal(["B 01:20", "D 02:30"], Calls(_cif.On("2030-06-11"), "C10002"));
    }

    [Fact]
    public void A_train_that_is_joined_by_one_from_before_midnight_belongs_to_that_day()
    {
        _cif.Run("C10001", "A 0010", "B 0030-0040", "C 0100").Run("C10002", Mondays, "D 2330", "B 0035").Writer
            .Association("C10001", "C10002", "JJP", "B", Tuesdays);

        var monday = _cif.On();

        Assert.Equal(["A 00:10", "B 00:30-00:40", "C 01:00"], Calls(monday, "C10001"));
        Assert.Equal(["A 24:10", "B 24:30-24:40", "C 25:00"], Calls(monday, "C10001_20300604"));
        Assert.Equal([new Coupling("C10001_20300604", "B", "C")], monday.FindTrain("C10002")!.Couplings);
    }

    [Fact]
    public void A_portion_may_shunt_before_it_joins_and_divide_at_a_second_visit()
    {
        _cif.Run("C10001", "A 0800", "B 0820-0830", "C 0850")
            .Run("C10002", "D 0800", "B 0815", "S 0817-0819 +RM", "B______2 0822")
            .Run("C20001", "A 1000", "B 1020", "S 1022-1024 +RM", "B______2 1026-1030", "C 1050")
            .Run("C20002", "B 1035", "D 1050")
            .Writer.Association("C10001", "C10002", "JJS", "B").Association("C20001", "C20002", "VVS", "B      2");

        var railway = _cif.On();

        Assert.Equal(["D 08:00", "(B 08:15)", "(S 08:17-08:19)", "B 08:22-08:30", "C 08:50"], Calls(railway, "C10002"));
        Assert.Equal(["A 10:00", "(B 10:20)", "(S 10:22-10:24)", "B 10:26-10:35", "D 10:50"], Calls(railway, "C20002"));
        Assert.Equal(2 * (1 + 3), railway.Timetable.Formations.Legs.Length);
        AssertRunsAsTimetabled(railway);
    }

    [Fact]
    public void Trains_with_the_same_times_are_not_coupled_unless_an_association_says_so()
    {
        var railway = _cif.Run("C10001", "A 0800", "B 0820-0821", "C 0840")
            .Run("C10002", "A 0800", "B 0820-0821", "C 0840").On();

        Assert.Equal(["C10001", "C10002"], Ids(railway));
        Assert.True(railway.Timetable.Formations.IsEmpty);
    }

    [Fact]
    public void An_association_that_its_schedules_contradict_is_left_out_with_a_warning()
    {
        _cif.Run("C10001", "A 0800", "B 0820-0821", "C 0840").Run("C10002", "D 0800", "B 0830").Writer
            .Association("C10001", "C10002", "JJS", "B");
        var import = TimetableImport.Open(_cif.Save(), new());

        Assert.True(import.Require(new(2030, 6, 3)).Railway.Timetable.Formations.IsEmpty);
        Assert.EndsWith("its trains do not meet as it says: 'C10001 with C10002'", import.Warnings.All.Single());
    }

    [Fact]
    public void The_real_sleepers_join_and_divide_as_their_associations_say()
    {
        var import = TimetableImport.Open(Places.Shared("data/cif/RJTTF001.ZIP"), new());

        var railway = import.Require(new(2026, 8, 10)).Railway;

        Assert.Equal(
            [
                "C04543 C04569 EUSTON EDINBUR", "C04547 C04566 EDINBUR EUSTON", "C04551 C04566 EDINBUR EUSTON",
                "C04558 C04561 CRSTRS EUSTON", "C04577 C04569 EUSTON EDINBUR",
            ],
            railway.Trains
                .SelectMany(train => train.Couplings, (train, on) => $"{train.Id} {on.With} {on.From} {on.To}")
                .Order());
        Assert.Empty(import.Warnings.All);
        var euston = railway.FindStation("EUSTON")!;
        Assert.Equal("LONDON EUSTON EUS 72410", $"{euston.Name} {string.Join(' ', euston.Codes)}");
        Assert.Equal(51.528, euston.Latitude!.Value, tolerance: 0.002);
        Assert.Equal(-0.134, euston.Longitude!.Value, tolerance: 0.002);
        AssertRunsAsTimetabled(railway);
    }

    private static void AssertRunsAsTimetabled(Railway railway) =>
        Assert.Empty(Checker.Check(railway, new(default), new()).Violations.Select(violation => violation.Message));
}
