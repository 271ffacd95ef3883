import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { authorization, challengeIn } from '../../src/devices/onvif/digest.js';
import { serve } from '../feeds/serve.js';
import { THOROUGH } from '../support/effort.js';
import { freePort } from '../support/process.js';
import { eventually } from '../support/service.js';
import { ENVIRONMENT, linkTo, LOGIN } from './link-to.js';
import { mockCamera } from './mock-camera.js';

const ANGLES = '?pan=-160,160&tilt=-90,90&rate=50';

/** Connects, and moves it a little. */
async function moved(camera, environment = ENVIRONMENT) {
  const linked = linkTo(camera.url + ANGLES, environment);
  await linked.until('up');
  linked.link.point(1.6, 0.9);
  await linked.reaches(1.6, 0.9);
  expect(camera.moves).toEqual([[0.01, 0.01]]);
  return linked;
}

describe('an ONVIF camera', () => {
  it('is moved and read in degrees, within its own limits', async () => {
    const camera = await mockCamera(LOGIN, { panLimits: [-0.5, 1] });
    const { link, until, reaches } = linkTo(`${camera.url}?pan=-160,160&tilt=80,-20`);
    await until('up');
    expect(link.reach).toEqual({ travelDeg: [-80, 160], tiltDeg: [-20, 80] });
    link.point(320, 5);
    await reaches(-40, 5);
    await link.close();
    expect([camera.moves, camera.heard.at(-1)]).toEqual([[[-0.25, 0.5]], 'Stop']);
  });

  it("that spans a full turn has no stops, and takes its sensor's own login", async () => {
    const camera = await mockCamera(LOGIN);
    const environment = { ...ENVIRONMENT, ONVIF_PASSWORD: 'other', ONVIF_PASSWORD_NORTH_MAST: LOGIN.password };
    const { link, until, reaches } = linkTo(`${camera.url}?pan=-180,180&tilt=-90,90`, environment);
    await until('up');
    expect(link.reach.travelDeg).toBeUndefined();
    link.point(270, 0);
    await reaches(-90, 0);
  });

  it.each([
    [{}, '', {}, /^it needs a login; set ONVIF_USER and ONVIF_PASSWORD, for good$/],
    [{}, '&profile=still', ENVIRONMENT, /no profile "still" that can pan/],
    [{ answers: { 'trt:GetProfiles': 'Busy', 'tr2:GetProfiles': 'Busy' } }, '', ENVIRONMENT, /GetProfiles with "Busy"/],
    [
      { space: 'http://www.onvif.org/ver10/tptz/PanTiltSpaces/SphericalPositionSpaceDegrees' },
      '',
      ENVIRONMENT,
      /generic space/,
    ],
  ])('says why it cannot be used: %#', async (settings, query, environment, cause) => {
    const camera = await mockCamera(LOGIN, settings);
    await linkTo(`${camera.url}?pan=0,360&tilt=0,90${query}`, environment).until(cause);
  });

  it('keeps the login out of a fault that repeats it', async () => {
    const camera = Object.assign(await mockCamera(LOGIN), { fault: `Busy for ${LOGIN.user} with ${LOGIN.password}` });
    await linkTo(`${camera.url}?pan=0,360&tilt=0,90`).until('^it answers GetStatus with "Busy for … with …"$');
  });
});

describe('an ONVIF camera connects', () => {
  it.each([
    ['its Media2 faults', { 'tr2:GetProfiles': 'Action' }],
    ['its Media1 faults, and a profile has no Configurations', { 'trt:GetProfiles': 'ActionNotSupported' }],
    ['its Media1 lists nothing', { 'trt:GetProfiles': () => '' }],
    ['it is older than GetServices', { 'tds:GetServices': 'ActionNotSupported' }],
  ])('if %s', async (_name, answers) => void (await moved(await mockCamera(LOGIN, { answers }))));

  it('to an advertised port, but only ever on the host that it was given', async () => {
    const camera = await mockCamera(LOGIN, { ptzAt: (port) => `http://localhost:${port}` });
    await moved(camera);
    expect([...camera.hosts]).toEqual([`127.0.0.1:${camera.port}`, `127.0.0.1:${camera.secondPort}`]);
  });

  it('to the port that it was given, if no camera answers at the advertised one', async () => {
    const { port } = await serve((socket) => socket.destroy());
    await moved(await mockCamera(LOGIN, { ptzAt: () => `http://127.0.0.1:${port}` }));
  });

  it.each([false, true])('with a login that is not ASCII, by HTTP digest: %s', async (digest) => {
    const [user, password] = ['Jörg <&>', 'pässwörd 密码'];
    await moved(await mockCamera({ user, password }, { digest }), { ONVIF_USER: user, ONVIF_PASSWORD: password });
  });

  it.each([[{ hasPosition: false }], [{ answers: { 'tptz:GetStatus': 'ActionNotSupported' } }]])(
    'with no position to give: %j',
    async (settings) => {
      const { link, until } = linkTo((await mockCamera(LOGIN, settings)).url + ANGLES);
      await until('up');
      expect(link.reading).toBeUndefined();
    },
  );
});

describe("an ONVIF camera's login", () => {
  it('is tried once if it is wrong', async () => {
    const cameras = await Promise.all([false, true].map((digest) => mockCamera(LOGIN, { digest })));
    const wrong = { ...ENVIRONMENT, ONVIF_PASSWORD: 'wrong' };
    for (const { until } of cameras.map(({ url }) => linkTo(url + ANGLES, wrong))) await until(/login.*for good$/);
    // Past the time of the first retry.
    await sleep(600);
    expect(cameras.map(({ refusals }) => refusals)).toEqual([1, 1]);
  });

  it.runIf(THOROUGH)('is given up if it may look but not move', async () => {
    const answers = { 'tptz:AbsoluteMove': 'NotAuthorized', 'tptz:Stop': 'NotAuthorized' };
    const { link, until } = linkTo((await mockCamera(LOGIN, { answers })).url + ANGLES);
    await until('up');
    link.point(10, 0);
    await until('up', /login for AbsoluteMove/, /for good$/, /^not stopped/);
  });

  it.runIf(THOROUGH)("outlives a jump of the camera's clock", async () => {
    const camera = await mockCamera(LOGIN);
    const { until } = await moved(camera);
    camera.lead = 0;
    await until('up', /refuses the login/, 'up');
  });

  it('outlives a new nonce', async () => {
    const camera = await mockCamera(LOGIN, { digest: true });
    const { link, news, reaches } = await moved(camera);
    camera.nonce = 'n2';
    link.point(0, 0);
    await reaches(0, 0);
    expect(news).toEqual(['up']);
  });

  // The example of RFC 7616, section 3.9.1.
  it.each([
    ['MD5', '8ca523f5e9506fed4657c9700eebdbec'],
    ['SHA-256', '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1'],
  ])('answers a challenge in %s', (algorithm, response) => {
    const offer = (name) =>
      `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${name}, nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v"`;
    const challenge = challengeIn(['MD5', algorithm, 'unknown'].map(offer).join(', '));
    const [login, request] = [
      { username: 'Mufasa', password: 'Circle of Life' },
      { method: 'GET', uri: '/dir/index.html' },
    ];
    const header = authorization(challenge, login, request, 1, 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ');
    expect(header).toContain(`response="${response}"`);
  });
});

describe('what is no camera', () => {
  const soap = (body) =>
    `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope"><s:Body>${body}</s:Body></s:Envelope>`;

  it.each([
    [200, '', /^its answer to GetSystemDateAndTime, with HTTP status 200, is not ONVIF's$/],
    [404, '<html><p>Not found</html>', /HTTP status 404/],
    [200, soap(''), /is not ONVIF's/],
    [200, '<s:Envelope><s:Body><Get', /is not ONVIF's/],
    [500, soap('<s:Fault/>'), /^it answers GetCapabilities with a fault$/],
    [200, soap('<GetSystemDateAndTimeResponse/><GetServicesResponse/><GetCapabilitiesResponse/>'), /no PTZ service/],
  ])('is given a cause: %#', async (status, body, cause) => {
    const reply = `HTTP/1.1 ${status} X\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
    const { port } = await serve((socket) => socket.once('data', () => socket.end(reply)));
    await linkTo(`onvif://127.0.0.1:${port}${ANGLES}`).until(cause);
  });

  it('may be silent, or not there', async () => {
    const { port } = await serve(() => {});
    await linkTo(`onvif://127.0.0.1:${port}${ANGLES}&timeout=0.1`).until(/^no answer in 0.1 s$/);
    await linkTo(`onvif://127.0.0.1:${await freePort()}${ANGLES}`).until(/ECONNREFUSED/);
  });
});

it('a lens is zoomed by its focal length', async () => {
  // 4 to 120 mm on a sensor 5 mm wide, so that 62 mm is half way.
  const width = (focal) => (360 / Math.PI) * Math.atan(2.5 / focal);
  const camera = await mockCamera(LOGIN);
  const { link, until } = linkTo(`${camera.url}${ANGLES}&zoom=${width(4)},${width(120)}`);
  await until('up');
  expect(link.reach.zoomDeg).toEqual([expect.closeTo(width(120)), expect.closeTo(width(4))]);
  for (const [focal, zoom] of [
    [62, 0.5],
    [33, 0.25],
    [500, 1],
  ]) {
    link.point(0, 0, width(focal));
    await eventually(() => expect(camera.moves.at(-1)).toEqual([0, 0, zoom]));
  }
});
