// What the routes of src/http/ give, as far as the page uses it. Counts are decimal strings, and
// must never be shown by way of a `number`, which is exact only to 2^53.

/** `api/snapshot`, if there is no job to show. */
export interface Overview {
  worker_command: string;
  lease_seconds: number;
  warnings: Warning[];
  /** Only from `coordinator serve`. */
  queue: Queue | null;
  /** Why the job that was asked for is not shown. */
  absence: string | null;
}

export interface Snapshot extends Overview {
  progress: Progress;
  count_without_work: string;
  has_semigroups: boolean;
  by: string | null;
  history: Sample[];
  workers: WorkerStatus[];
  hosts: HostStatus[];
  set_aside: string[];
  fields: string[];
  published_matched: number;
  published_disputed: string[];
}

export type Stage = "queued" | "running" | "stopped" | "failed" | "done";

export interface Progress {
  state: "running" | "done";
  stage: Stage;
  id: string;
  job: string;
  genus: number | null;
  fraction_done: number;
  fraction_per_second: number;
  eta_seconds: number | null;
  tasks_done: number;
  tasks_open: number;
  workers: number;
  threads: number;
  /** Empty for a sample. */
  partial_count: string;
  cpu_seconds: number;
  checks_passed: number;
  checks_open: number;
  findings: string[];
  waiting: string | null;
}

export interface Queue {
  jobs: JobEntry[];
  workers: number;
  threads: number;
}

export interface JobEntry {
  id: string;
  job: string;
  stage: Stage;
  failure: string;
  fraction_done: number;
}

export interface Warning {
  text: string;
  times: number;
  unix_seconds: number;
}

export interface Sample {
  seconds: number;
  fraction_per_second: number;
}

interface Machine {
  host: string;
  build: string;
  simd: string;
}

export interface WorkerStatus extends Machine {
  threads: number;
  fraction_per_second: number;
  seconds_since_contact: number;
}

export interface HostStatus extends Machine {
  tasks_done: number;
  fraction_counted: number;
  cpu_seconds: number;
}

/** `api/classes`. */
export interface ClassMap {
  meaning: string;
  classes: ClassStatus[];
}

export interface ClassStatus {
  multiplicity: number;
  frobenius: number;
  total: number;
  done: number;
}

/** `api/answer`. */
export interface Answer {
  is_final: boolean;
  counts: Sheet | null;
  semigroups: Sheet | null;
  /** How many match, if the semigroups are those that `--keep` kept. */
  match_count: string | null;
  verdict: string | null;
  refutes_wilf: boolean;
  remarks: string[];
}

export interface Sheet {
  columns: string[];
  /** The column after this many is the count, and any after that is the mean, in two cells. */
  key_count: number;
  rows: string[][];
  row_count: number;
}
