import { quote } from '../../wire/problem.js';
import type { Device, Pointing, Reach } from '../device.js';
import { axesOf, toNumber, type Axes } from './axes.js';
import { Connection } from './connection.js';

/** The codes of Hamlib's rig_errcode_e that a rotator is likely to give. */
const ERRORS = new Map([
  ['RPRT -1', 'invalid parameter'],
  ['RPRT -4', 'not implemented'],
  ['RPRT -5', 'the rotator timed out'],
  ['RPRT -6', 'input or output failed'],
  ['RPRT -8', 'protocol error'],
  ['RPRT -9', 'rejected'],
  ['RPRT -11', 'not available'],
  ['RPRT -20', 'not powered on'],
  ['RPRT -21', 'limit exceeded'],
]);
const DONE = 'RPRT 0';
const LACKING = ['RPRT -4', 'RPRT -11'];
/** Before Hamlib 4.6, and since. */
const PAST_LIMITS = ['RPRT -1', 'RPRT -21'];

/** A stop is found to so many degrees. */
const STOP_TOLERANCE = 0.05;

function refusal(command: string, reply: string): Error {
  const meaning = ERRORS.has(reply) ? ` (${ERRORS.get(reply)})` : '';
  return new Error(`it answers ${quote(command)} with ${quote(reply)}${meaning}`);
}

function positionIn(reply: string[]): Pointing | undefined {
  const [bearingDeg, elevationDeg] = reply.map(toNumber);
  return Math.abs(bearingDeg) <= 720 && Math.abs(elevationDeg) <= 720 ? { bearingDeg, elevationDeg } : undefined;
}

/** A rotator behind Hamlib's daemon. */
export class Rotctld implements Device {
  reach: Reach = {};
  private connection: Connection;
  private axes: Axes = axesOf('', '');
  private position: Pointing | undefined;
  private isClosed = false;

  constructor(
    private readonly host: string,
    private readonly port: number,
    private readonly timeout: number,
  ) {
    this.connection = new Connection(timeout);
  }

  async connect(): Promise<void> {
    await this.connection.open(this.host, this.port);
    // Every daemon answers this, so a silence that follows is not that of one that hangs.
    const reported = positionIn(await this.connection.ask('p', 2));
    // The plus asks for a reply with names and an end.
    const state = await this.askIfKnown('+\\dump_state');
    const capabilities = state.includes('Rotor Model') ? await this.askIfKnown('+\\dump_caps') : '';
    this.axes = axesOf(state, capabilities, reported);
    this.noteReach();
  }

  async read(): Promise<Pointing | undefined> {
    const reply = await this.connection.ask('p', 2);
    if (LACKING.includes(reply[0])) return undefined;
    const reported = positionIn(reply);
    if (!reported) throw refusal('p', reply.join(' '));
    return (this.position = { ...reported, bearingDeg: this.axes.bearingDeg.fromReport(reported.bearingDeg) });
  }

  async point(order: Pointing): Promise<void> {
    if (await this.takes(order)) return;
    const refused = refusal(this.commandFor(order), this.connection.reply[0]);
    if (!(await this.findStops(order))) throw refused;
  }

  async stop(): Promise<boolean> {
    return (await this.askIfKnown('S', 1)) === DONE;
  }

  close(): void {
    this.isClosed = true;
    this.connection.close();
  }

  private noteReach(): void {
    this.reach = { travelDeg: this.axes.bearingDeg.span, tiltDeg: this.axes.elevationDeg.span };
  }

  private commandFor({ bearingDeg, elevationDeg }: Pointing): string {
    return `P ${this.axes.bearingDeg.toOrder(bearingDeg).toFixed(3)} ${elevationDeg.toFixed(3)}`;
  }

  /** False if the order is past the daemon's limits. */
  private async takes(order: Pointing): Promise<boolean> {
    const command = this.commandFor(order);
    const [reply] = await this.connection.ask(command, 1);
    if (reply !== DONE && !PAST_LIMITS.includes(reply)) throw refusal(command, reply);
    return reply === DONE;
  }

  /**
   * For an order that is refused though it is within the stated limits: finds the true stops by bisection, and leaves
   * the drive going there. Each try is on the way to the order. False if even staying put is refused.
   */
  private async findStops(order: Pointing): Promise<boolean> {
    const { axes, position } = this;
    const taken = {
      bearingDeg: axes.bearingDeg.within(position?.bearingDeg),
      elevationDeg: axes.elevationDeg.within(position?.elevationDeg),
    };
    if (!(await this.takes(taken))) return false;
    for (const axis of ['bearingDeg', 'elevationDeg'] as const) {
      let past = order[axis];
      for (let angle = past; ; angle = (taken[axis] + past) / 2) {
        if (await this.takes({ ...taken, [axis]: angle })) taken[axis] = angle;
        else past = angle;
        if (Math.abs(past - taken[axis]) < STOP_TOLERANCE) break;
      }
      if (past === taken[axis]) continue;
      axes[axis].learn(Number(past > taken[axis]), taken[axis]);
      this.noteReach();
    }
    return true;
  }

  /** A daemon may answer a command that it lacks with nothing, or hang up. Returns whatever it did say. */
  private async askIfKnown(command: string, lines = Infinity): Promise<string> {
    const { connection } = this;
    await connection.ask(command, lines).catch(async (error: unknown) => {
      if (this.isClosed) throw error;
      // A late answer must not be taken for that of the next command.
      connection.close();
      this.connection = new Connection(this.timeout);
      await this.connection.open(this.host, this.port);
      await this.connection.ask('p', 2);
    });
    return connection.reply.join('\n');
  }
}
