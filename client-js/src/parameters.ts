import { FILTERS } from "./generated.js";

/** A query as the API takes it: every value as text. */
export type Parameters = Record<string, string[]>;

/** It refuses a filter with no value, which would otherwise list everyone's rows. */
export function parametersOf(query: object, filters = FILTERS): Parameters {
  const parameters: Parameters = {};
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== null) {
      parameters[name] = [value].flat().map((one) => (one instanceof Date ? one.toISOString() : String(one)));
    } else if (filters.includes(name)) {
      throw new TypeError(`The filter \`${name}\` is ${value}. Give it a value, or leave it out to get every row.`);
    }
  }
  return parameters;
}
