import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { atEnd } from '../support/service.js';
import { motor } from './mocks.js';

const SPACE = 'http://www.onvif.org/ver10/tptz/PanTiltSpaces/PositionGenericSpace';
const NAMESPACES = {
  s: 'http://www.w3.org/2003/05/soap-envelope',
  ter: 'http://www.onvif.org/ver10/error',
  tt: 'http://www.onvif.org/ver10/schema',
  tds: 'http://www.onvif.org/ver10/device/wsdl',
  trt: 'http://www.onvif.org/ver10/media/wsdl',
  tr2: 'http://www.onvif.org/ver20/media/wsdl',
  tptz: 'http://www.onvif.org/ver20/ptz/wsdl',
};

const tag = (name, inner, attributes = '') => `<${name}${attributes}>${[inner].flat().join('')}</${name}>`;
const tags = (fields) => Object.entries(fields).map(([name, inner]) => tag(`tt:${name}`, inner));
const inside = (xml, name) => new RegExp(`<(?:\\w+:)?${name}\\b[^>]*>([^<]*)`).exec(xml)?.[1];

function fault(code, reason) {
  const value = [tag('s:Value', 's:Sender'), tag('s:Subcode', tag('s:Value', `ter:${code}`))];
  return tag('s:Fault', [tag('s:Code', value), tag('s:Reason', tag('s:Text', reason, ' xml:lang="en"'))]);
}

/** WS-Security's UsernameToken: Base64(SHA-1(nonce + created + password)), made within 5 s of the camera's time. */
function isAuthorized(xml, { user, password }, now) {
  const [nonce, created] = [Buffer.from(inside(xml, 'Nonce') ?? '', 'base64'), inside(xml, 'Created') ?? ''];
  const digest = createHash('sha1').update(nonce).update(created).update(password).digest('base64');
  return (
    /<Username>(.*?)</.exec(xml)?.[1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)) === user &&
    inside(xml, 'Password') === digest &&
    Math.abs(Date.parse(created) - now) < 5000
  );
}

/** RFC 7616 with MD5 and qop=auth. */
function answersChallenge({ headers, url }, { user, password }, nonce) {
  const header = Buffer.from(headers.authorization ?? '', 'latin1').toString();
  const field = (name) => new RegExp(`\\b${name}="?([^",]*)`).exec(header)?.[1];
  const md5 = (...parts) => createHash('md5').update(parts.join(':')).digest('hex');
  const expected = md5(md5(user, 'caméra, 1', password), nonce, field('nc'), field('cnonce'), 'auth', md5('POST', url));
  return field('username') === user && field('qop') === 'auth' && field('response') === expected;
}

/**
 * A pan-tilt camera, after ONVIF's Core, Media and PTZ specifications, whose clock is an hour out. It advertises a port
 * that is closed, as one behind a router does, unless `ptzAt` gives PTZ an origin from that of a second port.
 * `answers` replaces operations: with a function, or with a fault's code.
 */
export async function mockCamera(
  login,
  { panLimits = [-1, 1], space = SPACE, hasPosition = true, digest = false, tls, ptzAt, answers = {} } = {},
) {
  const camera = {
    moves: [],
    heard: [],
    hosts: new Set(),
    refusals: 0,
    nonce: 'n1',
    lead: 3_600_000,
    ...motor([0, 0], 2),
  };
  const range = ([Min, Max]) => tags({ Min, Max });
  const limits = tags({ Range: tags({ URI: SPACE, XRange: range(panLimits), YRange: range([-1, 1]) }) });
  const configuration = tags({ NodeToken: 'head', PanTiltLimits: limits });
  const paths = { tds: '/onvif/device_service', trt: '/onvif/media', tr2: '/onvif/media2', tptz: '/onvif/ptz' };
  const address = (prefix) =>
    `${prefix === 'tptz' && ptzAt ? ptzAt(second.address().port) : 'http://127.0.0.1:1'}${paths[prefix]}`;
  const operations = {
    'tds:GetSystemDateAndTime': (_, now) => {
      const [Year, Month, Day, Hour, Minute, Second] = new Date(now).toISOString().split(/\D/).map(Number);
      const UTCDateTime = tags({ Time: tags({ Hour, Minute, Second }), Date: tags({ Year, Month, Day }) });
      return tag('tds:SystemDateAndTime', tags({ DateTimeType: 'Manual', DaylightSavings: false, UTCDateTime }));
    },
    'tds:GetServices': () =>
      Object.keys(paths).map((prefix) =>
        tag('tds:Service', [tag('tds:Namespace', NAMESPACES[prefix]), tag('tds:XAddr', address(prefix))]),
      ),
    'tds:GetCapabilities': () => {
      const [Device, Media, PTZ] = ['tds', 'trt', 'tptz'].map((prefix) => tags({ XAddr: address(prefix) }));
      return tag('tds:Capabilities', tags({ Device, Media, PTZ }));
    },
    'trt:GetProfiles': () => [
      tag('trt:Profiles', tags({ Name: 'still' }), ' token="still"'),
      tag('trt:Profiles', tag('tt:PTZConfiguration', configuration, ' token="ptz"'), ' token="000"'),
    ],
    'tr2:GetProfiles': (xml) => [
      tag('tr2:Profiles', tag('tr2:Name', 'still'), ' token="still"'),
      tag(
        'tr2:Profiles',
        inside(xml, 'Type') ? tag('tr2:Configurations', tag('tr2:PTZ', configuration, ' token="ptz"')) : '',
        ' token="000"',
      ),
    ],
    'tptz:GetStatus': (_, now) => {
      const [x, y] = camera.read();
      const position = hasPosition ? { Position: `<tt:PanTilt x="${x}" y="${y}" space="${space}"/>` } : {};
      return tag(
        'tptz:PTZStatus',
        tags({ ...position, MoveStatus: tags({ PanTilt: 'IDLE' }), UtcTime: new Date(now).toISOString() }),
      );
    },
    'tptz:AbsoluteMove': (xml) => {
      const [x, y] = /<PanTilt x="(.*?)" y="(.*?)"/.exec(xml).slice(1).map(Number);
      if (!xml.includes(`space="${SPACE}"`)) throw fault('SpaceNotSupported', 'No such space');
      if (!(x >= panLimits[0] && x <= panLimits[1] && Math.abs(y) <= 1))
        throw fault('InvalidPosition', 'Out of bounds');
      const zoom = /<Zoom x="(.*?)" space="[^"]*ZoomSpaces\/PositionGenericSpace/.exec(xml)?.[1];
      camera.moves.push(zoom ? [x, y, Number(zoom)] : [x, y]);
      camera.go([x, y]);
    },
    'tptz:Stop': () => void camera.go(),
    ...answers,
  };

  function answer(xml, request, response) {
    const [, name, namespace] = /<s:Body[^>]*><(\w+) xmlns="(.*?)"/.exec(xml);
    const prefix = Object.keys(NAMESPACES).find((key) => NAMESPACES[key] === namespace);
    const [operation, now] = [operations[`${prefix}:${name}`], Date.now() + camera.lead];
    camera.heard.push(name);
    const isAllowed = digest ? answersChallenge(request, login, camera.nonce) : isAuthorized(xml, login, now);
    if (name !== 'GetSystemDateAndTime' && !isAllowed) {
      if (!digest || request.headers.authorization) camera.refusals++;
      if (!digest) throw fault('NotAuthorized', 'Sender not Authorized');
      const challenge = `Digest realm="${Buffer.from('caméra, 1').toString('latin1')}", qop="auth, auth-int"`;
      response.statusCode = 401;
      response.setHeader('WWW-Authenticate', ['Basic realm="camera"', `${challenge}, nonce="${camera.nonce}"`]);
      return '';
    }
    if (!operation || request.url !== paths[prefix])
      throw fault('ActionNotSupported', 'Optional Action Not Implemented');
    if (typeof operation === 'string') throw fault(operation, '');
    if (prefix === 'tptz' && inside(xml, 'ProfileToken') !== '000') throw fault('NoProfile', 'No such profile');
    if (prefix === 'tptz' && camera.fault) throw fault('Action', camera.fault);
    return tag(`${prefix}:${name}Response`, operation(xml, now) ?? '');
  }

  async function handle(request, response) {
    let body;
    camera.hosts.add(request.headers.host);
    try {
      body = answer(await text(request), request, response);
    } catch (refusal) {
      [response.statusCode, body] = [400, String(refusal)];
    }
    const names = Object.entries(NAMESPACES).map(([prefix, name]) => ` xmlns:${prefix}="${name}"`);
    response.setHeader('Content-Type', 'application/soap+xml; charset=utf-8');
    const envelope = tag('s:Envelope', tag('s:Body', body), names.join(''));
    response.end(Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>${envelope}`));
  }

  const [server, second] = [tls ? createSecureServer(tls, handle) : createServer(handle), createServer(handle)];
  for (const one of [server, second]) {
    await once(one.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => (one.closeAllConnections(), one.close()));
  }
  const [port, secondPort] = [server, second].map((one) => one.address().port);
  return Object.assign(camera, { port, secondPort, url: `onvif${tls ? '+https' : ''}://127.0.0.1:${port}` });
}
