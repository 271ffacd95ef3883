import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { isObject, readJson } from '../../wire/json.js';
import { messageOf } from '../../wire/problem.js';
import { valueAt, type Schema } from './draft.js';
import { Field, Fields, FormContext, useErrors } from './fields.js';

export function AssetsSection({ schema }: { schema: Schema }): JSX.Element {
  const { draft, set } = useContext(FormContext);
  const assets = (valueAt(draft, ['assets']) ?? []) as unknown[];
  const columns = Object.entries(schema.items!.properties!).filter(
    ([key]) => key !== 'node' || valueAt(draft, ['roads', 'edges']),
  );
  return (
    <fieldset class="assets">
      <legend>Assets</legend>
      <p class="hint">A position is "x, y" in metres, or "lat 60.53, lon 26.95" when the mission has an origin.</p>
      {assets.map((_, index) => (
        <div class="asset" key={index} role="group" aria-label={`Asset ${index + 1}`}>
          {columns.map(([key, column]) => (
            <Field key={key} path={['assets', index, key]} schema={{ ...column, description: undefined }} />
          ))}
          <button
            type="button"
            disabled={assets.length === 1}
            onClick={() => set(['assets'], assets.toSpliced(index, 1))}
          >
            Remove
          </button>
        </div>
      ))}
      <button type="button" onClick={() => set(['assets'], [...assets, { id: `asset-${assets.length + 1}` }])}>
        Add an asset
      </button>
    </fieldset>
  );
}

export function PlatformSection({ schema }: { schema: Schema }): JSX.Element {
  const { draft, set } = useContext(FormContext);
  const paths = schema.anyOf!.map(({ properties }) => properties!.path.enum![0]);
  const chosen = (valueAt(draft, ['platform', 'path']) ?? paths[0]) as string;
  const settings = Object.entries(schema.anyOf![paths.indexOf(chosen)].properties!).filter(([key]) => key !== 'path');
  return (
    <fieldset>
      <legend>Platform</legend>
      <Field
        path={['platform', 'path']}
        schema={{ type: 'string', enum: paths, default: chosen }}
        onValue={(path) => set(['platform'], { path })}
      />
      <Fields key={chosen} path={['platform']} schema={{ properties: Object.fromEntries(settings) }} />
    </fieldset>
  );
}

export function MapSection({ schema }: { schema: Schema }): JSX.Element {
  const { draft, set } = useContext(FormContext);
  const [fileError, setFileError] = useState('');
  const errors = [fileError, useErrors(['roads', 'geojson']), useErrors(['roads', 'edges'])].filter(Boolean).join('; ');
  const count = (valueAt(draft, ['roads', 'geojson', 'features']) ?? valueAt(draft, ['roads', 'edges'])) as
    unknown[] | undefined;

  const load = async (file: File | undefined): Promise<void> => {
    try {
      const value = file && readJson(new Uint8Array(await file.arrayBuffer()));
      if (file) set(['roads'], isObject(value) && 'edges' in value ? value : { geojson: value });
      setFileError('');
    } catch (error) {
      setFileError(messageOf(error));
    }
  };
  return (
    <fieldset>
      <legend>Map and tracks</legend>
      <Field path={['origin']} schema={{ type: 'object', description: 'Such as "lat 60.53, lon 26.95".' }} />
      <Field path={['layout']} schema={schema.properties!.layout} />
      <div class="field">
        <label for="roads">roads</label>
        <input
          id="roads"
          type="file"
          aria-invalid={errors !== ''}
          aria-describedby="roads-note"
          onChange={({ currentTarget }) => void load(currentTarget.files?.[0])}
        />
        <small id="roads-note" class={errors ? 'error' : 'hint'}>
          {errors
            ? `✕ ${errors}`
            : count
              ? `${count.length} features or edges.`
              : 'A GeoJSON file. It needs an origin.'}
        </small>
        {valueAt(draft, ['roads']) !== undefined && (
          <button type="button" onClick={() => set(['roads'], undefined)}>
            Remove the roads
          </button>
        )}
      </div>
      {count && <Field path={['roads', 'offRoad']} schema={schema.properties!.roads.properties!.offRoad} />}
    </fieldset>
  );
}
