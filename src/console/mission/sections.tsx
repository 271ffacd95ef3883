import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isObject, readJson } from '../../wire/json.js';
import { messageOf } from '../../wire/problem.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import { counted } from '../format.js';
import { isCameraAt } from './cameras.js';
import { listAt, PLATFORM_SCHEMAS, schemaAt, valueAt, withValue, type Path, type Schema } from './draft.js';
import { ASSETS, REGIONS, SENSORS, withAsset, withRegion } from './edits.js';
import { Field, FileField, Section, useErrors, useForm } from './fields.js';
import { Items } from './items.js';
import { CornersField, OriginField, PositionField } from './place-fields.js';
import { platformOf } from './platforms.js';
import { presetOf, PRESETS, withPreset, type Preset } from './presets.js';
import { middleOf } from './roads.js';
import { PlatformFields } from './sensor-sections.js';
import { usesPolicy } from './strategies.js';
import { TerrainField } from './terrain-field.js';
import { wordsFor } from './words.js';

export function StartSection(): JSX.Element {
  const { draft, change } = useForm();
  const start = (preset: Preset): void => {
    if (presetOf(draft) || confirm("Replace your sensor's and targets' settings with the preset's?"))
      change(withPreset(draft, preset));
  };
  return (
    <>
      <div class="fields">
        <Field path={['id']} schema={{ type: 'string' }} />
      </div>
      <Section
        title="Start from"
        about="A preset replaces the sensor's and the targets' settings. Make them true of yours."
      >
        <div class="presets">
          {PRESETS.map((preset) => (
            <button
              type="button"
              key={preset.name}
              aria-pressed={preset === presetOf(draft)}
              onClick={() => start(preset)}
            >
              <b>{preset.name}</b>
              <small>{preset.summary}</small>
            </button>
          ))}
        </div>
      </Section>
    </>
  );
}

export function AssetsSection(): JSX.Element {
  const onNodes = valueAt(useForm().draft, ['roads', 'edges']) !== undefined;
  const fields = (asset: Path): JSX.Element => (
    <>
      <Field path={[...asset, 'id']} />
      <PositionField path={[...asset, 'position']} />
      {['importance', 'radius', 'altitude', ...(onNodes ? ['node'] : [])].map((key) => (
        <Field key={key} path={[...asset, key]} />
      ))}
    </>
  );
  const about = 'What you protect. A track that closes on one gets more looks. With none, all tracks count alike.';
  return (
    <Section title="Assets" about={about}>
      <Items path={ASSETS} noun="Asset" fields={fields} adding="Add an asset" add={withAsset} />
    </Section>
  );
}

export function SearchSection(): JSX.Element | null {
  const { draft } = useForm();
  if (isCameraAt(draft, []) && listAt(draft, REGIONS).length === 0) return null;
  const fields = (region: Path): JSX.Element => (
    <>
      <Field path={[...region, 'id']} />
      <Field path={[...region, 'arrivalsPerMinute']} />
      <Field path={[...region, 'altitudes']} />
      <Field path={[...region, 'rcs']} />
      <CornersField path={[...region, 'polygon']} />
    </>
  );
  return (
    <Section
      title="Search"
      about="Regions where new targets appear. The radar shares its time between them and its tracks."
    >
      {listAt(draft, REGIONS).length > 0 && (
        <div class="fields">
          <Field path={['search', 'missDistance']} />
          <Field path={['search', 'minShare']} />
        </div>
      )}
      <Items path={REGIONS} noun="Region" fields={fields} adding="Add a region" add={withRegion} />
    </Section>
  );
}

export function TargetsSection(): JSX.Element {
  return (
    <Section title="Targets">
      <div class="fields">
        <Field path={['targets', 'accelerationSigma']} />
        <Field path={['threat', 'speedScale']} />
        <Field path={['threat', 'speedCap']} />
        <Field path={['targets', 'accuracy']} />
        <Field path={['dwell', 'maxRevisitSeconds']} />
      </div>
    </Section>
  );
}

export function MapSection(): JSX.Element {
  const { draft, change, set, readOnly } = useForm();
  const [fileError, setFileError] = useState('');
  const errors = [fileError, useErrors(['roads', 'geojson']), useErrors(['roads', 'edges'])].filter(Boolean).join(' ');
  const count = listAt(draft, ['roads', 'geojson', 'features']).length + listAt(draft, ['roads', 'edges']).length;

  const load = async (file: File): Promise<void> => {
    try {
      const value = readJson(new Uint8Array(await file.arrayBuffer()));
      const roads = isObject(value) && 'edges' in value ? value : { geojson: value };
      change(withValue(withValue(draft, ['roads'], roads), ['origin'], valueAt(draft, ['origin']) ?? middleOf(value)));
      setFileError('');
    } catch (error) {
      setFileError(messageOf(error));
    }
  };
  return (
    <Section title="Map">
      <div class="fields wide">
        <OriginField />
        <FileField id="roads" label="Roads" formats="GeoJSON" error={errors} onFiles={([file]) => void load(file)}>
          {count > 0 ? `${counted(count, 'road')}. ` : 'Assets on well-connected roads weigh more. '}
          {valueAt(draft, ['roads']) !== undefined && !readOnly && (
            <button type="button" class="link" onClick={() => set(['roads'], undefined)}>
              Remove the roads
            </button>
          )}
        </FileField>
        <TerrainField />
        <Field path={['surfaceAltitude']} />
      </div>
    </Section>
  );
}

/** The settings under `path` that have no plain words. */
function unworded(path: Path, schema: Schema): Path[] {
  if (schema.type === 'object') {
    return Object.entries(schema.properties ?? {}).flatMap(([key, child]) => unworded([...path, key], child));
  }
  return wordsFor(path) || schema.items?.type === 'object' ? [] : [path];
}

/** Every other setting, under its own name and straight from the service's schema, so that none is missing. */
export function AdvancedSection(): JSX.Element {
  const { draft } = useForm();
  // The policy is trained along the first sensor's path.
  const first = valueAt(draft, SENSORS) ? [...SENSORS, 0] : [];
  const segments = PLATFORM_SCHEMAS[platformOf(draft, first).path].properties!.segments;
  const has = (key: string): boolean => valueAt(draft, [key]) !== undefined;
  const hasPolicy = useErrors(['policy']) !== '' || usesPolicy(draft as MissionConfig);
  const groups = [
    'threat',
    'dwell',
    ...(hasPolicy ? ['policy'] : []),
    'radar',
    'targets',
    'layout',
    ...(has('search') ? ['search'] : []),
  ];
  return (
    <details class="advanced">
      <summary>
        Advanced <span class="hint">the thesis's weights{hasPolicy && ', training,'} and the tracks' layout</span>
      </summary>
      {groups.map((key) => (
        <Section key={key} title={key}>
          <div class="fields">
            {unworded([key], schemaAt([key])).map((path) => (
              <Field key={path.join()} path={path} />
            ))}
            {key === 'policy' && segments && (
              <Field
                path={[...first, 'platform', 'segments']}
                schema={segments}
                inherited={platformOf(draft, first).segments}
              />
            )}
          </div>
        </Section>
      ))}
      {has('roads') && (
        <Section title="roads">
          <div class="fields">
            <Field path={['roads', 'offRoad']} />
          </div>
        </Section>
      )}
      {has(SENSORS[0]) && (
        <Section title="platform" about="A sensor takes from this what it does not set itself.">
          <div class="fields">
            <PlatformFields owner={[]} />
          </div>
        </Section>
      )}
    </details>
  );
}
