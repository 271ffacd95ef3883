import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, it } from 'vitest';
import { deviceAddress } from '../../src/devices/address.js';
import { ENVIRONMENT, linkTo, LOGIN } from '../devices/link-to.js';
import { mockCamera } from '../devices/mock-camera.js';
import { daemon } from '../feeds/daemon.js';
import { freePort, ROOT, succeed } from '../support/process.js';
import { atEnd, eventually, scratch } from '../support/service.js';

/** Hamlib's real drivers, on a serial line whose far end says what it hears. */
async function hamlib(flags) {
  const controller = spawn(process.env.PYTHON ?? '/usr/bin/python3', [join(ROOT, 'test/devices/gs232.py')]);
  atEnd(() => controller.kill());
  const heard = [];
  createInterface(controller.stdout).on('line', (line) => heard.push(line));
  await eventually(() => expect(heard).toHaveLength(1));
  const port = await freePort();
  await daemon(['rotctld', '-T', '127.0.0.1', '-t', port, '-r', heard.shift(), ...flags.split(' ')], port);
  const linked = linkTo(`rotctld://127.0.0.1:${port}?timeout=10`);
  await linked.until('up');
  return { ...linked, heard, hears: (order) => eventually(() => expect(heard.at(-1)).toMatch(order)) };
}

describe("Hamlib's rotctld", () => {
  it.each([
    ['-m 601', [0, 450], [0, 180], 'W000 000', 'W450 180'],
    ['-m 601 -o 30 -O 5', [-30, 420], [-5, 175], 'W000 000', 'W450 180'],
    ['-m 601 -o -12.3', [12.3, 462.3], [0, 180], 'W000 000', 'W450 180'],
    ['-m 601 -C south_zero=1', [-180, 180], [0, 180], 'W000 000', 'W360 180'],
    ['-m 601 -C south_zero=1 -o 12.3', [-192.3, 167.7], [0, 180], 'W000 000', 'W360 180'],
  ])('with %s goes from stop to stop, and is read there', async (flags, travel, tilt, ...orders) => {
    const { link, hears, reaches, news } = await hamlib(flags);
    const { travelDeg, tiltDeg } = link.reach;
    expect([...travelDeg, ...tiltDeg]).toEqual([...travel, ...tilt].map((stop) => expect.closeTo(stop, 3)));
    for (const end of [0, 1]) {
      // By way of the middle, since a report at a stop may be of either.
      link.point(travel[0] + 100 + 200 * end, 0);
      await reaches(travel[0] + 100 + 200 * end, 0);
      link.point(travelDeg[end], tiltDeg[end]);
      await hears(orders[end]);
      await reaches(travel[end], tilt[end]);
    }
    await link.close();
    await hears('S');
    expect(new Set(news)).toEqual(new Set(['up']));
  });

  it('with an offset and limits of its own has its true stops found', async () => {
    const { link, hears, until } = await hamlib('-m 601 -o 30 -C min_az=0,max_az=360');
    link.point(380, 0);
    await until('up', 'up');
    await hears('W360 000');
    expect(link.reach.travelDeg).toEqual([expect.closeTo(-30, 0), expect.closeTo(330, 0)]);
  });

  it('drives a rotator that cannot report its position', async () => {
    const { link, news, hears } = await hamlib('-m 201');
    link.point(40, 5);
    await hears(/^AZ40.0 EL5.0/);
    expect([news, link.reading]).toEqual([['up'], undefined]);
  });
});

describe('a camera on HTTPS', async () => {
  const folder = scratch();
  const path = (name) => join(folder, name);
  async function certify(name, flags) {
    const request = `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${name}`;
    await succeed(`${request} -keyout ${name}.key -out ${name}.pem ${flags}`.trim().split(' '), { cwd: folder });
    return { key: readFileSync(path(`${name}.key`)), cert: readFileSync(path(`${name}.pem`)) };
  }
  await certify('authority', '');
  const signed = '-CA authority.pem -CAkey authority.key -addext subjectAltName=';
  const certificates = {
    issued: await certify('issued', `${signed}IP:127.0.0.1`),
    misnamed: await certify('misnamed', `${signed}DNS:other.example`),
    own: await certify('own', ''),
  };

  async function linkWith(certificate, trusted) {
    // Its PTZ service is advertised on plain HTTP, which must not be taken up.
    const camera = await mockCamera(LOGIN, {
      tls: certificates[certificate],
      ptzAt: (port) => `http://127.0.0.1:${port}`,
    });
    const environment = { ...ENVIRONMENT, ONVIF_CA_FILE: trusted && path(`${trusted}.pem`) };
    return { camera, ...linkTo(`${camera.url}?pan=-100,100&tilt=-90,90`, environment) };
  }

  it.each([
    ['issued', 'authority'],
    ['own', 'own'],
  ])('is driven with the certificate %s, trusting %s', async (certificate, trusted) => {
    const { camera, link, until, reaches } = await linkWith(certificate, trusted);
    await until('up');
    link.point(10, 9);
    await reaches(10, 9);
    expect([...camera.hosts]).toEqual([`127.0.0.1:${camera.port}`]);
  });

  it.each([
    ['issued', undefined],
    ['misnamed', 'authority'],
    ['own', 'authority'],
  ])('is sent nothing with the certificate %s, trusting %s', async (certificate, trusted) => {
    const { camera, until } = await linkWith(certificate, trusted);
    await until(/certificate is not trusted \(.+\); set ONVIF_CA_FILE/);
    expect(camera.heard).toEqual([]);
  });

  it('needs a file that holds a certificate', () => {
    const open = () =>
      deviceAddress('onvif+https://127.0.0.1?pan=0,9&tilt=0,9', 'a', { ONVIF_CA_FILE: path('own.key') });
    expect(open).toThrow(/ONVIF_CA_FILE must name/);
  });
});
