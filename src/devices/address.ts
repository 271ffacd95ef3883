import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { messageOf } from '../wire/problem.js';
import type { Device, DeviceAddress } from './device.js';
import { Onvif } from './onvif/camera.js';
import { Rotctld } from './rotctld/rotator.js';

/* No error here repeats a URL, since a user may have put a password in it. */

type Environment = Record<string, string | undefined>;

interface Kind {
  port: number;
  rate: number;
  settings: string[];
  prepare(url: URL, port: number, timeout: number, variable: (name: string) => string | undefined): () => Device;
}

const TIMEOUT = 2;
/** In metres: a boat or a small aircraft. */
const TARGET_SIZE = 20;

function amount({ searchParams }: URL, name: string, fallback: number, most = 100): number {
  const value = Number(searchParams.get(name) ?? fallback);
  if (value >= 0.1 && value <= most) return value;
  throw new Error(`a device's ${name} must be a number from 0.1 to ${most}`);
}

function span({ searchParams }: URL, name: string, least: number, most: number, meaning: string): number[] {
  const ends = (searchParams.get(name) ?? '').split(',').map((end) => (end.trim() ? Number(end) : NaN));
  if (ends.length === 2 && ends.every((end) => end >= least && end <= most) && ends[0] !== ends[1]) return ends;
  throw new Error(`an ONVIF camera needs ${name}=FROM,TO, each from ${least} to ${most}: ${meaning}`);
}

function readAuthority(path: string): string {
  try {
    const text = readFileSync(path, 'utf8');
    new X509Certificate(text);
    return text;
  } catch (error) {
    throw new Error(`ONVIF_CA_FILE must name a file of PEM certificates: ${messageOf(error)}`, { cause: error });
  }
}

function camera(protocol: string, port: number): Kind {
  const prepare: Kind['prepare'] = (url, port, timeout, variable) => {
    const [username, password] = [variable('ONVIF_USER'), variable('ONVIF_PASSWORD')];
    if (!username !== !password) throw new Error('set both ONVIF_USER and ONVIF_PASSWORD, or neither');
    const { hostname, pathname, searchParams } = url;
    if (searchParams.has('size') && !searchParams.has('zoom')) throw new Error("a camera's size needs zoom=FROM,TO");
    const angles = 'the degrees at its positions -1 and 1, as in ?pan=-170,170&tilt=-20,90';
    const widths = "the picture's width in degrees at its zooms 0 and 1, as in &zoom=60,2";
    const settings = {
      pan: span(url, 'pan', -720, 720, angles),
      tilt: span(url, 'tilt', -180, 180, angles),
      zoom: searchParams.has('zoom') ? span(url, 'zoom', 0.01, 179, widths) : undefined,
      profile: searchParams.get('profile'),
    };
    const caFile = variable('ONVIF_CA_FILE');
    const login = username && password ? { username, password } : undefined;
    const access = { login, authority: caFile ? readAuthority(caFile) : undefined, timeout };
    const service = new URL(
      `${protocol}//${hostname}:${port}${pathname.length > 1 ? pathname : '/onvif/device_service'}`,
    );
    return () => new Onvif(service, access, settings);
  };
  return { port, rate: 5, settings: ['pan', 'tilt', 'zoom', 'size', 'profile'], prepare };
}

const KINDS: Record<string, Kind> = {
  'rotctld:': {
    port: 4533,
    rate: 10,
    settings: [],
    prepare({ hostname, pathname }, port, timeout) {
      if (pathname.length > 1) throw new Error('a rotctld URL has no path');
      return () => new Rotctld(hostname.replace(/^\[|\]$/g, ''), port, timeout);
    },
  },
  'onvif:': camera('http:', 80),
  'onvif+https:': camera('https:', 443),
};

/** Reads a device's URL. A variable of the environment that ends in the sensor's id is preferred to the plain one. */
export function deviceAddress(text: string, sensor: string, environment: Environment): DeviceAddress {
  if (text.includes('@')) {
    throw new Error("a device's URL must hold no credentials; set ONVIF_USER and ONVIF_PASSWORD in the environment");
  }
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const kind = url && KINDS[url.protocol];
  if (!kind || !url.hostname)
    throw new Error('a device must be rotctld://HOST:PORT, onvif://HOST:PORT or onvif+https://HOST:PORT');
  const settings = ['rate', 'timeout', ...kind.settings];
  if ([...url.searchParams.keys()].some((key) => !settings.includes(key))) {
    throw new Error(`${url.protocol}// takes only the settings ${settings.join(', ')}`);
  }
  const port = url.port ? Number(url.port) : kind.port;
  const profile = url.searchParams.get('profile');
  const suffix = sensor.toUpperCase().replace(/[^A-Z\d]/g, '_');
  const variable = (name: string): string | undefined => environment[`${name}_${suffix}`] ?? environment[name];
  return {
    name: `${url.protocol}//${url.hostname}:${port}${profile === null ? '' : `?profile=${encodeURIComponent(profile)}`}`,
    rate: amount(url, 'rate', kind.rate),
    targetSize: url.searchParams.has('zoom') ? amount(url, 'size', TARGET_SIZE, 10_000) : undefined,
    open: kind.prepare(url, port, amount(url, 'timeout', TIMEOUT), variable),
  };
}
