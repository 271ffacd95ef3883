/** Angles in a mount's own degrees. The bearing is unwrapped: 370 is not 10. */
export interface Pointing {
  bearingDeg: number;
  elevationDeg: number;
}

export interface Order extends Pointing {
  /** The width of picture to zoom to. Left out, the zoom is left alone. */
  fieldOfViewDeg?: number;
}

/** How far a device goes, lower end first. What it does not say is left out. */
export interface Reach {
  travelDeg?: number[];
  tiltDeg?: number[];
  zoomDeg?: number[];
}

/** One connection to something that points. It is asked one thing at a time, and is closed after any failure. */
export interface Device {
  /** Known once it is connected. It is replaced if an order shows it to be wrong. */
  readonly reach: Reach;
  connect(): Promise<void>;
  /** Undefined if it has no means to tell. */
  read(): Promise<Pointing | undefined>;
  /** Resolves when the order is accepted, which is before the drive arrives. */
  point(order: Order): Promise<void>;
  /** False if it will not take that command. */
  stop(): Promise<boolean>;
  /** Fails whatever is under way. */
  close(): void;
}

/** A device as the user has named it. */
export interface DeviceAddress {
  /** Tells it from any other, and is safe to log. */
  name: string;
  /** The most orders a second. */
  rate: number;
  /** For a camera that zooms: the size of its targets, in metres. */
  targetSize?: number;
  open(): Device;
}

/** Trying again would only get this address locked out. */
export class LoginRefused extends Error {}

export class NoAnswer extends Error {}

export async function inTime<Result>(answer: Promise<Result>, seconds: number): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    // If this process was held up, the answer may be waiting to be read.
    timer = setTimeout(() => setImmediate(() => reject(new NoAnswer(`no answer in ${seconds} s`))), seconds * 1000);
  });
  return Promise.race([answer, late]).finally(() => clearTimeout(timer));
}
