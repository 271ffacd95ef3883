import type { JSX } from 'preact';
import type { JsonObject } from '../../wire/json.js';
import { ArrayFields } from './array-fields.js';
import { isCameraAt } from './cameras.js';
import { listAt, PLATFORM_SCHEMAS, schemaAt, valueAt, type Path } from './draft.js';
import { SENSORS, withSensor } from './edits.js';
import { Field, Fold, Section, useForm } from './fields.js';
import { Items } from './items.js';
import { AltitudeField, PositionField } from './place-fields.js';
import { platformOf } from './platforms.js';
import { wordsFor } from './words.js';

const MEASUREMENT = ['beamWidthDeg', 'detectionProbability', 'rangeSigma', 'azimuthSigmaDeg', 'rangeRateSigma'];
const LIMITS = ['minRange', 'maxRange', 'minRadialSpeed', 'referenceRange', 'delayTicks'];
const DRIVE = [
  'slewRateDeg',
  'settleSeconds',
  'travelDeg',
  'stepDeg',
  'north',
  'northOffsetDeg',
  'pitchDeg',
  'rollDeg',
];
const HEIGHT = ['beamHeightDeg', 'elevationSigmaDeg', 'tiltRateDeg', 'minElevationDeg', 'maxElevationDeg'];
const HORIZON = ['horizon', 'earthRadiusFactor'];

/** A sensor's own settings show the mission's where they are empty. */
function RadarFields({ path, keys }: { path: Path; keys: string[] }): JSX.Element {
  const { draft } = useForm();
  return (
    <>
      {keys.map((key) => (
        <Field
          key={key}
          path={[...path, key]}
          schema={schemaAt(['radar', key])}
          inherited={valueAt(draft, ['radar', key])}
        />
      ))}
    </>
  );
}

function SectorFields({ radar, label }: { radar: Path; label: string }): JSX.Element {
  const { draft, set } = useForm();
  const path = [...radar, 'sector'];
  const limited = valueAt(draft, path) !== undefined;
  return (
    <>
      <label class="check">
        <input
          type="checkbox"
          checked={limited}
          onChange={() => set(path, limited ? undefined : { centerDeg: 0, widthDeg: 120 })}
        />
        {label}
      </label>
      {limited && ['centerDeg', 'widthDeg', 'from'].map((key) => <Field key={key} path={[...path, key]} />)}
    </>
  );
}

function ViewFields({ radar, label }: { radar: Path; label: string }): JSX.Element {
  const { draft, set } = useForm();
  const path = [...radar, 'view'];
  const view = valueAt(draft, path);
  // An emptied field must not take the whole setting, and so itself, away.
  const setOne = (key: string) => (value: unknown) => set(path, { ...(view as object), [key]: value });
  return (
    <>
      <label class="check">
        <input type="checkbox" checked={!!view} onChange={() => set(path, view ? undefined : { seconds: 3 })} />
        {label}
      </label>
      {!!view &&
        ['seconds', 'repeatSeconds'].map((key) => <Field key={key} path={[...path, key]} onValue={setOne(key)} />)}
    </>
  );
}

/** `owner` is a sensor's path, or empty for the mission's own platform. */
export function PlatformFields({ owner }: { owner: Path }): JSX.Element {
  const { draft, set, places } = useForm();
  const path = [...owner, 'platform'];

  const platform = platformOf(draft, owner);
  const { properties } = PLATFORM_SCHEMAS[platform.path];
  // Another kind of path starts from the same place.
  const onKind = (kind: unknown): void => {
    const [x, , y] = listAt(platform, ['state']);
    const place = platform.position ?? platform.center ?? [x ?? 0, y ?? 0];
    const [east, north] = places.inMetres(place) ?? [0, 0];
    const starts: Record<string, JsonObject> = {
      orbit: { center: place },
      fixed: { position: place },
      line: { state: [Math.round(east), 100, Math.round(north), 0], durationSeconds: 300 },
    };
    set(path, { path: kind, ...starts[kind as string], altitude: valueAt(draft, [...path, 'altitude']) });
  };
  return (
    <>
      <Field
        path={[...path, 'path']}
        schema={{ type: 'string', enum: Object.keys(PLATFORM_SCHEMAS) }}
        inherited={platform.path}
        onValue={onKind}
      />
      {Object.entries(properties!).map(([key, setting]) => {
        if (key === 'altitude' && platform.path === 'fixed')
          return (
            <AltitudeField
              key={key}
              path={[...path, key]}
              schema={setting}
              inherited={platform[key]}
              above={platform.position}
            />
          );
        const Kind = key === 'position' || key === 'center' ? PositionField : Field;
        return (
          key !== 'path' &&
          wordsFor([...path, key]) && (
            <Kind key={key} path={[...path, key]} schema={setting} inherited={platform[key]} />
          )
        );
      })}
    </>
  );
}

/** The settings that most sensors leave alone, folded by subject. `radar` is the mission's, or a sensor's own. */
function RadarFolds({ radar, sectorLabel }: { radar: Path; sectorLabel: string }): JSX.Element {
  const { draft } = useForm();
  const hasAny = (keys: string[]): boolean => keys.some((key) => valueAt(draft, [...radar, key]) !== undefined);
  const fold = (title: string, keys: string[]): JSX.Element => (
    <Fold title={title} open={hasAny(keys)}>
      <RadarFields path={radar} keys={keys} />
    </Fold>
  );
  return (
    <>
      <Fold title="Coverage and limits" open={hasAny([...LIMITS, 'sector'])}>
        <RadarFields path={radar} keys={LIMITS} />
        <SectorFields radar={radar} label={sectorLabel} />
      </Fold>
      <Fold title="Phased array" open={hasAny(['array'])}>
        <ArrayFields radar={radar} />
      </Fold>
      {fold('Drive and north', DRIVE)}
      {fold('Height', HEIGHT)}
      {fold('Horizon', HORIZON)}
    </>
  );
}

export function RadarSection(): JSX.Element {
  const { draft } = useForm();
  const about = valueAt(draft, SENSORS) ? 'These hold for every sensor that has no setting of its own.' : undefined;
  return (
    <Section title={isCameraAt(draft, []) ? 'Camera' : 'Radar'} about={about}>
      <div class="fields">
        <ViewFields radar={['radar']} label="It is a camera, which shows tracks and measures nothing" />
        <RadarFields path={['radar']} keys={['tickSeconds', ...MEASUREMENT]} />
      </div>
      <RadarFolds radar={['radar']} sectorLabel="It looks within a sector only" />
    </Section>
  );
}

export function PlatformSection(): JSX.Element {
  const { draft } = useForm();
  const several = valueAt(draft, SENSORS) !== undefined;
  const allCameras = valueAt(draft, ['radar', 'view']) !== undefined;
  const noun = allCameras ? 'camera' : 'radar';
  const fields = (sensor: Path): JSX.Element => (
    <>
      <Field path={[...sensor, 'id']} />
      <PlatformFields owner={sensor} />
      <Fold title="Settings of its own" open={valueAt(draft, [...sensor, 'radar']) !== undefined}>
        <ViewFields radar={[...sensor, 'radar']} label={allCameras ? 'It has views of its own' : 'It is a camera'} />
        <RadarFields path={[...sensor, 'radar']} keys={MEASUREMENT} />
        <RadarFolds radar={[...sensor, 'radar']} sectorLabel="It has a sector of its own" />
      </Fold>
    </>
  );
  return (
    <Section
      title={several ? 'Sensors' : 'Platform'}
      about={
        several ? 'Each stands on a platform. Your tracker knows them by these names.' : `What carries the ${noun}.`
      }
    >
      {!several && (
        <div class="fields">
          <PlatformFields owner={[]} />
        </div>
      )}
      <Items path={SENSORS} noun="Sensor" fields={fields} adding={`Add another ${noun}`} add={withSensor} />
    </Section>
  );
}
