import type { Size } from '../hooks.js';
import type { Pen } from './shapes.js';

export interface Label {
  /** Names it from one drawing to the next. */
  key: string;
  text: string;
  colour: string;
  /** The pixel that it labels, and how far from that it keeps. */
  at: number[];
  gap: number;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const HEIGHT = 14;

/** Directions from a point to its label, best first. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

function boxBeside({ at: [x, y], gap }: Label, width: number, [right, down]: number[]): Box {
  const reach = right && down ? 0.7 * gap : gap;
  const [left, top] = [x + right * (reach + width / 2) - width / 2, y + down * (reach + HEIGHT / 2) - HEIGHT / 2];
  return { left, top, width, height: HEIGHT };
}

/** Places labels so that none covers another, or another's point. Each keeps its side while that stays free. */
export class Labeller {
  private sides = new Map<string, number[]>();

  /** Earlier labels choose first, and one with no room is left out. */
  place(labels: Label[], size: Size, widthOf: (text: string) => number): (Label & Box)[] {
    const points = labels.map(({ at: [x, y] }) => ({ left: x - 3, top: y - 3, width: 6, height: 6 }));
    const placed: (Label & Box)[] = [];
    const sides = new Map<string, number[]>();
    const isFree = (box: Box): boolean =>
      box.left >= 0 &&
      box.top >= 0 &&
      box.left + box.width <= size.width &&
      box.top + box.height <= size.height &&
      !placed.some((other) => overlap(box, other)) &&
      !points.some((point) => overlap(box, point));
    for (const label of labels) {
      const width = widthOf(label.text) + 2;
      const side = [this.sides.get(label.key) ?? SIDES[0], ...SIDES].find((one) =>
        isFree(boxBeside(label, width, one)),
      );
      if (!side) continue;
      sides.set(label.key, side);
      placed.push({ ...label, ...boxBeside(label, width, side) });
    }
    this.sides = sides;
    return placed;
  }

  /** Each has a rim of the ground's colour, to be read over roads and beams. */
  draw(pen: Pen, labels: Label[], size: Size, ground: string): void {
    Object.assign(pen, { strokeStyle: ground, lineWidth: 3, lineJoin: 'round', textBaseline: 'middle' });
    pen.setLineDash([]);
    for (const { text, colour, left, top } of this.place(labels, size, (text) => pen.measureText(text).width)) {
      pen.fillStyle = colour;
      pen.strokeText(text, left + 1, top + HEIGHT / 2);
      pen.fillText(text, left + 1, top + HEIGHT / 2);
    }
  }
}
