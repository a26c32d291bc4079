using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Gives some of a railway's stations and lines a random layout. Its timetable need not be free of overlaps then.
/// </summary>
internal static class RandomDetail
{
    public static Railway Of(Railway railway, int seed)
    {
        var random = RandomDraws.Seeded(seed);
        Station[] stations =
        [
            .. railway.Stations.Select(
                (station, index) =>
                    station.Platforms.Count == 0 || random.Chance(0.3) ? station : Ladder(station, index)),
        ];
        Section[] sections =
            [.. railway.Sections.Select((line, index) => random.Chance(0.5) ? line : Blocks(line, index))];
        return new(railway.Name, stations, sections, railway.Trains);

        int Quickest(SectionIndex section) => railway.Timetable.Rows.Index().Where(leg => leg.Item.Section == section)
            .Select(leg => railway.Timetable.Rows[leg.Index + 1].Arrival - leg.Item.Departure).Append(600).Min();

        // The usual routes take at most a third of a leg's time each, and the line a third.
        Section Blocks(Section line, int index)
        {
            int count = random.Between(1, 5);
            return Ladders.Detail(line, count, Quickest(new SectionIndex(index)) / 3 / count, random.Between(1, 2));
        }

        Station Ladder(Station station, int index)
        {
            int lanes = station.Platforms.Count;
            int time = railway.Network.Neighbours(new StationIndex(index)).Min(next => Quickest(next.Section)) / 3;
            var detailed = Ladders.Detail(station, [.. station.Platforms.Select(platform => platform.Id)], [
                .. railway.Network.Neighbours(new StationIndex(index)).Select(next =>
                    new Approach(
                        railway.Stations[next.Station].Id, random.OneOf('W', 'E'), random.Next(lanes),
                        random.Next(lanes)))]);
            return detailed with
            {
                Routes = [.. detailed.Routes.Select(route => Retimed(route, route.Id.EndsWith('b') ? 2 * time : time))],
            };
        }

        StationRoute Retimed(StationRoute route, int time) => route with
        {
            Sections =
            [
                .. route.Sections.Select((section, index) => section with
                {
                    Seconds = random.Next((time / route.Sections.Count) + 1),
                    Block = index > 0 && route.Sections.Count % 2 == 1 ? "inner" : null,
                }),
            ],
        };
    }
}
