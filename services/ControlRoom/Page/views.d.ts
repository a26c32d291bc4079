// The answers of the HTTP API, as far as the page reads them. Times are ISO instants.

/** What an element may be given to hold. False, null and undefined are left out. */
type Child = Node | string | number | false | null | undefined | Child[];

interface StationPoint {
  id: string;
  name: string;
  area: string;
  x: number;
  y: number;
  calls: number;
  platforms: string[];
  detailed: boolean;
}

interface NetworkView {
  id: string;
  name: string;
  timeZone: string;
  stations: StationPoint[];
  sections: { from: number; to: number }[];
}

interface ActionView {
  id: string;
  kind: string;
  train: string;
  call: number;
  station: string;
  other: string | null;
  to: string | null;
  deadline: string;
  what: string;
  reason: string;
  warnings: string[];
  provisional: boolean;
  with: string[];
  refusable: boolean;
  owingTo: "cancellation" | "diversion" | null;
  duty: string | null;
  instructions: string[];
  who: string | null;
}

interface CrewsView {
  uncoveredLegs: number;
  changedDuties: number;
  taxis: number;
  overtimeSeconds: number;
  cost: number;
}

interface AbsenceView {
  duty: string;
  until: string | null;
  by: string;
  given: string;
}

interface DutyEntryView {
  kind: "work" | "ride" | "taxi" | "break";
  train: string | null;
  from: string;
  to: string;
  start: string;
  end: string;
  isNew: boolean;
}

interface DutyView {
  id: string;
  role: string;
  person: string | null;
  base: string;
  from: string;
  start: string;
  to: string;
  end: string;
  overtimeSeconds: number;
  standBy: boolean;
  entries: DutyEntryView[];
  planned: DutyEntryView[];
  instructions: string[];
  reason: string | null;
}

interface WorkerView {
  duty: string;
  role: string;
  person: string | null;
  from: string;
  to: string;
  isNew: boolean;
}

interface PatternView {
  id: string;
  text: string;
  actions: string[];
  exceptions: string[];
}

interface MovingTrain {
  id: string;
  delaySeconds: number;
  path: [station: number, arrival: number, departure: number][];
  empty: boolean;
}

interface WayView {
  kind: "diversion" | "emptyRun";
  text: string;
  stations: string[];
  trains: string[];
}

interface ShortcomingView {
  train: string;
  call: number;
  station: string;
  time: string;
  what: string;
  reason: string;
}

interface ShortcomingsView {
  kind: "anHourLate" | "heldLong" | "unitLeft";
  title: string;
  items: ShortcomingView[];
}

interface UnservedView {
  station: string;
  from: string;
  until: string;
}

interface LostServiceView {
  stations: UnservedView[];
  buses: { text: string }[];
}

interface PlanView {
  version: number;
  now: string;
  network: string;
  mode: string;
  actions: ActionView[];
  patterns: PatternView[];
  trains: MovingTrain[];
  ways: WayView[];
  lostService: LostServiceView;
  trainList: string;
  crews: CrewsView | null;
  roster: { duties: number; bases: string[]; roles: string[] } | null;
  zones: number[];
  corridors: { name: string; stations: string[] }[];
  shortcomings: ShortcomingsView[];
  indicators: {
    cost: number;
    cancelledLegs: number;
    turns: number;
    lateTrains: number;
    largestDelaySeconds: number;
    backToTimetable: string | null;
    stepSeconds: number;
  };
}

interface InsideView {
  train: string;
  place: string;
  state: "held" | "runningOn" | "trapped";
}

interface DisruptionView {
  id: string;
  text: string;
  stations: string[];
  closed: boolean;
  start: string;
  expectedEnd: string | null;
  overruns: number;
  by: string;
  cleared: string | null;
  inside: InsideView[];
  forecast: { deciles: string[]; basis: string } | null;
  estimated: boolean;
  cause: string;
  crewArrived: string | null;
  changedBy: string | null;
  afterToday: boolean;
  laterDates: string[];
  storedPlans: string[];
}

interface PublishedView {
  date: string;
  text: string;
  by: string;
  given: string;
  inForce: boolean;
  outdated: boolean;
}

interface PinView {
  id: string;
  text: string;
  by: string;
  given: string;
  adopted: boolean;
}

interface FeedView {
  name: string;
  state: string;
  trouble: string | null;
  matched: number;
  unmatched: number;
  rejected: number;
  lastUnmatched: string | null;
  lastRejected: string | null;
  notUnderstood: number;
  lastNotUnderstood: string | null;
}
interface StatusView {
  planVersion: number | null;
  now: string | null;
  rate: number;
  demo: { speed: number; paused: boolean } | null;
  approvalMode: boolean;
  shadow: boolean;
  alarms: { severity: string; text: string }[];
  disruptions: DisruptionView[];
  pins: PinView[];
  marks: { action: string; state: string; by: string }[];
  pending: string[];
  feeds: FeedView[];
  causes: string[];
  lastLogRecord: number;
  published: PublishedView[];
  absences: AbsenceView[];
}

interface CallView {
  train: string;
  call: number;
  station: string;
  passes: boolean;
  past: boolean;
  cancelled: boolean;
  dueArrival: string | null;
  dueDeparture: string | null;
  arrival: string | null;
  departure: string | null;
  delaySeconds: number;
  duePlatform: string | null;
  platform: string | null;
  unit: string | null;
  diverted: boolean;
  addedStop: boolean;
  expected: string | null;
  uncertaintySeconds: number;
  coupledWith: string[];
}

interface CauseView {
  train: string;
  call: number;
  time: string;
  text: string;
  seconds: number;
  origin: string;
  behind: CauseView[];
}

interface TrainView {
  id: string;
  text: string;
  calls: CallView[];
  traced: number;
  way: WayView | null;
  warnings: string[];
  crew: WorkerView[];
  origin: string | null;
  diagram: { start: string; end: string };
  causes: CauseView[];
}

interface StationView {
  id: string;
  name: string;
  calls: CallView[];
  towards: string[];
  thereFrom: string[];
  more: number;
}

interface DelayedTrain {
  train: string;
  line: string | null;
  call: number;
  station: string;
  arrival: string;
  delaySeconds: number;
  late: boolean;
}

interface Found {
  kind: "station" | "train" | "duty";
  id: string;
  text: string;
}

interface Retiming {
  train: string;
  station: string;
  seconds: number;
}

interface ChangedAction {
  train: string;
  deadline: string;
  text: string;
  reason: string;
  instead: string | null;
}

interface ChangesView {
  since: number;
  version: number;
  costBefore: number;
  cost: number;
  announced: ChangedAction[];
  withdrawn: ChangedAction[];
  altered: ChangedAction[];
  retimed: Retiming[];
}

interface Taken {
  changed: boolean;
  remarks: string[];
  question: string | null;
}

interface AuditView {
  id: string;
  time: string;
  by: string;
  text: string;
  note: string;
}

interface WhyNot {
  text: string;
  extraCost: number | null;
  extraForCrews: CrewsView | null;
  conflict: string | null;
  extraCancelledLegs: number;
  retimed: Retiming[];
  changes: string[];
  remarks: string[];
  hasEffect: boolean;
}

interface Alternative {
  id: string;
  merits: string[];
  cost: number;
  cancelledLegs: number;
  arrivalDelaySeconds: number;
  largestDelaySeconds: number;
  turns: number;
  diversions: number;
  emptyRuns: number;
  addedStops: number;
  unservedStations: number;
  buses: number;
  stored: string | null;
  crews: CrewsView | null;
  changes: number;
  noticeWaived: boolean;
  decisions: string[];
  warnings: string[];
  passengers: PassengerFigures | null;
  shortcomings: { anHourLate: number; heldLong: number; unitsLeft: number };
}

interface PassengerFigures {
  estimated: boolean;
  affected: number;
  extraGeneralisedHours: number;
  extraTransfers: number;
  reroutings: number;
  stranded: number;
  loads: { train: string; passengers: number; usual: number }[];
}

interface Comparison {
  inForce: Alternative;
  plans: Alternative[];
  date: string | null;
  remarks: string[];
}
