/** The finaliser of MurmurHash3: neighbouring keys give unrelated states. */
function mix(value: number): number {
  let z = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
  return z ^ (z >>> 16);
}

/** Seeded random numbers (the sfc32 generator). Each list of integer keys names its own sequence. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(...keys: number[]) {
    for (let lane = 0; lane < 4; lane++) {
      let hash = mix(0x9e3779b9 + lane);
      for (const key of keys) hash = mix(mix(hash ^ key) + Math.floor(key / 2 ** 32));
      this.state[lane] = hash;
    }
  }

  /** Uniform on (0, 1). */
  next(): number {
    const s = this.state;
    const value = (s[0] + s[1] + s[3]++) | 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + value;
    return ((value >>> 0) + 0.5) / 2 ** 32;
  }

  uniform(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.next());
  }

  /** Standard normal, by Box–Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.next())) * Math.cos(2 * Math.PI * this.next());
  }
}
