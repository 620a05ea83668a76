// The data that cli/html puts into the page.

interface Place {
  file: number; // An index into Page.files.
  line: number; // From 1; 0 for generated code.
}

interface Row extends Place {
  code: string;
  notes: { text: string; isWrite: boolean }[];
}

interface Wait {
  thread: number;
  reason: string;
  blocker: number | null;
}

interface Step {
  thread: number;
  rows: Row[];
  end: 'yield' | 'wait' | 'exit' | 'failure';
  ending: string;
  stop: Place;
  changes: { variable: number; before: string; after: string }[];
  locals: string[];
  waits: Wait[];
}

interface Thread {
  name: string;
  call: string;
  createdIn: number; // An index into Execution.steps; -1 if it is there before them.
  status: Step['end'] | 'new'; // Before its first step, as is `start`.
  start: Place;
}

interface Execution {
  threads: Thread[];
  variables: { name: string; initial: string; isShown: boolean }[];
  omitted: number; // Earlier steps. The threads and variables start as those left them.
  steps: Step[];
  cycleStart: number | null;
  failure: { text: string; values: string[]; at: Place } | null;
}

interface FixPoint {
  line: number;
  place: string;
  code: string;
  reason: string;
  execution: Execution | null; // Fails when only this point is left out.
}

interface Fix {
  points: FixPoint[];
  noun: 'point' | 'edit';
  source: string;
  marks: string; // As in a diff, one of ' ', '-' and '+' a line.
}

interface Page {
  verdict: string;
  headline: string;
  subject: string;
  report: string;
  files: { name: string; text: string }[]; // The stdlib's have no text.
  faultyLines: number[];
  execution: Execution | null;
  fix: Fix | null;
}
