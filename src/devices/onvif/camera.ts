import { clamp, RADIANS } from '../../math/angles.js';
import { turnWithin } from '../../model/mount.js';
import { quote } from '../../wire/problem.js';
import type { Device, Order, Pointing, Reach } from '../device.js';
import { findServices, unlessRefused, type Services } from './services.js';
import { Fault, SoapClient, type Access, type Service } from './soap.js';
import { escape, find, findAll, textOf, type Element } from './xml.js';

/** The spaces of positions that every camera must have. Pan and tilt run from −1 to 1, and zoom from 0 to 1. */
const PAN_TILT_SPACE = 'http://www.onvif.org/ver10/tptz/PanTiltSpaces/PositionGenericSpace';
const ZOOM_SPACE = 'http://www.onvif.org/ver10/tptz/ZoomSpaces/PositionGenericSpace';
const SCHEMA = 'http://www.onvif.org/ver10/schema';

export interface OnvifSettings {
  /** The degrees at −1 and at 1. */
  pan: number[];
  tilt: number[];
  /** The picture's width in degrees at the zooms 0 and 1. Left out, the zoom is left alone. */
  zoom?: number[];
  /** The token of a media profile. Left out, the first that can pan. */
  profile: string | null;
}

const toDegrees = ([from, to]: number[], position: number): number => from + ((position + 1) / 2) * (to - from);
const toPosition = ([from, to]: number[], degrees: number): number => (2 * (degrees - from)) / (to - from) - 1;

/* The focal length, in half widths of the sensor, is taken to grow evenly with the zoom. */
const focalLength = (widthDeg: number): number => 1 / Math.tan((widthDeg * RADIANS) / 2);

function toWidth(lens: number[], zoom: number): number {
  const [from, to] = lens.map(focalLength);
  return (2 * Math.atan(1 / (from + zoom * (to - from)))) / RADIANS;
}

function toZoom(lens: number[], widthDeg: number): number {
  const [from, to] = lens.map(focalLength);
  return (focalLength(widthDeg) - from) / (to - from);
}

/** The positions that a profile allows on one axis, if it gives any in this space. */
function limitsIn(limits: Element | undefined, space: string, axis: string, whole: number[]): number[] {
  const [from, to] = ['Min', 'Max'].map((end) => parseFloat(textOf(limits, axis, end)));
  const isUsable = textOf(limits, 'URI') === space && from <= to;
  return isUsable ? [from, to].map((end) => clamp(end, whole[0], whole[1])) : whole;
}

const ascending = (ends: number[]): number[] => ends.sort((a, b) => a - b);
const within = ([from, to]: number[], position: number): number => clamp(Number(position.toFixed(6)), from, to);

/** A pan-tilt camera, moved by ONVIF's AbsoluteMove and read by GetStatus. */
export class Onvif implements Device {
  reach: Reach = {};
  private readonly client: SoapClient;
  private ptz!: Service;
  private profileToken = '';
  private limits = { pan: [-1, 1], tilt: [-1, 1], zoom: [0, 1] };

  constructor(
    private readonly url: URL,
    access: Access,
    private readonly settings: OnvifSettings,
  ) {
    this.client = new SoapClient(access);
  }

  async connect(): Promise<void> {
    const services = await findServices(this.client, this.url);
    if (!services.PTZ) throw new Error('it has no PTZ service');
    this.ptz = services.PTZ;
    const profile = await this.findProfile(services);
    this.profileToken = profile.getAttribute('token') ?? '';

    const panTilt = find(profile, 'PanTiltLimits');
    const limits = (this.limits = {
      pan: limitsIn(panTilt, PAN_TILT_SPACE, 'XRange', [-1, 1]),
      tilt: limitsIn(panTilt, PAN_TILT_SPACE, 'YRange', [-1, 1]),
      zoom: limitsIn(find(profile, 'ZoomLimits'), ZOOM_SPACE, 'XRange', [0, 1]),
    });
    const { pan, tilt, zoom } = this.settings;
    const travelDeg = ascending(limits.pan.map((end) => toDegrees(pan, end)));
    this.reach = {
      // A camera that spans just a full turn is taken to turn without end, as most do.
      travelDeg: travelDeg[1] - travelDeg[0] === 360 ? undefined : travelDeg,
      tiltDeg: ascending(limits.tilt.map((end) => toDegrees(tilt, end))),
      zoomDeg: zoom && ascending(limits.zoom.map((end) => toWidth(zoom, end))),
    };
  }

  async read(): Promise<Pointing | undefined> {
    const status = await this.ask('GetStatus').catch((error: unknown) => {
      if (error instanceof Fault && error.codes.includes('ActionNotSupported')) return undefined;
      throw error;
    });
    const position = find(status, 'Position', 'PanTilt');
    if (!position) return undefined;
    const [x, y] = ['x', 'y'].map((axis) => parseFloat(position.getAttribute(axis) ?? ''));
    const space = position.getAttribute('space') || PAN_TILT_SPACE;
    if (!(Math.max(Math.abs(x), Math.abs(y)) <= 1.01) || !space.includes('PositionGenericSpace')) {
      throw new Error('its position is not in the generic space, from -1 to 1; make that its default');
    }
    return { bearingDeg: toDegrees(this.settings.pan, x), elevationDeg: toDegrees(this.settings.tilt, y) };
  }

  async point({ bearingDeg, elevationDeg, fieldOfViewDeg }: Order): Promise<void> {
    const { pan, tilt, zoom } = this.settings;
    const [bearing, from, to] = [bearingDeg, Math.min(...pan), Math.max(...pan)].map((angle) => angle * RADIANS);
    const x = within(this.limits.pan, toPosition(pan, turnWithin(bearing, bearing, from, to) / RADIANS));
    const y = within(this.limits.tilt, toPosition(tilt, elevationDeg));
    let position = `<PanTilt x="${x}" y="${y}" space="${PAN_TILT_SPACE}" xmlns="${SCHEMA}"/>`;
    if (zoom && fieldOfViewDeg !== undefined) {
      position += `<Zoom x="${within(this.limits.zoom, toZoom(zoom, fieldOfViewDeg))}" space="${ZOOM_SPACE}" xmlns="${SCHEMA}"/>`;
    }
    await this.ask('AbsoluteMove', `<Position>${position}</Position>`);
  }

  async stop(): Promise<boolean> {
    try {
      await this.ask('Stop', `<PanTilt>true</PanTilt><Zoom>${this.settings.zoom !== undefined}</Zoom>`);
      return true;
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }

  close(): void {
    this.client.close();
  }

  private ask(operation: string, content = ''): Promise<Element> {
    const profile = `<ProfileToken>${escape(this.profileToken)}</ProfileToken>`;
    return this.client.call(this.ptz, operation, profile + content);
  }

  /** From either media service, since a camera may list one that does not work. */
  private async findProfile({ Media, Media2 }: Services): Promise<Element> {
    const wanted = this.settings.profile;
    const fits = (profile: Element): boolean =>
      (wanted === null || wanted === profile.getAttribute('token')) &&
      (find(profile, 'PTZConfiguration') ?? find(profile, 'Configurations', 'PTZ')) !== undefined;
    let failure: Error | undefined;
    let hasListed = false;
    for (const service of [Media, Media2].filter((one) => one !== undefined)) {
      try {
        // Media2 leaves out the configurations that it is not asked for.
        const reply = await this.client.call(service, 'GetProfiles', service === Media2 ? '<Type>All</Type>' : '');
        const profile = findAll(reply, 'Profiles').find(fits);
        if (profile) return profile;
        hasListed = true;
      } catch (error) {
        failure = unlessRefused(error);
      }
    }
    if (failure && !hasListed) throw failure;
    throw new Error(`it has no profile ${wanted === null ? '' : `${quote(wanted)} `}that can pan`);
  }
}
