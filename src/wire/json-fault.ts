import { printParseErrorCode, visit } from 'jsonc-parser';
import { quote } from './problem.js';

type FaultName = ReturnType<typeof printParseErrorCode>;

class Fault extends Error {
  constructor(
    readonly kind: FaultName,
    readonly offset: number,
    readonly length: number,
    readonly place: string,
  ) {
    super(kind);
  }
}

const COMMENT = 'a comment, which JSON does not allow';
const BAD_NUMBER = 'a number is malformed';
const BAD_ESCAPE = 'a string has a bad escape; write a backslash as \\\\';
const CAUSES: Partial<Record<FaultName, string>> = {
  InvalidCommentToken: COMMENT,
  UnexpectedEndOfComment: COMMENT,
  InvalidNumberFormat: BAD_NUMBER,
  UnexpectedEndOfNumber: BAD_NUMBER,
  InvalidEscapeCharacter: BAD_ESCAPE,
  InvalidUnicode: BAD_ESCAPE,
  InvalidCharacter: 'a string holds a tab or another control character',
  UnexpectedEndOfString: 'a string is not closed on its line',
  PropertyNameExpected: 'a key in double quotes is expected',
  ValueExpected: 'a value is expected',
  ColonExpected: 'a colon is expected',
  CommaExpected: 'a comma or a closing bracket is expected',
  EndOfFileExpected: 'more text follows the document; send one document, not one a line',
};

/** Starts each record of a JSON text sequence (RFC 7464). */
const RECORD_SEPARATOR = '\x1e';
const FEATURE = /^\{\s*("id"\s*:[^,]*,\s*)?"type"\s*:\s*"Feature"/;
const SEQUENCE =
  'a sequence of features (GeoJSONSeq), but a map must be one FeatureCollection, in a mission\'s "roads": {"geojson": …}. ' +
  'Use ogr2ogr -f GeoJSON, or osmium export -f geojson';

/** Reads no further than the first fault, and builds no value. */
function firstFault(text: string): Fault | undefined {
  const onError = (code: number, offset: number, length: number, line: number, column: number): never => {
    throw new Fault(printParseErrorCode(code), offset, length, `line ${line + 1}, column ${column + 1}`);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
  return undefined;
}

function causeOf({ kind, offset, length }: Fault, text: string): string {
  const rest = text.slice(offset, offset + 200);
  if (rest === '') return 'the text ends before the document does';
  if (rest[0] === RECORD_SEPARATOR || FEATURE.test(rest)) return SEQUENCE;
  if (/^[\]}]/.test(rest) && text.slice(0, offset).trimEnd().endsWith(','))
    return 'a trailing comma stands before this bracket; remove it';
  if (rest[0] === '#') return COMMENT;
  if (rest[0] === "'") return 'a single quote, where JSON needs double quotes';
  return CAUSES[kind] ?? `${quote(rest.slice(0, length))} is not expected; keys and text need double quotes`;
}

/** Where a text stops being JSON, and why. JSON.parse often says neither. */
export function describeFault(text: string): string | undefined {
  const fault = firstFault(text);
  return fault && `at ${fault.place}: ${causeOf(fault, text)}`;
}
