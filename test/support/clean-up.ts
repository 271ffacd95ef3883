const cleanUps = [];

/** Runs when the test file ends, last first. */
export const atEnd = (cleanUp) => cleanUps.push(cleanUp);

export async function cleanUp() {
  while (cleanUps.length > 0) await cleanUps.pop()();
}
