import { Random } from '../../src/math/random.js';

/** A made-up town as GeoJSON: a bent grid of `side` × `side` junctions, 200 m apart, with some streets missing. */
export function madeUpTown(side, origin, missing = 0.25) {
  const random = new Random(side);
  const perMetre = [1 / (111_320 * Math.cos((origin.lat * Math.PI) / 180)), 1 / 111_320];
  const place = (i, j) => {
    const [x, y] = [(i - side / 2) * 200, (j - side / 2) * 200];
    const bent = [x + 0.25 * y + 110 * Math.sin(y / 430), y - 0.15 * x + 90 * Math.sin(x / 370 + 1)];
    return [origin.lon + bent[0] * perMetre[0], origin.lat + bent[1] * perMetre[1]].map((d) => Number(d.toFixed(7)));
  };
  const features = [];
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      for (const [di, dj] of [
        [1, 0],
        [0, 1],
      ]) {
        const main = (di ? j : i) % 5 === 0;
        if (i + di === side || j + dj === side || (!main && random.next() < missing)) continue;
        features.push({
          type: 'Feature',
          properties: { highway: main ? 'secondary' : 'residential', name: `Street ${i}/${j}` },
          geometry: { type: 'LineString', coordinates: [0, 0.5, 1].map((t) => place(i + t * di, j + t * dj)) },
        });
      }
    }
  }
  return { type: 'FeatureCollection', features };
}
