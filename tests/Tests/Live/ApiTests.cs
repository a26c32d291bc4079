using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Reflection.V1;
using RailOps.Contracts;
using RailOps.Hosting;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

public class ApiTests
{
    [Fact]
    public async Task Reflection_lists_both_services()
    {
        await using var rig = await Bare();
        using var channel =
            GrpcChannel.ForAddress(rig.Host.Grpc, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        using var call = new ServerReflection.ServerReflectionClient(channel)
            .ServerReflectionInfo(cancellationToken: Stop);
        await call.RequestStream.WriteAsync(new() { ListServices = "" }, Stop);
        await call.ResponseStream.MoveNext(Stop);

        Assert.Superset(
            new HashSet<string> { "railops.v1.Tracking", "railops.v1.Plans" },
            call.ResponseStream.Current.ListServicesResponse.Service.Select(service => service.Name).ToHashSet());
    }

    [Fact]
    public async Task A_disruption_is_declared_and_cleared_and_a_watcher_can_resume()
    {
        await using var rig = await Start();
        var tracking = rig.Connection.Tracking;
        var plans = rig.Connection.Plans;
        var closure = new Declaration { StationClosure = new() { Station = "Cole" } };
        var declared = await tracking.DeclareDisruptionAsync(
            new() { Author = "desk 1", Disruption = closure }, cancellationToken: Stop);
        await rig.Plan();
        var cleared =
            await tracking.ClearDisruptionAsync(
                new() { Author = "desk 2", Id = declared.Declaration.Id }, cancellationToken: Stop);
        await rig.Plan();

        Assert.Equal(("C", At("8:50")), (declared.Declaration.StationClosure.Station, declared.ExpectedEnd));
        Assert.Equal(("desk 1", "desk 2"), (cleared.DeclaredBy, cleared.ClearedBy));
        Assert.NotEmpty((await plans.GetPlanAsync(new() { Version = 2 }, cancellationToken: Stop)).Trains);
        using var watch = plans.WatchPlans(new() { AfterVersion = 1 }, cancellationToken: Stop);
        Assert.Equal(
            [ControlMode.Disruption, ControlMode.Transition],
            await watch.ResponseStream.ReadAllAsync(Stop).Take(2).Select(update => update.Plan.Summary.Mode)
                .ToListAsync(Stop));
    }

    [Fact]
    public async Task A_bad_request_is_told_its_field_and_cause()
    {
        await using var rig = await Start();
        var tracking = rig.Connection.Tracking;

        Assert.StartsWith(
            "InvalidArgument from: there is no station 'Brok'", await Declare("desk", Blocked("Brok", "C")));
        Assert.Equal(
            "InvalidArgument estimated_end: it is before the start", await Declare("desk", Blocked("B", "C", "7:00")));
        Assert.StartsWith("InvalidArgument author:", await Declare(" ", Blocked("B", "C")));
        Assert.StartsWith("InvalidArgument disruption: give a blockade", await Declare("desk", new()));
        Assert.Equal(
            "NotFound id: there is no disruption 'x'",
            await Error(
                tracking
                    .ClearDisruptionAsync(new() { Author = "desk", Id = "x" }, cancellationToken: Stop).ResponseAsync));
        Assert.Equal(
            "NotFound plan 9 is not stored; the latest is 1",
            await Error(
                rig.Connection.Plans.GetPlanAsync(new() { Version = 9 }, cancellationToken: Stop).ResponseAsync));
        Assert.StartsWith(
            "InvalidArgument a batch may hold",
            await Error(rig.Send("7:51", [.. Enumerable.Repeat(new TrainReport(), 50_001)])));
        Assert.Equal(1, (await rig.State()).Step);

        Task<string> Declare(string author, Declaration what) =>
            Error(tracking.DeclareDisruptionAsync(new() { Author = author, Disruption = what }, cancellationToken: Stop)
                .ResponseAsync);
    }

    [Theory]
    [InlineData("Control:Zones=0", "Control:Zones: must be from 1 to 1024")]
    [InlineData("Control:Zones=many", "Control:Zones: must be a whole number, not 'many'")]
    [InlineData("Control:Zone=2", "Control:Zone: there is no such setting")]
    [InlineData("Contrl:Zones=2", "Contrl:Zones: there is no such section")]
    [InlineData("Worker:Zones=1-3", "Worker:Zones: must be zone numbers such as 1,3")]
    [InlineData("zones", "zones: write a setting as Section:Name=value")]
    public async Task A_bad_setting_is_refused_by_name(string setting, string message) =>
        Assert.StartsWith(message, (await Assert.ThrowsAsync<SettingException>(() => Bare(setting))).Message);

    private static async Task<string> Error(Task call)
    {
        var error = await Assert.ThrowsAsync<RpcException>(() => call);
        return $"{error.StatusCode} {error.Status.Detail}";
    }
}
