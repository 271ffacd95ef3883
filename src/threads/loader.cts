// Every pool's threads start here. Piscina would `require` a worker module, and Node aborts the whole process if a
// thread is ended while it requires an ES module. Imported by a call, one that cannot be loaded also fails that call.
import type { Call, Outcome } from './threads.js';

let loading: Promise<{ default: (call: Call) => Promise<Outcome> }> | undefined;

export = async (call: Call): Promise<Outcome> => (await (loading ??= import(call.module))).default(call);
