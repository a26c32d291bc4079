using RailOps.Rescheduling;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class LinkedTripTests : IDisposable
{
    private readonly TinyGtfs _feed = new TinyGtfs()
        .Run("first", "A 6:00", "C 6:20")
        .Run("onward", "C 6:21", "D 6:31")
        .Run("home", "C 6:30", "A 6:50")
        .Add("transfers", "from_trip_id,to_trip_id,transfer_type,from_stop_id\n");

    [Fact]
    public void A_train_that_runs_on_as_another_trip_does_not_leave_before_it_has_arrived()
    {
        var railway = _feed.Add("transfers", "first,onward,4,C\n").Import();
        var late = new Scenario(ServiceTime.At(5, 55)) { Delays = [new(DelayKind.LateDeparture, "first", "A", 600)] };
        var request = new Request(late) { WorkLimit = 20, Workers = 1 };

        var plan = new Rescheduler(railway).Solve(request, TestContext.Current.CancellationToken).Plan!;

        var arrival = plan.Trains.Single(train => train.Id == "first").Calls[^1].Arrival!.Value;
        Assert.Equal(arrival + 60, plan.Trains.Single(train => train.Id == "onward").Calls[0].Departure);
    }

    [Theory]
    [InlineData(4, "")]
    [InlineData(4, "7")]
    [InlineData(5, "7")]
    public void A_link_outranks_a_block_and_a_guess(int type, string block)
    {
        _feed.Set("trips", "block_id", block, "first").Set("trips", "block_id", block, "home");

        Assert.Equal("home", _feed.Import().FindTrain("first")!.Next);
        Assert.Equal("onward", _feed.Add("transfers", $"first,onward,{type}\n").Import().FindTrain("first")!.Next);
    }

    [Fact]
    public void A_link_to_a_duplicate_is_one_to_its_train() => Assert.Equal(
        "onward",
        _feed.Run("copy", "C 6:21", "D 6:31").Add("transfers", "first,copy,4\n").Import().FindTrain("first")!.Next);

    [Fact]
    public void Each_day_follows_the_link_to_the_trip_that_runs_on_it()
    {
        _feed.Add("calendar", "week,1,1,1,1,1,0,0,20300101,20301231\nend,0,0,0,0,0,1,1,20300101,20301231\n");
        _feed.Set("trips", "service_id", "week", "onward").Set("trips", "service_id", "end", "home");

        var feed = _feed.Add("transfers", "first,onward,4\nfirst,home,5\n").Read();

        Assert.Equal("onward", feed.Require(Monday).Railway.FindTrain("first")!.Next);
        Assert.Equal("home", feed.Require(Monday.AddDays(-1)).Railway.FindTrain("first")!.Next);
        Assert.Empty(feed.Warnings.All);
    }

    [Theory]
    [InlineData("first,back,4", null, "they do not meet where the one ends and the other starts: 'first to back'")]
    [InlineData(
        "first,onward,4,A", null, "they do not meet where the one ends and the other starts: 'first to onward'")]
    [InlineData("first,early,4", null, "the second leaves first, and so on the next service day: 'first to early'")]
    public void A_link_that_cannot_be_followed_is_warned_of_and_no_other_is_guessed(
        string rows, string? next, string warning)
    {
        var feed = _feed.Run("early", "C 5:00", "D 5:10").Add("transfers", $"{rows}\n").Read();

        Assert.Equal(next, feed.Require(Monday).Railway.FindTrain("first")!.Next);
        Assert.EndsWith(warning, Assert.Single(feed.Warnings.All), StringComparison.Ordinal);
    }

    public void Dispose() => _feed.Dispose();
}
