import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { resolveMission } from '../../src/missions/resolve.js';
import { curvatureOf } from '../../src/model/earth.js';
import { heightAt, lowestVisible } from '../../src/model/terrain.js';
import { openRasters } from '../../src/terrain/open.js';
import { projectionOf, UTM } from '../../src/terrain/projections.js';
import { buildTerrain } from '../../src/terrain/terrain.js';
import { resolveTerrain } from '../../src/wire/terrain.js';
import { casePath } from '../feeds/read.js';
import { FROM_SOURCE, ROOT, run, succeed } from '../support/process.js';
import { scratch } from '../support/service.js';

// An SRTM tile (NASA) of Nice and Monaco, which is not shipped.
const TILE = join(process.env.OUTSIDE_DATA ?? join(ROOT, '../shared/data'), 'N43E007.hgt.zip');
const HAS_GDAL = !spawnSync('gdalinfo', ['--version']).error;

/** In metres. A target is borderline if raising or lowering it this much changes what gdal_viewshed says. */
const BORDERLINE = 10;

async function terrainOf(path: string, origin, radius: number) {
  const { mission } = resolveMission({ origin, platform: { path: 'fixed', position: [0, 0] } });
  const { terrain } = await buildTerrain([{ name: path, bytes: readFileSync(path) }], mission, { radius });
  return resolveTerrain(terrain, origin);
}

describe.skipIf(!existsSync(TILE) || !HAS_GDAL)('an SRTM tile, against GDAL', () => {
  let folder: string;
  const gdal = (line: string) => succeed(line.split(' '), { cwd: folder });
  const floats = (name: string) => new Float32Array(new Uint8Array(readFileSync(join(folder, name))).buffer);
  beforeAll(async () => {
    folder = scratch();
    writeFileSync(join(folder, 'N43E007.hgt'), Object.values(unzipSync(readFileSync(TILE)))[0]);
    await gdal('gdal_translate N43E007.hgt tile.tif');
  });

  it.each([
    ['a mast on the shore', 43.695, 7.3, 30, 4 / 3],
    ['a mast on a peak', 43.775, 7.42, 20, 4 / 3],
    ['a mast in a valley', 43.8, 7.3, 15, 1],
    ['a ship', 43.6, 7.4, 25, 4 / 3],
    ['an aircraft', 43.7, 7.5, 3000, 4 / 3],
  ])('hides from %s what gdal_viewshed hides', async (name, lat, lon, mast, factor) => {
    // GDAL makes its own grid, with other cells and in another projection.
    const [cell, half] = [50, 400];
    const [side, edge] = [2 * half + 1, (half + 0.5) * cell];
    writeFileSync(join(folder, 'plane.txt'), `+proj=aeqd +lat_0=${lat} +lon_0=${lon} +datum=WGS84`);
    const grid = `-t_srs plane.txt -te ${-edge} ${-edge} ${edge} ${edge} -tr ${cell} ${cell}`;
    await gdal(`gdalwarp -overwrite ${grid} -r bilinear -ot Float32 tile.tif warped.tif`);
    await gdal('gdal_fillnodata.py warped.tif filled.tif');
    await gdal(`gdal_viewshed -ox 0 -oy 0 -oz ${mast} -cc ${1 / factor} -om GROUND filled.tif needed.tif`);
    await gdal('gdal_translate -of ENVI -ot Float32 needed.tif needed.bin');
    const needed = floats('needed.bin');

    const terrain = await terrainOf(TILE, { lat, lon }, half * cell);
    const [curvature, altitude] = [curvatureOf({ lat, lon }, factor), heightAt(terrain, 0, 0) + mast];
    for (const target of [2 * BORDERLINE, 100]) {
      let [points, clear, agreed, hidden] = [0, 0, 0, 0];
      for (let row = 0; row < side; row += 3) {
        for (let column = 0; column < side; column += 3) {
          const [x, y, theirs] = [(column - half) * cell, (half - row) * cell, needed[row * side + column]];
          points++;
          if (Math.abs(theirs - target) < BORDERLINE) continue;
          const ours = lowestVisible(terrain, curvature, 0, 0, altitude, x, y) - heightAt(terrain, x, y);
          clear++;
          if (theirs > target) hidden++;
          if (ours > target === theirs > target) agreed++;
        }
      }
      const percent = (part, whole) => `${((100 * part) / whole).toFixed(2)}%`;
      console.log(
        `${name}, ${target} m up: ${percent(agreed, clear)} agree, ${percent(hidden, clear)} hidden, ${percent(points - clear, points)} borderline`,
      );
      expect(agreed / clear).toBeGreaterThanOrEqual(0.98);
    }
  });

  const origin = { lat: 43.72, lon: 7.3 };

  it.each([
    ['plain', 0.01, 'gdal_translate'],
    [
      'tiled, big-endian BigTIFF',
      0.01,
      'gdal_translate -co TILED=YES -co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=LZW',
    ],
    ['cloud-optimised floats', 0.01, 'gdal_translate -of COG -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3'],
    ['Zstandard', 0.01, 'gdal_translate -co COMPRESS=ZSTD -co PREDICTOR=2'],
    ['LERC', 0.01, 'gdal_translate -co COMPRESS=LERC'],
    ['by area', 0.01, 'gdal_translate -mo AREA_OR_POINT=Area'],
    ['scaled', 0.01, 'gdal_translate -ot Float32 -scale 0 1000 -50 1950 -a_scale 0.5 -a_offset 25'],
    ['in feet', 0.01, 'gdal_translate -ot Float32 -scale 0 304.8 0 1000 -a_srs EPSG:4326+6360'],
    ['UTM', 1, 'gdalwarp -t_srs EPSG:32632 -r bilinear -tr 30 30 -te 350000 4828000 376000 4855000'],
    ['ETRS89 UTM', 1, 'gdalwarp -t_srs EPSG:25832 -r bilinear -tr 30 30 -te 350000 4828000 376000 4855000'],
    ['Web Mercator', 1, 'gdalwarp -t_srs EPSG:3857 -r bilinear -tr 40 40 -te 795000 5405000 830000 5440000'],
    ['void at sea', 0.1, 'gdal_calc.py --calc=A*(A>0) --NoDataValue=0 --outfile=OUT -A IN'],
  ])('is the same ground as a GeoTIFF that is %s, within %f m on average', async (name, tolerance, command) => {
    const path = join(folder, `${name.replace(/\W/g, '')}.tif`);
    await gdal(
      (command.includes(' IN') ? command : `${command} IN OUT`).replace(' IN', ' tile.tif').replace('OUT', path),
    );
    const [srtm, tiff] = [await terrainOf(TILE, origin, 10_000), await terrainOf(path, origin, 10_000)];
    const gaps = Array.from(srtm.heights, (height, k) => {
      const [x, y] = [
        srtm.west + srtm.cellSize * (k % srtm.columns),
        srtm.south + srtm.cellSize * Math.floor(k / srtm.columns),
      ];
      return Math.abs(heightAt(tiff, x, y) - height);
    });
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(tolerance);
  });

  it('is refused by name in Lambert-93', async () => {
    await gdal('gdalwarp -t_srs EPSG:2154 tile.tif lambert.tif');
    await expect(terrainOf(join(folder, 'lambert.tif'), origin, 1000)).rejects.toThrow(
      /lambert.tif.*EPSG:2154.*Lambert-93.*gdalwarp/,
    );
  });
});

describe.skipIf(!HAS_GDAL)('one surface', () => {
  /** GDAL's bindings are in the system's Python. */
  const python = (...words) => succeed(['/usr/bin/python3', ...words]);
  const open = (path) => {
    const notes = existsSync(`${path}.aux.xml`) ? readFileSync(`${path}.aux.xml`) : undefined;
    return openRasters({ name: path, bytes: readFileSync(path), notes, hasMaskFile: existsSync(`${path}.msk`) });
  };
  async function heightsOf(path) {
    const [raster] = await open(path);
    return raster.read([0, 0, raster.width, raster.height]);
  }
  /** Runs the command that ends a refusal, and gives the file that it writes. */
  async function follow({ message }, path) {
    const [command] = /gdal(warp|_translate) .*OUT.tif$/.exec(message);
    const out = join(scratch(), 'out.tif');
    await succeed(command.split(' ').map((word) => ({ 'IN.tif': path, 'OUT.tif': out })[word] ?? word));
    return out;
  }

  /** What a refusal may say, and the forms of which that is true. */
  const CAUSES: [RegExp, RegExp][] = [
    [/with JPEG compression/, /=JPEG/],
    [/with LZMA compression/, /=LZMA/],
    [/complex numbers/, /^C(Int|Float)/],
    [/64-bit integers|64-bit values, which/, /^U?Int64/],
    [/64-bit values with predictor 2/, /^Float64.*PREDICTOR=2/],
    [/big-endian floats/, /^Float.*PREDICTOR=3.*=BIG/],
    [/big-endian LERC/, /LERC.*=BIG/],
    [/which zeros are voids/, /^void (nan|-inf).*LERC/],
    [/(12|20|24)-bit values/, /NBITS=(20|24|12.*=BIG)/],
    [/in the .aux.xml file/, /PROFILE/],
    [/in the .msk file/, /internal mask NO/],
  ];

  it('is read as GDAL reads it in every form, or refused with the true cause and a remedy that works', async () => {
    const forms = JSON.parse(await python(join(ROOT, 'test/terrain/write-forms.py'), scratch()));
    const [wrong, tried] = [[], new Set()];
    let refused = 0;
    for (const { name, path } of forms) {
      const ours = await heightsOf(path).catch(async (error) => {
        refused++;
        const cause = CAUSES.findIndex(([words, form]) => words.test(error.message) && form.test(name));
        if (cause < 0) return void wrong.push(`${name}: ${error.message}`);
        // Starting GDAL for each form would take minutes.
        if (tried.has(cause) && !/^(4979|4326\+6360) -a_scale/.test(name)) return undefined;
        tried.add(cause);
        return heightsOf(await follow(error, path));
      });
      const theirs = new Float32Array(new Uint8Array(readFileSync(`${path}.bin`)).buffer);
      const at = ours?.findIndex(
        (height, k) => !(Math.abs(height - theirs[k]) < 0.05 || (isNaN(height) && isNaN(theirs[k]))),
      );
      if (at >= 0) wrong.push(`${name}: ${ours[at]} for ${theirs[at]}`);
    }
    console.log(`${forms.length} forms: ${forms.length - refused} read, ${refused} refused`);
    expect(wrong).toEqual([]);
    expect(forms.length - refused).toBeGreaterThan(forms.length / 2);
  });

  it.each([
    ['state-plane-feet.tif', '', 305],
    ['state-plane-navd88-feet.tif', '', 305],
    ['state-plane-feet.tif', '-a_srs EPSG:2260+5703', 1000],
    ['state-plane-feet.tif', '-a_srs EPSG:2260+6360 -a_scale 0.5 -a_offset 100', 183],
    ['state-plane-feet.tif', '-a_srs EPSG:2260+5703 -a_scale 0.1 -a_offset 20', 120],
  ])('in %s %s is %d m high, to its corners, after the gdalwarp that we advise', async (name, options, metres) => {
    const path = options ? join(scratch(), name) : casePath(name);
    if (options) await succeed(['gdal_translate', ...options.split(' '), casePath(name), path]);
    const heights = await heightsOf(await open(path).catch((error) => follow(error, path)));
    expect([...new Set(heights.filter((height) => !isNaN(height)).map(Math.round))]).toEqual([metres]);
  });

  it('lies where PROJ puts it in every UTM zone that is read', async () => {
    const codes = UTM.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, n) => first + n));
    const script = `from osgeo import osr
for code in ${JSON.stringify(codes)}:
    system = osr.SpatialReference()
    system.ImportFromEPSG(code)
    print(system.GetProjParm("central_meridian"), system.GetProjParm("false_northing"), system.GetLinearUnits())`;
    const theirs = (await python('-c', script)).trim().split('\n');
    const ours = codes.map((code, n) => {
      const [lon, northing, unit] = theirs[n].split(' ').map(Number);
      const [x, y] = projectionOf({ ProjectedCSTypeGeoKey: code }).forward([lon, 0]);
      return Math.round(Math.hypot(x - 500_000 * unit, y - northing));
    });
    expect(ours).toEqual(codes.map(() => 0));
  });
});

it.skipIf(!existsSync(TILE))('docs/terrain.md has a command that works as printed', async () => {
  const cwd = scratch();
  copyFileSync(TILE, join(cwd, 'N43E007.hgt.zip'));
  const [, block] = /```sh\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/terrain.md'), 'utf8'));
  const script = block.replace('npx radar-scheduler', FROM_SOURCE.map((word) => `'${word}'`).join(' '));
  expect(await run(['bash', '-e', '-c', script], { cwd })).toMatchObject({ code: 0 });
  const { mission, warnings } = resolveMission(JSON.parse(readFileSync(join(cwd, 'nice-terrain.json'), 'utf8')));
  expect([heightAt(mission.terrain, 0, 0), warnings]).toEqual([expect.closeTo(180, -1), []]);
});
