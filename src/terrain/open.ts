import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from '@zip.js/zip.js/lib/zip-core-native.js';
import { messageOf } from '../wire/problem.js';
import { openGeoTiff } from './geotiff.js';
import { openHgt } from './hgt.js';
import { SIDECARS, type ElevationFile, type Raster } from './raster.js';

/** Archives made on a Mac hold a hidden twin of each file. */
const ELEVATION_FILE = /(^|\/)[^./][^/]*\.(hgt|tiff?)$/i;
/** The layers that Copernicus, ASTER, ALOS and others ship beside their heights. */
const OTHER_LAYER =
  /(^|\/)(auxfiles|preview)\/|[_.-](edm|flm|hem|wbm|wam|com|cov|amp|am2|lsm|num|msk|stk|ql|mask|count|mad|matchtag|browse|hillshade|shade|slope|aspect)\.tiff?$/i;

/** Runs `work`, and names the file in any error. */
export async function inFile<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
  }
}

const startsWith = (bytes: Uint8Array, magic: RegExp): boolean =>
  magic.test([...bytes.subarray(0, 4)].map((byte) => byte.toString(16).padStart(2, '0')).join(''));

async function gunzip({ name, bytes }: ElevationFile): Promise<ElevationFile> {
  const stream = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream('gzip'));
  return { name: name.replace(/\.gz$/i, ''), bytes: new Uint8Array(await new Response(stream).arrayBuffer()) };
}

async function unzip({ name, bytes }: ElevationFile): Promise<ElevationFile[]> {
  const entries = await new ZipReader(new Uint8ArrayReader(bytes), {
    checkCrc32: true,
    useWebWorkers: false,
  }).getEntries();
  const read = async (member: string): Promise<Uint8Array | undefined> => {
    const entry = entries.find(({ filename }) => filename === member);
    return entry && !entry.directory ? entry.getData(new Uint8ArrayWriter()) : undefined;
  };
  const members: ElevationFile[] = [];
  for (const { filename } of entries) {
    if (!ELEVATION_FILE.test(filename) || OTHER_LAYER.test(filename)) continue;
    const [bytes, notes, mask] = await Promise.all(
      ['', SIDECARS.notes, SIDECARS.mask].map((end) => read(filename + end)),
    );
    members.push({ name: `${name}/${filename}`, bytes: bytes!, notes, hasMaskFile: !!mask });
  }
  return members;
}

async function unpack(file: ElevationFile): Promise<ElevationFile[]> {
  try {
    if (startsWith(file.bytes, /^1f8b08/)) return [await gunzip(file)];
    return startsWith(file.bytes, /^504b/) ? await unzip(file) : [file];
  } catch (error) {
    throw new Error(`it cannot be unpacked (${messageOf(error)}). Is it cut short, or damaged?`, { cause: error });
  }
}

function open(file: ElevationFile): Raster | Promise<Raster> {
  if (startsWith(file.bytes, /^(49492[ab]00|4d4d002[ab])/)) return openGeoTiff(file);
  if (/\.hgt$/i.test(file.name)) return openHgt(file);
  throw new Error('it is neither an SRTM .hgt tile nor a GeoTIFF. gdal_translate makes a GeoTIFF of most formats');
}

/** The rasters of heights in a file, which may be zipped or gzipped. */
export async function openRasters(file: ElevationFile): Promise<Raster[]> {
  const members = await inFile(file.name, () => unpack(file));
  if (members.length === 0) throw new Error(`${file.name}: it holds no .hgt or .tif file of heights`);
  const rasters = await Promise.all(members.map((member) => inFile(member.name, () => open(member))));
  const likely = rasters.filter(({ doubt }) => !doubt);
  return likely.length > 0 ? likely : rasters;
}
