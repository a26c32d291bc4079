using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Converts what is said of duties between messages and the model.</summary>
public static class CrewRecords
{
    extension(OperatingDay day)
    {
        public DutyPlan Record(ChangedDuty changed) =>
            new() { Duty = changed.Duty, Parts = { changed.Parts.Select(day.Record) } };

        /// <summary>Reads duties of this service day. Those that its roster lacks are left out.</summary>
        public List<ChangedDuty> Read(IEnumerable<DutyPlan> duties) =>
        [
            .. duties.Where(duty => day.HasDuty(duty.Duty))
                .Select(duty => new ChangedDuty(duty.Duty, [.. duty.Parts.Select(day.Read)])),
        ];

        public Absence Record(CrewAbsence absence) =>
            new() { Duty = absence.Duty, Until = absence.Until is { } until ? day.Instant(until.Seconds) : null };

        public CrewAbsence Read(Absence absence) =>
            new(absence.Duty, absence.Until is { } until ? new ServiceTime(day.Seconds(until)) : null);

        /// <summary>Makes a record of the pin, with an id of its own.</summary>
        public DutyPin Record(CrewPin pin) => new()
        {
            Id = Guid.NewGuid().ToString("N")[..8],
            Duty = pin.Duty,
            Legs = day.Record(pin.Legs),
            Forbidden = pin.Forbidden,
        };

        public CrewPin Read(DutyPin pin) => new(pin.Duty, day.Read(pin.Legs), pin.Forbidden);

        public StaffingGap Record(CrewGap gap) => new() { Role = gap.Role, Legs = day.Record(gap.Legs) };

        public CrewGap Read(StaffingGap gap) => new(gap.Role, day.Read(gap.Legs));

        public TrainLegs Record(TrainStretch legs) => new()
        {
            Train = day.Railway.FindTrain(legs.Train) is null
                ? new TrainRun { ServiceDate = day.Key.ServiceDate, Id = legs.Train }
                : day.RunOf(legs.Train),
            From = legs.From,
            To = legs.To,
            Visit = legs.Visit,
        };

        /// <summary>A train that the day no longer has keeps its name, and so gives no legs.</summary>
        public TrainStretch Read(TrainLegs legs) =>
            new(DayComposition.IdOf(legs.Train, day.Key), legs.From, legs.To) { Visit = Math.Max(1, legs.Visit) };

        public bool HasDuty(string id) => day.Roster?.FindDuty(id) is not null;

        private DutyJourney Record(DutyPart part) => new()
        {
            Kind = (DutyJourney.Types.Kind)(part.Kind + 1),
            Legs = part.Train is null ? new() { From = part.From, To = part.To } : day.Record(part.Legs),
            Leaves = part.Train is null ? day.Instant(part.Leaves.Seconds) : null,
        };

        private DutyPart Read(DutyJourney journey)
        {
            var part = new DutyPart((DutyPartKind)(journey.Kind - 1), journey.Legs.From, journey.Legs.To);
            if (part.Kind == DutyPartKind.Taxi)
                return part with { Leaves = new ServiceTime(day.Seconds(journey.Leaves)) };
            var legs = day.Read(journey.Legs);
            return part with { Train = legs.Train, Visit = legs.Visit };
        }
    }
}
