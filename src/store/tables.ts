import type { PolicyStatus } from '../wire/schemas/mission-status.js';

export interface Tables {
  /** One row. Every write starts by counting itself here, which orders writers and tells replicas to look. */
  service: { id: number; changes: number; seeded: number };
  /** `config` is gzipped JSON, and `bytes` its size before compression. */
  missions: { id: string; revision: string; bytes: number; config: Uint8Array };
  /** One row a mission. Apart from `missions`, because SQLite rewrites a whole row, map and all, to change a part. */
  policies: {
    mission_id: string;
    fingerprint: string;
    status: PolicyStatus;
    progress: number;
    error: string | null;
    /** While training, the segments finished so far. */
    bank: string | null;
    /** Who holds the right to train it. */
    lease: string | null;
    /** `service.changes` at this row's last write. While it keeps moving, the holder of the lease is alive. */
    version: number;
  };
  /** What a mission's roads yielded, so that a start need not read them. A missing row is worked out from `config`. */
  surveys: {
    mission_id: string;
    /** The revision that was surveyed. */
    revision: string;
    /** The SURVEY_VERSION that did it. */
    version: number;
    /** A RoadSurvey, as JSON. */
    survey: string;
    /** The config without its roads, as JSON. */
    settings: string;
  };
  /** The migrations that have been applied. */
  kysely_migration: { name: string; timestamp: string };
}
