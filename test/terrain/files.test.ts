import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { terrain as command } from '../../src/cli/terrain.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { heightAt } from '../../src/model/terrain.js';
import { file, inProcess } from '../cli/in-process.js';
import { casePath } from '../feeds/read.js';

const bytesOf = (name) => readFileSync(casePath(name));

async function run(path, site = '52n4e', options = {}) {
  const mission = casePath(`mission-site-${site}.json`);
  const { stdout, stderr } = await inProcess(() => command([path], { mission, radius: 1000, ...options }));
  const { terrain } = resolveMission(JSON.parse(stdout)).mission;
  return {
    span: [Math.min(...terrain.heights), Math.max(...terrain.heights)],
    middle: heightAt(terrain, 0, 0),
    stderr,
  };
}

describe('an elevation file', () => {
  it.each([
    ['big-endian-predictor.tif', '52n4e', [323, 562]],
    ['mask-first.zip', '52n4e', [323, 562]],
    ['polder.tif', 'polder', [-5, -5]],
  ])('%s has the right heights', async (name, site, span) =>
    expect((await run(casePath(name), site)).span).toEqual(span),
  );

  it('in UTM on NAD83(2011) has the height that gdallocationinfo gives, within a step between its pixels', async () => {
    expect(Math.abs((await run(casePath('utm-nad83-2011.tif'), '42n74w')).middle - 435)).toBeLessThanOrEqual(10);
  });

  it.each([
    ['float64-predictor.tif', /64-bit values with predictor 2.*gdal_translate -ot Float32/],
    ['state-plane-feet.tif', /does not say what its heights are in.*EPSG:4326\+8050 -novshift/],
    ['state-plane-navd88-feet.tif', /Convert it first: gdalwarp -t_srs EPSG:4326\+8050 -novshift/],
  ])('%s is refused with its remedy', (name, words) => expect(run(casePath(name))).rejects.toThrow(words));

  it('is dry land below the sea only if the user or a sensor says so, and never silently', async () => {
    const polder = casePath('polder.tif');
    expect(await run(polder)).toMatchObject({ span: [0, 0], stderr: expect.stringContaining('--below-sea land') });
    expect((await run(polder, '52n4e', { belowSea: 'land' })).span).toEqual([-5, -5]);
  });

  it('is named if it is the member of a zip, and so is one that it hides', async () => {
    const zip = zipSync({ 'dsm.tif': bytesOf('big-endian-predictor.tif'), 'dtm.tif': bytesOf('polder.tif') });
    const { stderr } = await run(file('a.zip', Buffer.from(zip)));
    expect(stderr).toMatch(/a.zip\/dtm.tif: it is not used[^]*heights are from \S*a.zip\/dsm.tif\./);
  });

  it.each([
    ['a.zip', (bytes) => zipSync({ 'a.tif': bytes }, { level: 0 })],
    ['a.tif.gz', (bytes) => gzipSync(bytes, { level: 0 })],
  ])('is refused if %s has a wrong checksum', async (name, pack) => {
    const bytes = Buffer.from(pack(bytesOf('polder.tif')));
    bytes[900] ^= 1;
    await expect(run(file(name, bytes))).rejects.toThrow(/cannot be unpacked .*damaged/);
  });

  it('is refused if its scale is in a file beside it, but not for statistics there', async () => {
    const path = file('a.tif', bytesOf('big-endian-predictor.tif'));
    writeFileSync(`${path}.aux.xml`, '<PAMDataset><MDI key="STATISTICS_MEAN">4</MDI></PAMDataset>');
    expect((await run(path)).span).toEqual([323, 562]);
    const zip = zipSync({ 'a.tif': bytesOf('polder.tif'), 'a.tif.aux.xml': Buffer.from('<Scale>0.1</Scale>') });
    await expect(run(file('a.zip', Buffer.from(zip)))).rejects.toThrow(/its Scale is in the .aux.xml/);
  });
});
