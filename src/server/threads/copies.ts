const serials = new WeakMap<object, number>();
let issued = 0;

/** Names an object to other threads, which get a new copy of it with every message. */
export function serialOf(original: object): number {
  if (!serials.has(original)) serials.set(original, issued++);
  return serials.get(original)!;
}

/** One copy of each of another thread's objects, for as long as it is in use. */
export class Copies<Copy extends object> {
  private readonly copies = new Map<number, WeakRef<Copy>>();

  of(serial: number, make: () => Copy): Copy {
    const known = this.copies.get(serial)?.deref();
    if (known) return known;
    for (const [other, copy] of this.copies) if (!copy.deref()) this.copies.delete(other);
    const copy = make();
    this.copies.set(serial, new WeakRef(copy));
    return copy;
  }
}
