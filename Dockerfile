FROM mcr.microsoft.com/dotnet/sdk:10.0.401-noble AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages dotnet publish services/Cli -c Release -o /app

# OR-Tools needs glibc, and only the "extra" image has the time zones and the ICU that RailOps needs. There is no shell.
FROM mcr.microsoft.com/dotnet/aspnet:10.0.15-noble-chiseled-extra
WORKDIR /app
COPY --from=build /app ./
COPY samples ./samples
COPY LICENSE ./

# Host:Port says where to listen, not the base image.
ENV ASPNETCORE_HTTP_PORTS="" MASSTRANSIT_USAGE_TELEMETRY=false
EXPOSE 8080 8081

# By number, so that Kubernetes can tell that it is not root.
USER 1654:1654

# One image holds every service, and each container gives its own command.
CMD ["/app/railops", "--help"]
