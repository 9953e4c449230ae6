import { SHAPES } from "./generated.js";
import type { Shape } from "./values.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG_INTEGER = /^-?\d{16,}$/;

/** Reads an answer of the named type, with its quantities as `bigint` and no integer rounded. */
export function parseAnswer(text: string, type: string): unknown {
  return withBigInts(parseExactly(text), type);
}

/** Reads an update whose rows, if it has any, are of the named type. */
export function parseUpdate(text: string, rowType: string): unknown {
  const update = parseExactly(text) as { rows?: unknown };
  return update.rows === undefined ? update : { ...update, rows: withBigInts(update.rows, [rowType]) };
}

// JSON.parse shows a reviver the source of a number only from Node 21 on, so long integers pass through it as marked strings.
function parseExactly(text: string): unknown {
  const mark = markNotIn(text);
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    LONG_INTEGER.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  if (marked.length === text.length) return JSON.parse(text);
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

/** Strangers write the chain's text, so none of it may pass for a marked number. */
function markNotIn(text: string): string {
  for (;;) {
    const mark = `${Math.random().toString(36)}:`;
    if (!text.includes(mark)) return mark;
  }
}

function withBigInts(value: unknown, shape: Shape): unknown {
  if (value === null) return value;
  if (shape === "bigint") return BigInt(value as string | number | bigint);
  const members = value as Record<string, unknown>;
  const shapes: [string, Shape][] =
    typeof shape === "string"
      ? Object.entries(SHAPES[shape] ?? {})
      : Object.keys(members).map((key) => [key, shape[0]]);
  for (const [key, inner] of shapes) {
    if (members[key] !== undefined) members[key] = withBigInts(members[key], inner);
  }
  return value;
}
