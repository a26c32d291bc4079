/** What ReportData.cs writes into the page. Places are named by their index in `places`. */
interface ReportData {
  places: Place[];
  sections: Section[];
  /** The most doubtful come first. */
  findings: Finding[];
}

interface Place {
  id: string;
  name: string;
  x: number;
  y: number;
  isJunction: boolean;
  /** Higher for a place whose name matters more. */
  weight: number;
}

interface Section {
  from: number;
  to: number;
  tracks: number;
}

interface Finding {
  list: string;
  topic: string;
  subject: string;
  value: string;
  basis: string;
  why: string;
  isDoubtful: boolean;
  /** One place, the two of a section, or all along a way. */
  places: number[];
  trains: string[];
  override: Overrides;
}

/** An overrides file. */
type Overrides = Record<string, unknown>;

/** The place or the section that the list is narrowed to. */
type Spot = [number] | [number, number];
