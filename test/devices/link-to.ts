import { expect, onTestFinished } from 'vitest';
import { deviceAddress } from '../../src/devices/address.js';
import { DeviceLink } from '../../src/devices/link.js';
import { eventually } from '../support/service.js';

export const LOGIN = { user: 'watchkeeper', password: 'correct horse' };
export const ENVIRONMENT = { ONVIF_USER: LOGIN.user, ONVIF_PASSWORD: LOGIN.password };

export function linkTo(url, environment = ENVIRONMENT) {
  const news = [];
  const listener = {
    onUp: () => news.push('up'),
    onDown: (cause, isFinal) => news.push(isFinal ? `${cause}, for good` : cause),
    onUnstopped: (cause) => news.push(`not stopped: ${cause}`),
  };
  const link = new DeviceLink(deviceAddress(url, 'north-mast', environment), listener);
  onTestFinished(() => link.close());
  const until = (...expected) =>
    eventually(() => expect(news).toEqual(expected.map((one) => expect.stringMatching(one))));
  const reaches = (...angles) => {
    const [bearingDeg, elevationDeg] = angles.map((angle) => expect.closeTo(angle, 2));
    return eventually(() => expect(link.reading).toMatchObject({ bearingDeg, elevationDeg }));
  };
  return { link, news, until, reaches };
}
