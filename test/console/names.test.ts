import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nameAmong } from '../../src/console/names.js';

const namesOf = (ids) => {
  const items = ids.map((id) => ({ id }));
  return ids.map((id) => nameAmong(items, id));
};

it('a long id shows its ends, or its middle where the ends are alike', () => {
  const ids = [7, 'ferry', 'pilot-boat-number-0042', 'vessel-mmsi-235001-lane', 'vessel-mmsi-235002-lane'];
  expect(namesOf(ids)).toEqual(['7', 'ferry', 'pilot-bo…0042', '…235001…', '…235002…']);
});

it('no two ids have one name', () => {
  const id = fc
    .array(fc.constantFrom('vessel-m', 'a', 'b', '-', '1', 'lane'), { maxLength: 7 })
    .map((parts) => parts.join(''));
  const distinct = (ids) => new Set(namesOf(ids)).size === ids.length;
  fc.assert(fc.property(fc.uniqueArray(id, { maxLength: 200, size: 'max' }), distinct), { seed: 1, numRuns: 50 });
});
