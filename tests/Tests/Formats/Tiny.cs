using RailOps.Formats;

namespace RailOps.Tests.Formats;

/// <summary>One small file of each kind that uses every key, written exactly as the writers write it.</summary>
internal static class Tiny
{
    public const string RailwayText = """
        {
          "format": "railops.railway/1",
          "name": "Tiny \"one\"",
          "date": "2030-06-03",
          "timezone": "Europe/Amsterdam",
          "stations": [
            { "id": "a", "name": "Zürich West", "lat": 47.5, "lon": -8.25, "yard": { "capacity": 3, "spare": { "": 1,
              "emu": 2 } } },
            { "id": "b", "name": "King's Bridge", "canTurn": false, "platforms": [
              { "id": "1", "from": ["a"], "to": ["c"] },
              { "id": "2", "stop": "b2", "codes": ["2AB"] }
            ] },
            { "id": "c" },
            { "id": "d", "name": "Newtown" },
            { "id": "D", "name": "Newtown" }
          ],
          "sections": [
            { "from": "a", "to": "b", "tracks": 4, "headway": 120, "km": 7.5 },
            { "from": "b", "to": "c", "tracks": 1 }
          ],
          "trains": [
            { "id": "11", "line": "L1", "category": "local", "stock": "emu", "next": "x12", "calls": [
              { "station": "a", "dep": "09:00", "track": 3, "minRun": 500 },
              { "station": "b", "arr": "09:10", "dep": "09:10:30", "platform": "1", "pass": true },
              { "station": "c", "arr": "09:20" }
            ] },
            { "id": "x12", "direction": 1, "category": "night", "duplicates": [
              { "id": "y12", "name": "912", "trip": "y", "route": "N", "direction": 0, "seq": [5, -1, 7] }
            ], "calls": [
              { "station": "c", "dep": "24:40" },
              { "station": "b", "arr": "24:50", "dep": "24:51", "platform": "2" },
              { "station": "a", "arr": "25:00" }
            ] }
          ],
          "otherRoutes": ["bus"],
          "otherTrips": ["coach"]
        }

        """;

    public const string ScenarioText = """
        {
          "format": "railops.scenario/1",
          "name": "Everything",
          "now": "09:15",
          "disruptions": [
            { "type": "blockade", "from": "a", "to": "c", "via": ["b"], "tracksLeft": 1, "start": "09:15",
              "end": "10:00" },
            { "type": "speedRestriction", "from": "b", "to": "c", "extraSeconds": 90, "start": "10:00",
              "end": "26:00" },
            { "type": "stationClosure", "station": "c", "start": "11:00", "end": "11:30" }
          ],
          "delays": [
            { "type": "longerDwell", "train": "11", "station": "b", "seconds": 300 }
          ],
          "observed": [
            { "type": "departure", "train": "11", "station": "a", "time": "09:01", "track": 1 },
            { "type": "arrival", "train": "11", "station": "b", "time": "09:12", "platform": "2" }
          ],
          "committed": [
            { "type": "cancellation", "train": "11", "from": "b", "to": "c" },
            { "type": "turn", "station": "b", "from": "11", "to": "x12" },
            { "type": "shunt", "station": "a", "train": "x12", "direction": "toYard" }
          ],
          "policy": {
            "headway": 1,
            "opposingGap": 2,
            "platformGap": 3,
            "turnTime": 4,
            "shuntTime": 5,
            "minDwell": 6,
            "runningSlackPercent": 7.5,
            "holdAllowance": 8,
            "delayAllowance": 18,
            "standingAllowance": 19,
            "reactionTime": 9,
            "setupTime": 10,
            "clearingTime": 11,
            "costs": {
              "arrivalDelay": 0.5,
              "departureDelay": 11,
              "cancelledLeg": 12,
              "turn": 13,
              "shunt": 14,
              "platformChange": 15,
              "openLineHold": 16,
              "longDelay": 20,
              "standing": 21,
              "wastedLeg": 22,
              "skippedStop": 17
            },
            "costsByCategory": {
              "local": {
                "turn": 0
              },
              "night": {
                "skippedStop": null
              }
            }
          }
        }

        """;

    public const string PlanText = """
        {
          "format": "railops.plan/1",
          "turns": [
            { "station": "b", "from": "11", "to": "x12" }
          ],
          "shunts": [
            { "station": "a", "train": "x12", "direction": "stable" }
          ],
          "trains": [
            { "id": "11", "calls": [
              { "station": "a", "dep": "09:01:05", "track": 1 },
              { "station": "b", "arr": "09:12", "platform": "2", "skip": true },
              { "station": "c" }
            ] }
          ]
        }

        """;

    public static Railway Railway { get; } = ReadRailway(RailwayText);

    public static Railway ReadRailway(string text) => Read(text, RailwayFile.Read);

    public static Scenario ReadScenario(string text, Railway? railway = null) =>
        Read(text, path => ScenarioFile.Read(path, railway ?? Railway));

    public static Plan ReadPlan(string text) => Read(text, path => PlanFile.Read(path, Railway));

    /// <summary>Replaces a part of a text that must be there.</summary>
    public static string With(this string text, string part, string replacement)
    {
        Assert.Contains(part, text, StringComparison.Ordinal);
        return text.Replace(part, replacement, StringComparison.Ordinal);
    }

    public static string Written<T>(Action<string, T> write, T value)
    {
        using var files = new Scratch();
        write(files.PathOf("out.json"), value);
        return File.ReadAllText(files.PathOf("out.json"));
    }

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    private static T Read<T>(string text, Func<string, T> read)
    {
        using var files = new Scratch();
        return read(files.Save(text));
    }
}
