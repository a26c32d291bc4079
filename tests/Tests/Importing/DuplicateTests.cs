using RailOps.Formats;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class DuplicateTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    [Fact]
    public void A_train_that_is_listed_twice_is_one_train_that_answers_to_both_listings()
    {
        _feed.Add("trips", "R,all,copy,9X01,\n")
            .Add("stop_times", "copy,9:00:00,9:00:00,A,1\ncopy,9:21:00,9:21:00,D,2\n");

        var railway = _feed.Import();

        Assert.Equal(["out", "back", "fast"], railway.Trains.Select(train => train.Id));
        Assert.Equal(
            ["fast 1X01 X 10,,,20", "copy 9X01 R 1,,,2"],
            railway.FindTrain("fast")!.Listings().Select(listing =>
                $"{listing.Id} {listing.Name} {listing.Route}"
                    + $" {string.Join(',', listing.Calls.Select(call => call.Sequence))}"));
        Assert.Equal("fast", Names.Of(railway.Trains).Find("copy"));
    }

    [Theory]
    [InlineData("A 8:00,B 8:10 8:11,C 8:20,D 8:30", 3)]
    [InlineData("A 8:00,B2 8:10 8:11,C 8:20,D 8:30", 4)]
    [InlineData("A 8:00,B1 8:10 8:12,C 8:20,D 8:30", 4)]
    [InlineData("A 8:00,B1 8:10 8:11,D 8:30", 3)]
    [InlineData("A 8:00,B1 8:10 8:11,C 8:20", 4)]
    public void Only_a_trip_with_the_same_way_and_times_and_no_other_platform_is_a_duplicate(
        string calls, int trains) =>
            Assert.Equal(trains, _feed.Run("other", calls.Split(',')).Import().Trains.Count);

    [Fact]
    public void A_duplicate_is_a_train_of_its_own_on_the_days_without_its_original()
    {
        _feed.Add("calendar", "week,1,1,1,1,1,0,0,20300101,20301231\n").With("trips", "X,all,fast", "X,week,fast");
        _feed.Run("copy", "A 9:00", "D 9:21");

        Assert.Equal(["out", "back", "fast"], _feed.Import().Trains.Select(train => train.Id));
        Assert.Equal(["out", "back", "copy"], _feed.Import(date: Monday.AddDays(-1)).Trains.Select(train => train.Id));
    }

    public void Dispose() => _feed.Dispose();
}
