/** The 1σ ellipse of a 2×2 covariance: its semi-axes, and the angle of the major one from east. */
export function errorEllipse([xx, xy, yy]: number[]): { major: number; minor: number; angle: number } {
  const middle = (xx + yy) / 2;
  const spread = Math.hypot((xx - yy) / 2, xy);
  return {
    major: Math.sqrt(Math.max(middle + spread, 0)),
    minor: Math.sqrt(Math.max(middle - spread, 0)),
    angle: Math.atan2(2 * xy, xx - yy) / 2,
  };
}
