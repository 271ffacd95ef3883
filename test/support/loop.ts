import { Random } from '../../src/math/random.js';
import { unpack } from '../../src/math/sym4.js';
import { Look } from '../../src/model/measurement.js';
import { motionOver, predictTrack } from '../../src/model/motion.js';
import { platformAt } from '../../src/model/platform.js';

/**
 * Runs a covariance-only Kalman tracker against `handle`, with the habits that test/cases/README.md lists. Returns the
 * replies, and the longest that a target which answers went without a look, in seconds.
 */
export function runLoop(handle, mission, tracks, habits) {
  const { strategy, send = 'changed', unseen = [], unseenFrom = 0, unseenUntil = Infinity, late = 0 } = habits;
  const { churn, clutter, replan, noise = 1, ticks = 600, dt = 0.1, seed = 1, digits } = habits;
  const targets = { accelerationSigma: mission.targets.accelerationSigma * Math.sqrt(noise) };
  const motion = motionOver({ radar: mission.radar, targets }, dt);
  const [look, random] = [new Look(), new Random(seed)];
  const written = (value) => (digits ? Number(value.toPrecision(digits)) : value);

  const start = ({ id, state, covariance: [a, b, c, d] }, tick, isFalse = false) => {
    const data = Float64Array.of(...state, a, 0, 0, 0, b, 0, 0, c, 0, d);
    return { name: id, id, data, first: unpack(data, 4), born: tick, lookedAt: tick, isFalse };
  };
  const report = ({ id, data, first }, tick, missed = false) => ({
    id,
    state: [...data.subarray(0, 4)],
    covariance: (habits.frozen ? first : unpack(data, 4)).map((row) => row.map(written)),
    ...(habits.dt && { time: tick * dt }),
    ...(habits.sayCoasted && { coasted: missed }),
  });
  const picture = (tick) => ({
    platform: { state: [...platformAt(mission.platform, tick * dt).subarray(0, 4)] },
    ...(habits.tickTime !== false && { time: tick * dt }),
  });

  let live = tracks.map((track) => start(track, 0));
  const plan = (tick) => {
    const { maxRevisitSeconds } = habits;
    const all = live.map((one) => report(one, tick));
    return handle({ type: 'plan', strategy, maxRevisitSeconds, ...picture(tick), tracks: all });
  };
  const replies = [plan(0)];
  const onTheirWay = [];
  let wait = 0;

  for (let tick = 1; tick <= ticks; tick++) {
    const { next, allocation } = replies.at(-1);
    const looks = [];
    for (const one of live) {
      predictTrack(one.data, 0, motion);
      const dark = one.isFalse || (unseen.includes(one.name) && tick > unseenFrom && tick <= unseenUntil);
      if (!one.isFalse && !unseen.includes(one.name)) wait = Math.max(wait, (tick - one.lookedAt) * dt);
      const share = allocation ? (allocation[one.id] ?? 0) : Number(one.id === next);
      if (share === 0) continue;
      one.lookedAt = tick;
      looks.push({ one, share, detected: random.next() < mission.radar.detectionProbability && !dark });
    }

    const [changed, missed, dropped] = [new Set(), new Set(), []];
    onTheirWay.push(looks);
    for (const { one, share, detected } of onTheirWay.length > late ? onTheirWay.shift() : []) {
      (detected ? changed : missed).add(one);
      if (!detected) continue;
      look.aim(one.data, 0, platformAt(mission.platform, tick * dt), 0);
      look.setShare(mission.radar, share);
      look.update(one.data, 4);
    }
    if (churn && tick % churn === 0) {
      const one = live[(tick / churn) % tracks.length];
      dropped.push(one.id);
      one.id = `${one.name}-${tick}`;
      changed.add(one);
    }
    if (clutter && tick % clutter === 0) {
      const state = [3000, 10, 3000, 10].map((limit) => random.uniform(-limit, limit));
      live.push(start({ id: `false-${tick}`, state, covariance: [400, 100, 70_000, 100] }, tick, true));
      changed.add(live.at(-1));
    }
    const isOver = (one) => one.isFalse && (tick - one.born) * dt >= 2;
    dropped.push(...live.filter(isOver).map(({ id }) => id));
    live = live.filter((one) => !isOver(one));

    const isSent = (one) => send === 'all' || changed.has(one) || (send === 'predicted-on-miss' && missed.has(one));
    const sent = live.filter(isSent).map((one) => report(one, tick, !changed.has(one)));
    const removals = { ...(habits.sayDropped && { dropped }), ...(habits.complete && { complete: true }) };
    replies.push(handle({ type: 'tick', ...picture(tick), tracks: sent, ...removals }));
    if (replan && tick % replan === 0) replies.push(plan(tick));
  }

  const error = replies.find(({ type }) => type === 'error');
  if (error) throw new Error(error.detail);
  return {
    replies,
    wait,
    beam: replies.map(({ next }) => next),
    warnings: replies.flatMap(({ warnings = [] }) => warnings),
    variance: live.reduce((sum, { data }) => sum + data[4] + data[11], 0) / live.length,
  };
}
