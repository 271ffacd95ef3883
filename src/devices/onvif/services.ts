import { LoginRefused } from '../device.js';
import { Fault, type Service, type SoapClient } from './soap.js';
import { find, findAll, textOf, type Element } from './xml.js';

/** By their names in the reply to GetCapabilities, which is older than Media2. */
const NAMESPACES = {
  Device: 'http://www.onvif.org/ver10/device/wsdl',
  Media: 'http://www.onvif.org/ver10/media/wsdl',
  Media2: 'http://www.onvif.org/ver20/media/wsdl',
  PTZ: 'http://www.onvif.org/ver20/ptz/wsdl',
};

type Name = keyof typeof NAMESPACES;
export type Services = Partial<Record<Name, Service>>;

const NAMES = Object.keys(NAMESPACES) as Name[];

/** For a `catch` after which something else is tried. Nothing is tried after a refused login. */
export function unlessRefused(error: unknown): Error {
  if (error instanceof LoginRefused) throw error;
  return error as Error;
}

/** By how many milliseconds the camera's clock is ahead, or 0 if it does not say. */
async function clockLead(client: SoapClient, device: Service): Promise<number> {
  const ask = (anonymous: boolean): Promise<Element> => client.call(device, 'GetSystemDateAndTime', '', { anonymous });
  // The specification has this need no login, but some cameras want one.
  const reply = await ask(true)
    .catch((error: unknown) => (error instanceof LoginRefused ? ask(false) : Promise.reject(error as Error)))
    .catch((error: unknown) => (error instanceof Fault ? undefined : Promise.reject(error as Error)));
  const time = find(reply, 'UTCDateTime') ?? find(reply, 'LocalDateTime');
  const [year, month, ...rest] = ['Year', 'Month', 'Day', 'Hour', 'Minute', 'Second'].map((part) =>
    parseInt(textOf(time, part)),
  );
  return Date.UTC(year, month - 1, ...rest) - Date.now() || 0;
}

/** A way to look up the address that the camera gives for a service. */
async function directory(client: SoapClient, device: Service): Promise<(name: Name) => string> {
  const listed = await client.call(device, 'GetServices', '<IncludeCapability>false</IncludeCapability>').then(
    (reply) => findAll(reply, 'Service'),
    (error) => (unlessRefused(error), []),
  );
  const addressOf = (name: Name): string =>
    textOf(
      listed.find((service) => textOf(service, 'Namespace') === NAMESPACES[name]),
      'XAddr',
    );
  if (addressOf('PTZ')) return addressOf;
  const capabilities = await client.call(device, 'GetCapabilities', '<Category>All</Category>').catch((error) => {
    if (listed.length === 0) throw error;
    return void unlessRefused(error);
  });
  return (name) => textOf(capabilities, name, 'XAddr');
}

/**
 * Where to try a service. The host is always the one that the user gave, so the login goes to no other, and HTTPS is
 * never left for HTTP. Behind a router, the port that the camera takes for its `own` is the one that was given.
 */
function placesOf(advertised: URL, own: URL | undefined, given: URL): URL[] {
  const { protocol, port, pathname, search } = advertised;
  const near = Object.assign(new URL(given), { pathname, search });
  const far = Object.assign(new URL(near), { protocol, port });
  const isOwnPort = own?.protocol === protocol && own.port === port;
  const isSafe = protocol === 'https:' || protocol === given.protocol;
  return isOwnPort || !isSafe || far.href === near.href ? [near] : [far, near];
}

/** Sets the client to the camera's clock, and finds its services from its device service at `url`. */
export async function findServices(client: SoapClient, url: URL): Promise<Services> {
  const device = { namespace: NAMESPACES.Device, urls: [url] };
  client.clockLead = await clockLead(client, device);
  const addressOf = await directory(client, device);
  const advertised = (name: Name): URL | undefined => {
    // An address may be a list.
    const [address] = addressOf(name).split(/\s/);
    return address && URL.canParse(address, url.href) ? new URL(address, url) : undefined;
  };
  const services: Services = {};
  for (const name of NAMES) {
    const address = advertised(name);
    if (address) services[name] = { namespace: NAMESPACES[name], urls: placesOf(address, advertised('Device'), url) };
  }
  return services;
}
