import { InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import type { LatLon } from '../model/mission.js';
import { FOOT } from '../math/units.js';
import { readOffset } from '../recordings/csv/dates.js';
import { AIS_CLASSES } from '../recordings/record.js';

export function whole(min: number, max: number): (text: string) => number {
  return (text) => {
    const parsed = z.coerce.number().int().min(min).max(max).safeParse(text);
    if (!parsed.success) throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
    return parsed.data;
  };
}

export function seconds(text: string): number {
  const parsed = z.coerce.number().min(0.001).max(1e9).safeParse(text);
  if (!parsed.success) throw new InvalidArgumentError('It must be a number of seconds, 0.001 or more.');
  return parsed.data;
}

/** A timer cannot wait for much more than three weeks. */
function duration(text: string): number {
  if (seconds(text) > 2e6) throw new InvalidArgumentError('It must be at most 2000000; leave it out to run on.');
  return seconds(text);
}

export function pace(text: string): number {
  if (text === 'max') return Infinity;
  if (Number(text) >= 0.001) return Number(text);
  throw new InvalidArgumentError('It must be a factor such as 10, or max.');
}

function place(text: string): LatLon {
  const [lat, lon, ...more] = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  if (more.length === 0 && Math.abs(lat) <= 90 && Math.abs(lon) <= 180) return { lat, lon };
  throw new InvalidArgumentError('It must be a latitude and a longitude in degrees, such as 47.5,14.');
}

function offset(text: string): number {
  const seconds = readOffset(text);
  if (Number.isNaN(seconds)) throw new InvalidArgumentError('It must be hours ahead of UTC, such as +02:00, -5 or 0.');
  return seconds;
}

const METRES_IN: Record<string, number> = { '': 1, m: 1, km: 1000, ft: FOOT, nm: 1852 };

function length(text: string): number {
  const [, number, unit] = /^(-?\d*\.?\d+) ?(m|km|ft|nm|)$/.exec(text.toLowerCase()) ?? [];
  if (number) return Number(number) * METRES_IN[unit];
  throw new InvalidArgumentError('It must be metres, or have a unit, as in 20km, 3000ft or 5nm.');
}

const HECTOPASCALS_IN_AN_INCH = 33.8639;

/** No pressure at sea level has been outside these, so the two units cannot be mistaken for each other. */
function pressure(text: string): number {
  const hectopascals = [Number(text), Number(text) * HECTOPASCALS_IN_AN_INCH].find(
    (value) => value > 850 && value < 1100,
  );
  if (hectopascals) return hectopascals;
  throw new InvalidArgumentError('It must be hPa, such as 990, or inches of mercury, such as 29.92.');
}

/** The option may be repeated. */
function list(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('It must be a list with commas, and no empty item.');
  return [...earlier, ...items];
}

function aisClasses(text: string, earlier?: string[]): string[] {
  const classes = list(text.toUpperCase(), earlier);
  if (classes.every((name) => AIS_CLASSES.some((known) => known === name))) return classes;
  throw new InvalidArgumentError(`It must be a list of ${AIS_CLASSES.join(', ')}.`);
}

export const MAX_AGE = new Option('--max-age <seconds>', 'forget a track that has had no record for this long')
  .argParser(seconds)
  .default(60);

export const INCLUDE_SIMULATED = new Option(
  '--include-simulated',
  'keep the tracks that are marked as simulated',
).helpGroup('ASTERIX:');

const inGroup = (heading: string, options: Option[]): Option[] => options.map((option) => option.helpGroup(heading));

/** For every command that reads a recording. */
export const READING_OPTIONS = [
  new Option('--duration <seconds>', 'stop reading a live feed after this long').argParser(duration),
  ...inGroup('Altitudes:', [
    new Option('--qnh <hPa>', 'the pressure at sea level, which corrects pressure altitudes').argParser(pressure),
    new Option('--altitude-datum <datum>', 'what altitudes are measured from (default: as the format says)').choices([
      'sea-level',
      'pressure',
      'ellipsoid',
    ]),
  ]),
  ...inGroup('Filters (a length is metres, or such as 20km, 3000ft or 5nm):', [
    new Option('--min-altitude <length>', 'keep tracks at least this far above sea level').argParser(length),
    new Option('--max-altitude <length>', 'keep tracks up to this altitude, and those on the ground').argParser(length),
    new Option('--min-range <length>', 'keep tracks at least this far away').argParser(length),
    new Option('--max-range <length>', 'keep tracks up to this far away').argParser(length),
    new Option('--range-from <lat,lon>', "where ranges start (default: the mission's nearest sensor)").argParser(place),
    new Option('--airborne', 'keep tracks that have an altitude').conflicts('onGround'),
    new Option('--on-ground', 'keep tracks on the ground or the water'),
    new Option('--id <list>', 'keep these ids, such as 4CA2D6,235*').argParser(list),
    new Option('--exclude-id <list>', 'leave out these ids').argParser(list),
    new Option('--ais-class <list>', 'keep vessels of class A or B, or SAR aircraft').argParser(aisClasses),
  ]),
  ...inGroup('ASTERIX:', [
    new Option('--velocity-axes <axes>', "north at the target, as specified (default), or the system's plane").choices([
      'north',
      'plane',
    ]),
    new Option(
      '--system-origin <lat,lon>',
      'the centre of that plane, if records lack I062/100; implies plane',
    ).argParser(place),
  ]),
  ...inGroup('CSV:', [
    new Option('--columns <list>', 'those with no usual name, such as id=icao24,speed=gs:knots,course=heading'),
    new Option('--date-order <order>', 'of dates such as 01/02/2024').choices(['dmy', 'mdy']),
    new Option('--decimal <mark>', 'of numbers such as 1,234').choices(['point', 'comma']),
    new Option(
      '--utc-offset <offset>',
      'of times that name no zone, in SBS and AIS too, such as +02:00 (default: 0)',
    ).argParser(offset),
    new Option('--encoding <name>', 'of a file that is not Unicode, such as windows-1252'),
  ]),
];
