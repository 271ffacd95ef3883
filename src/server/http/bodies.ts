import type { IncomingMessage } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { Problem } from '../../wire/problem.js';

/** Node would read megabytes from one socket before turning to the next. */
const TURN_BYTES = 2 ** 17;

type Done = (error: Error | null, body?: Buffer) => void;

/** Collects a body into one buffer as it arrives. Joining the chunks of a large one at the end would stall ticks. */
export function collectBody(request: FastifyRequest, payload: IncomingMessage, done: Done): void {
  const limit = request.routeOptions.bodyLimit;
  const tooLarge = (): Problem => new Problem('body-too-large', `The limit on this body's size is ${limit} bytes.`);
  const stated = Number(request.headers['content-length'] ?? 0);
  if (stated > limit) return done(tooLarge());

  let body = Buffer.allocUnsafeSlow(0);
  let size = 0;
  const finish = (error?: Error): void => {
    payload.off('data', add).off('end', finish).off('error', cutShort);
    done(error ?? null, body.subarray(0, size));
  };
  const cutShort = (): void => finish(new Problem('invalid-request', 'The body was cut short.'));
  const add = (chunk: Buffer): void => {
    if (size + chunk.length > limit) return finish(tooLarge());
    if (chunk.length === stated) body = chunk as Buffer<ArrayBuffer>;
    else {
      // Memory that has not been written to costs nothing, so a body of unknown length grows in one leap.
      if (size + chunk.length > body.length) {
        const larger = Buffer.allocUnsafeSlow(stated || (size === 0 ? chunk.length : limit));
        body.copy(larger);
        body = larger;
      }
      chunk.copy(body, size);
    }
    size += chunk.length;
    if (size % TURN_BYTES >= chunk.length) return;
    payload.pause();
    setImmediate(() => payload.resume());
  };
  payload.on('data', add).on('end', finish).on('error', cutShort);
}
