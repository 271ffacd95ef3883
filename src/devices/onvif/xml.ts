import { DOMParser, type Element } from '@xmldom/xmldom';

export type { Element };

/** Undefined if it is not XML. */
export function parseXml(text: string): Element | undefined {
  try {
    return new DOMParser({ onError: () => {} }).parseFromString(text.trim(), 'text/xml').documentElement ?? undefined;
  } catch {
    return undefined;
  }
}

/** The elements of this name at any depth. Cameras differ in their namespaces, so those are not compared. */
export function findAll(parent: Element | undefined, name: string): Element[] {
  return parent ? [...parent.getElementsByTagNameNS('*', name)] : [];
}

/** The first element of each name, inside that of the name before. */
export function find(parent: Element | undefined, ...names: string[]): Element | undefined {
  return names.reduce((element, name) => findAll(element, name).at(0), parent);
}

export function textOf(parent: Element | undefined, ...names: string[]): string {
  return find(parent, ...names)?.textContent?.trim() ?? '';
}

export const escape = (text: string): string => text.replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
