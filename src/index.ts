export { SchedulerClient } from './client/client.js';
export { Scheduler } from './library/scheduler.js';
export { Problem } from './wire/problem.js';

export type { SchedulerStream, StreamOptions } from './client/stream.js';
export type { QueueEntry } from './macro/queue.js';
export type { Bank } from './training/bank.js';
export type { RecordingManager, StreamManager } from './library/scheduler.js';
export type { SensorLook } from './model/sensor-look.js';
export type { TrackId } from './model/track.js';
export type { Decision, LooksReply, PlanReply, Reply, ScheduleReply } from './wire/replies.js';
export type { LooksRequest, PlatformReport } from './wire/schemas/looks.js';
export type { MissionStatus } from './wire/schemas/mission-status.js';
export type { MissionConfig } from './wire/schemas/mission.js';
export type { ScheduleRequest, Track } from './wire/schemas/schedule.js';
export type { ClientMessage } from './wire/schemas/stream.js';
