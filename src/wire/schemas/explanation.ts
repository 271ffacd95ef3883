import Type, { type Static } from 'typebox';
import { PURPOSES } from '../../model/sensor-look.js';
import { Choice, Id } from './common.js';
import { IdOrNull } from './schedule.js';
import { STRATEGY_NAMES } from './stream.js';

const { Optional } = Type;
const Amount = (description: string): Type.TNumber => Type.Number({ description });
const Flag = (description: string): Type.TBoolean => Type.Boolean({ description });

const ClaimSchema = Type.Object({
  why: Type.String(),
  worth: Optional(Amount('In threat × m² × s. A promise has none: it goes before every worth.')),
});

const WinnerSchema = Type.Object(
  {
    purpose: Choice(PURPOSES),
    why: Type.String(),
    promised: Flag('A promise won it.'),
    target: IdOrNull,
    worth: Optional(Amount('What it is worth, or will be when the beam gets there.')),
    seconds: Optional(Amount("An array's: the time that it takes, with its overhead.")),
  },
  { description: 'The coming look that takes the track in. If none does, the one that is worth least for its time.' },
);

const StandingSchema = Type.Object({
  sensor: Type.String(),
  obstacle: Optional(Type.String({ description: 'Why it cannot see the track.' })),
  chance: Optional(Amount("A radar's: of a detection, if the target is real and the beam takes it in.")),
  inBeam: Flag('A coming look is expected to take the track in.'),
  look: WinnerSchema,
  claims: Optional(Type.Array(ClaimSchema, { description: "A radar's, under revisit: those that want this track." })),
  worth: Optional(Amount('Of a look straight at the track, with all else in that beam.')),
  seconds: Optional(Amount("An array's: the time of that look, at the length that adds most for its time.")),
  ticksAway: Optional(Amount('Until such a look could be made, that one included.')),
  gaveWay: Optional(Flag('There is no time to keep its maxRevisitSeconds.')),
  turn: Optional(Amount("A camera's: its place among the views that are to come, from 1.")),
});

export const ExplanationSchema = Type.Object(
  {
    id: Id,
    strategy: Optional(Choice(STRATEGY_NAMES, { description: 'Absent while the client chooses its own dwells.' })),
    shadow: Flag('The looks are only advice.'),
    threat: Type.Number(),
    priority: Type.Number(),
    rank: Optional(Amount('Its place in the latest queue, from 1.')),
    trackCount: Type.Integer(),
    existence: Amount('Its chance of being real.'),
    error: Amount('√(Pxx + Pyy), in metres.'),
    accuracy: Optional(Amount('Its goal for that.')),
    maxRevisitSeconds: Optional(Type.Number()),
    waitedSeconds: Amount('Since a look last counted as its turn, or since it joined.'),
    unseenSeconds: Amount('Since its last detection, or since it joined.'),
    shownSecondsAgo: Optional(Amount("Since a camera's last whole view of it.")),
    done: Optional(Flag('An operator wants it shown no more.')),
    sensors: Type.Array(StandingSchema),
  },
  { description: "How a track stands for its stream's coming tick." },
);

export type Explanation = Static<typeof ExplanationSchema>;
export type Standing = Static<typeof StandingSchema>;
