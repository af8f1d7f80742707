// What `api/snapshot` gives: the `Snapshot` of src/monitor.rs, as far as the page uses it.

export interface Snapshot {
  progress: Progress;
  history: Sample[];
  classes: ClassStatus[];
  workers: WorkerStatus[];
  set_aside: string[];
}

export interface Progress {
  state: "running" | "done";
  job: string;
  fraction_done: number;
  fraction_per_second: number;
  eta_seconds: number | null;
  tasks_done: number;
  tasks_open: number;
  workers: number;
  threads: number;
  /** In decimal. It must never pass through a `number`, which is exact only to 2^53. */
  partial_count: string;
  cpu_seconds: number;
  checks_passed: number;
  checks_open: number;
  findings: string[];
  waiting: string | null;
}

export interface Sample {
  seconds: number;
  fraction_done: number;
}

export interface ClassStatus {
  multiplicity: number;
  frobenius: number;
  total: number;
  done: number;
}

export interface WorkerStatus {
  host: string;
  build: string;
  simd: string;
  threads: number;
  tasks_done: number;
  fraction_per_second: number;
  seconds_since_contact: number;
}
