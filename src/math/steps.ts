/** A long computation that pauses every millisecond or so, so that its caller can let other work through. */
export type Steps<Result> = Generator<void, Result, void>;

/** Runs the steps without pausing. */
export function complete<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
