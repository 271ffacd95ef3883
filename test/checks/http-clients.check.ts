// Clients that are not ours: Java's, curl, and one generated from the OpenAPI document.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, it } from 'vitest';
import { ROOT, run, succeed } from '../support/process.js';
import { scratch, startService } from '../support/service.js';
import { config, FIXED, THREE } from '../support/tracks.js';

const service = await startService();
const folder = scratch();
const MISSION = JSON.stringify(config({ platform: FIXED }));
const REQUEST = JSON.stringify({ tracks: THREE });
await service.put('m', MISSION);
const { text: expected } = await service.schedule('m', { tracks: THREE });

const offers = [];
service.app.server.on('request', ({ headers }) => offers.push(headers.upgrade));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const HAS_JAVA = (await run(['javac', '-version'])).code === 0;

it.runIf(HAS_JAVA)("Java's default HttpClient, which offers h2c, is served", async () => {
  const program = `
    import java.net.URI;
    import java.net.http.*;
    public class Main {
      public static void main(String[] args) throws Exception {
        var client = HttpClient.newHttpClient();
        for (int n = 0; n < args.length; n += 3) {
          var request = HttpRequest.newBuilder(URI.create(args[n + 1])).header("Content-Type", "application/json")
            .method(args[n], HttpRequest.BodyPublishers.ofString(args[n + 2])).build();
          var response = client.send(request, HttpResponse.BodyHandlers.ofString());
          System.out.println(response.statusCode() + " " + response.body());
        }
      }
    }`;
  const url = `${service.url}/v1/missions/java`;
  const calls = [
    ['PUT', url, MISSION],
    ['GET', url, ''],
    ['POST', `${url}/schedule`, REQUEST],
  ];
  offers.length = 0;
  const lines = (await succeed(['java', file('Main.java', program), ...calls.flat()])).trim().split('\n');
  expect(lines).toEqual([
    expect.stringMatching(/^201 /),
    expect.stringMatching(/^200 {"id":"java"/),
    `200 ${expected}`,
  ]);
  expect(offers).toEqual(['h2c', 'h2c', 'h2c']);
});

it('curl --http2 is served, also when it waits for 100 Continue', async () => {
  offers.length = 0;
  for (const body of [REQUEST, ' '.repeat(2 ** 21) + REQUEST]) {
    const post = ['-H', 'Content-Type: application/json', '--data-binary', `@${file('body.json', body)}`];
    expect(await succeed(['curl', '-sS', '--http2', ...post, `${service.url}/v1/missions/m/schedule`])).toBe(expected);
  }
  expect(offers).toEqual(['h2c', 'h2c']);
});

it('types made by openapi-typescript take the smallest requests, and know the headers', async () => {
  file('api.ts', astToString(await openapiTS((await service.http.get('/docs/json')).body)));
  const program = `
    import type { components, operations } from './api.js';
    type Schemas = components['schemas'];
    type Put = operations['putMission']['responses'];
    const assets = [{ id: 'depot', position: [220, -150] }];
    const tracks = ${JSON.stringify(THREE)};
    export const missions: Schemas['Mission'][] = [
      { assets: [{ id: 'depot', position: [220, -150] }] },
      { origin: { lat: 50, lon: 0 }, assets: [{ id: 1, position: { lat: 50, lon: 0 } }] },
      { assets, radar: { rangeSigma: 5 }, dwell: { alpha: { lead: 1 } }, platform: { radius: 9000 } },
      { assets, platform: { path: 'fixed', position: [0, 0] }, sensors: [{ id: 'south' }] },
    ];
    // @ts-expect-error The types still catch a slip.
    export const misspelt: Schemas['Mission'] = { assets, radar: { rangSigma: 5 } };
    export const again = (status: Schemas['MissionStatus']): Schemas['Mission'] => status.config;
    export const schedule: Schemas['ScheduleRequest'] = { tracks };
    export const looks: Schemas['LooksRequest'] = { tracks };
    export const created = ({ headers }: Put[201]): (string | undefined)[] => [headers.ETag, headers.Location];
    export const pause = ({ headers }: Put['5XX']): number | undefined => headers['Retry-After'];`;
  const options = ['--strict', '--noEmit', '--skipLibCheck', '--lib', 'es2022'];
  await succeed([join(ROOT, 'node_modules/.bin/tsc'), ...options, file('use.ts', program)], { cwd: folder });
});
