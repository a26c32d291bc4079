using RailOps.ControlRoom;
using RailOps.Hosting;

return await ServiceHost.RunAsync(new RoomService(), args);
