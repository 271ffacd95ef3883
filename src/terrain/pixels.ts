import { getDecoder, type GeoTIFF, type GeoTIFFImage, type Pool } from 'geotiff';
import { messageOf } from '../wire/problem.js';
import type { Window } from './raster.js';

/* The values of a GeoTIFF as GDAL reads them. The library misreads some rare forms without a word. */

const REWRITE = 'Rewrite it first: gdal_translate -ot Float32 IN.tif OUT.tif';

const LERC = 34887;
/** None, LZW, Deflate twice, PackBits, LERC and Zstandard. */
const CODECS = [1, 5, 8, 32946, 32773, LERC, 50000];
const OTHER_CODECS: Partial<Record<number, string>> = { 7: 'JPEG', 34925: 'LZMA', 50001: 'WebP', 50002: 'JPEG XL' };
/** These are decoded by WebAssembly, which the console's content policy forbids. */
const NOT_IN_CONSOLE: Partial<Record<number, string>> = { [LERC]: 'LERC', 50000: 'ZSTD' };

const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
const [NO_PREDICTOR, DIFFERENCES, FLOAT_DIFFERENCES] = [1, 2, 3];
const ALPHA = [1, 2];
/** The NewSubfileType of a mask at full size. */
const MASK = 4;
/** Many files mark a void so and do not declare it. */
const USUAL_VOID = -9999;

const compressionOf = (image: GeoTIFFImage): number => image.fileDirectory.getValue('Compression') ?? 1;

export function undecodable(error: unknown, compression = 1): never {
  const codec = 'document' in globalThis && NOT_IN_CONSOLE[compression];
  const cause = codec
    ? `the console cannot read its ${codec} compression. Use the terrain command, or gdal_translate -co COMPRESS=DEFLATE`
    : `it cannot be decoded (${messageOf(error)}). Is it cut short, or damaged?`;
  throw new Error(cause, { cause: error });
}

/** What about the way that an image is stored cannot be read, if anything. */
async function obstacleIn(image: GeoTIFFImage): Promise<string | undefined> {
  const [compression, format, bits] = [compressionOf(image), image.getSampleFormat(), image.getBitsPerSample()];
  const predictor = await image.fileDirectory.loadValue('Predictor');
  if (!CODECS.includes(compression)) return `${OTHER_CODECS[compression] ?? `number ${compression}`} compression`;
  if (format > FLOAT) return 'complex numbers';
  const isPacked = format === UNSIGNED && bits < (image.littleEndian ? 16 : 8);
  const isPlain = (format === FLOAT ? [16, 32, 64] : [8, 16, 32]).includes(bits);
  if (!isPlain && !isPacked)
    return `${bits}-bit ${format === FLOAT ? 'floats' : format === SIGNED ? 'integers' : 'values'}`;
  if (predictor === DIFFERENCES && bits === 64) return '64-bit values with predictor 2';
  if (image.littleEndian) return undefined;
  if (compression === LERC) return 'big-endian LERC';
  return predictor === FLOAT_DIFFERENCES ? 'big-endian floats with predictor 3' : undefined;
}

/** Turns rows of big-endian differences into values, in place. `stride` is the values in a pixel. */
function accumulate(block: ArrayBufferLike, bits: number, stride: number, width: number): void {
  const [view, size] = [new DataView(block), bits / 8];
  const kind = `Uint${bits as 8 | 16 | 32}` as const;
  for (let at = 0; at < block.byteLength; at += size) {
    if ((at / size) % (stride * width) < stride) continue;
    view[`set${kind}`](at, view[`get${kind}`](at) + view[`get${kind}`](at - stride * size));
  }
}

/** The library adds differences in this machine's byte order. It takes other decoders only as a pool. */
function decodersFor(image: GeoTIFFImage): Pool | undefined {
  if (image.littleEndian) return undefined;
  const bindParameters: Pool['bindParameters'] = (compression, parameters) => ({
    async decode(slice) {
      const block = await (await getDecoder(compression, { ...parameters, predictor: NO_PREDICTOR })).decode(slice);
      const stride = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
      if (parameters.predictor === DIFFERENCES)
        accumulate(block, image.getBitsPerSample(), stride, parameters.tileWidth);
      return block;
    },
  });
  return { bindParameters } as Pool;
}

async function readBand(image: GeoTIFFImage, band: number, window: Window): Promise<ArrayLike<number>> {
  const [values] = await image
    .readRasters({ window, samples: [band], pool: decodersFor(image) })
    .catch((error) => undecodable(error, compressionOf(image)));
  return values;
}

/** The image and the band in which 0 marks a void. */
async function maskOf(tiff: GeoTIFF, image: GeoTIFFImage): Promise<[GeoTIFFImage, number] | undefined> {
  const extra = await image.fileDirectory.loadValue('ExtraSamples');
  if (ALPHA.includes(Number(extra?.[0]))) return [image, 1];
  for (let index = 1, count = await tiff.getImageCount(); index < count; index++) {
    const other = await tiff.getImage(index);
    if (other.fileDirectory.getValue('NewSubfileType') === MASK) return [other, 0];
  }
  return undefined;
}

/** Whether a pixel is in a block that a sparse file leaves out. Undefined if it leaves out none. */
async function absenceIn(image: GeoTIFFImage): Promise<((column: number, row: number) => boolean) | undefined> {
  const counts = await image.fileDirectory.loadValue(image.isTiled ? 'TileByteCounts' : 'StripByteCounts');
  const isAbsent = Array.from((counts ?? []) as ArrayLike<number | bigint>, (bytes) => !bytes);
  if (!isAbsent.includes(true)) return undefined;
  const [wide, tall] = [image.getTileWidth(), image.getTileHeight()];
  const across = Math.ceil(image.getWidth() / wide);
  return (column, row) => isAbsent[Math.floor(row / tall) * across + Math.floor(column / wide)];
}

function voidMarkOf({ fileDirectory }: GeoTIFFImage): number | undefined {
  const text = fileDirectory.getValue('GDAL_NODATA');
  return text ? Number(text.replace('\0', '').replace(/inf$/i, 'Infinity')) : undefined;
}

/** Gives the first band's values in a window, row by row, with NaN for a void. Throws if they would be misread. */
export async function pixelReader(
  tiff: GeoTIFF,
  image: GeoTIFFImage,
): Promise<(window: Window) => Promise<Float32Array>> {
  const obstacle = await obstacleIn(image);
  if (obstacle) throw new Error(`it is stored with ${obstacle}, which cannot be read. ${REWRITE}`);
  const [mask, isAbsent] = await Promise.all([maskOf(tiff, image), absenceIn(image)]).catch(undecodable);
  const declared = voidMarkOf(image);
  const mark = Math.fround(declared ?? USUAL_VOID);
  const losesNaN = compressionOf(image) === LERC && image.getSampleFormat() === FLOAT && !Number.isFinite(declared);

  return async (window) => {
    const [left, top, right] = window;
    const values = Float32Array.from(await readBand(image, 0, window));
    const shown = mask && (await readBand(...mask, window));
    for (let k = 0; k < values.length; k++) {
      const absent = isAbsent?.(left + (k % (right - left)), top + Math.floor(k / (right - left)));
      if (values[k] === mark || shown?.[k] === 0 || (absent && declared !== undefined)) values[k] = NaN;
    }
    if (losesNaN && values.includes(0)) throw new Error(`its LERC compression hides which zeros are voids. ${REWRITE}`);
    return values;
  };
}
