// Every pool's threads start here. Piscina would `require` a worker module, and Node aborts the whole process if a
// thread is ended while it requires an ES module. Imported by a call, one that cannot be loaded also fails that call.
import type { Call, Outcome } from './threads.js';

type WorkerModule = Promise<{ default: (call: Call) => Promise<Outcome> }>;

let loading: WorkerModule | undefined;

export = async (call: Call): Promise<Outcome> => {
  loading ??= import(call.module) as WorkerModule;
  return (await loading).default(call);
};
