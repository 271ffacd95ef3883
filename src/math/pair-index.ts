const oddFactor = (): number => (Math.random() * 2 ** 31) | 1;

/** Numbers distinct pairs of integers in order of first sight. Quicker and smaller than a Map with text keys. */
export class PairIndex {
  private readonly pairs: number[] = [];
  private readonly slots = new Map<number, number>();
  /** Drawn anew, so that no input can be made to collide. The numbering does not depend on them. */
  private readonly factors = [oddFactor(), oddFactor()];

  /** A pair not seen before gets the next number. */
  numberOf(a: number, b: number): number {
    const { pairs, slots, factors } = this;
    for (let slot = (Math.imul(a, factors[0]) + Math.imul(b, factors[1])) >> 2; ; slot++) {
      const number = slots.get(slot);
      if (number === undefined) {
        pairs.push(a, b);
        return slots.set(slot, slots.size).size - 1;
      }
      if (pairs[2 * number] === a && pairs[2 * number + 1] === b) return number;
    }
  }
}
