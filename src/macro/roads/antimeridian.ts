import type { Way } from './road-map.js';

/** The two halves of a cut road, each perhaps written once in each direction. More ends than that are a junction. */
const MOST_ENDS = 4;

/** Joins the halves of roads that were cut at ±180°, as RFC 7946 asks, so that a cut is no road end. */
export function rejoin(ways: Way[], cuts: Set<number>): Way[] {
  if (cuts.size === 0) return ways;
  const endingAt = new Map([...cuts].map((cut) => [cut, [] as Way[]]));
  for (const way of ways) {
    for (const end of [way.vertices[0], way.vertices[way.vertices.length - 1]]) endingAt.get(end)?.push(way);
  }

  const used = new Set<Way>();
  function extend({ vertices, accessibility }: Way): void {
    for (;;) {
      const [before, end] = vertices.slice(-2);
      const onward = (way: Way): number[] => (way.vertices[0] === end ? way.vertices : [...way.vertices].reverse());
      const halves = endingAt.get(end) ?? [];
      if (halves.length > MOST_ENDS) return;
      const next = halves.find(
        (way) => !used.has(way) && way.accessibility === accessibility && onward(way)[1] !== before,
      );
      if (!next) return;
      used.add(next);
      for (const vertex of onward(next).slice(1)) vertices.push(vertex);
    }
  }

  const joined: Way[] = [];
  for (const way of ways) {
    if (used.has(way)) continue;
    used.add(way);
    extend(way);
    way.vertices.reverse();
    extend(way);
    way.vertices.reverse();
    joined.push(way);
  }
  return joined;
}
