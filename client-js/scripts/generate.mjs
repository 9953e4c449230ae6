// Writes src/generated.ts from a running Kedge's /openapi.json. Usage: generate.mjs URL [FILE]
import { writeFileSync } from "node:fs";

const [server, file = new URL("../src/generated.ts", import.meta.url)] = process.argv.slice(2);
if (!server) throw new Error("Name a running Kedge, as in: npm run generate http://127.0.0.1:3000");

/**
 * The parts of JSON Schema that the description uses.
 * @typedef {object} Schema
 * @property {string} [$ref]
 * @property {Schema[]} [anyOf]
 * @property {string | string[]} [type]
 * @property {string} [format]
 * @property {string} [description]
 * @property {string[]} [enum]
 * @property {Schema} [items]
 * @property {Schema} [additionalProperties]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 */

/**
 * @typedef {object} Operation
 * @property {string} summary
 * @property {{name: string, in: string, description: string, schema: Schema}[]} [parameters]
 * @property {Record<string, {content: Record<string, {schema: Schema}>}>} responses
 */

/** @type {{paths: Record<string, Record<string, Operation>>, components: {schemas: Record<string, Schema>}}} */
const description = await (await fetch(`${server}/openapi.json`)).json();
const schemas = description.components.schemas;

/** The client sends these itself. */
const WALKING = ["cursor", "wait"];

/** The schemas that v1's answers reach. It grows while it is written out. @type {Set<string>} */
const reached = new Set();

/** @param {string | undefined} text @param {string} indent */
const comment = (text, indent) => (text ? `${indent}/** ${text.replaceAll("*/", "*\\/")} */\n` : "");

/** @param {Schema} schema */
const nameOf = (schema) => (schema.anyOf?.[0] ?? schema).$ref?.split("/").at(-1);

/** @param {Schema} schema @returns {string} */
function answerType(schema) {
  if (schema.anyOf) return schema.anyOf.map(answerType).join(" | ");
  const name = nameOf(schema);
  if (name) {
    reached.add(name);
    return name;
  }
  return [schema.type ?? "any"]
    .flat()
    .map((type) => {
      if (type === "null") return type;
      if (schema.format === "bigint") return "bigint";
      if (schema.items) return `${answerType(schema.items)}[]`;
      if (schema.additionalProperties) return `Record<string, ${answerType(schema.additionalProperties)}>`;
      return { any: "Json", integer: "number" }[type] ?? type;
    })
    .join(" | ");
}

/** @param {string} name @param {Schema} schema @returns {string} */
function parameterType(name, schema) {
  if (schema.items) return `OneOrMore<${parameterType(name, schema.items)}>`;
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.type === "boolean") return "boolean";
  if (schema.type === "integer") return "number";
  return name.endsWith("Time") ? "string | number | Date" : "string | number | bigint";
}

/** Where in a value of this schema the big integers are: see Shape in values.ts. @param {Schema} schema @returns {unknown} */
function shapeOf(schema) {
  if (schema.format === "bigint") return "bigint";
  const member = schema.items ?? schema.additionalProperties;
  if (member) {
    const shape = shapeOf(member);
    return shape && [shape];
  }
  const name = nameOf(schema);
  return name && Object.keys(fieldShapes(name)).length > 0 ? name : undefined;
}

/** @param {string} name */
function fieldShapes(name) {
  const fields = Object.entries(schemas[name].properties ?? {}).map(([field, schema]) => [field, shapeOf(schema)]);
  return Object.fromEntries(fields.filter(([, shape]) => shape));
}

/** @param {string} name */
function answerInterface(name) {
  const { description, properties = {}, required = [] } = schemas[name];
  const fields = Object.entries(properties).map(
    ([field, schema]) =>
      `${comment(schema.description, "  ")}  ${field}${required.includes(field) ? "" : "?"}: ${answerType(schema)};\n`,
  );
  return `${comment(description, "")}export interface ${name} {\n${fields.join("")}}\n`;
}

/** @param {Operation} operation */
const queryParameters = (operation) =>
  (operation.parameters ?? []).filter((parameter) => parameter.in === "query" && !WALKING.includes(parameter.name));

/** @param {string} route @param {Operation} operation */
function queryInterface(route, operation) {
  const fields = queryParameters(operation).map(
    ({ name, description, schema }) => `${comment(description, "  ")}  ${name}?: ${parameterType(name, schema)};\n`,
  );
  const name = `${route[0].toUpperCase()}${route.slice(1)}Query`;
  return `${comment(operation.summary, "")}export interface ${name} {\n${fields.join("")}}\n`;
}

const v1 = Object.entries(description.paths).filter(([path]) => path.startsWith("/v1/"));
for (const operation of v1.flatMap(([, methods]) => Object.values(methods))) {
  const [, success] = Object.entries(operation.responses)[0];
  answerType(success.content["application/json"].schema);
}
const answers = [];
for (const name of reached) answers.push(answerInterface(name));

const queried = v1.filter(([path]) => `${path}/query` in description.paths);
const filters = queried
  .flatMap(([, methods]) => queryParameters(methods.get))
  .filter(({ name, schema }) => name === "watchlist" || (schema.items && name !== "include" && name !== "sort"))
  .map(({ name }) => name);
const shapes = [...reached]
  .filter((name) => shapeOf({ $ref: name }))
  .map((name) => `  ${name}: ${JSON.stringify(fieldShapes(name))},\n`);

writeFileSync(
  file,
  [
    `// Generated from /openapi.json by scripts/generate.mjs. Do not edit.\nimport type { Json, OneOrMore, Shape } from "./values.js";\n`,
    ...queried.map(([path, methods]) => queryInterface(path.slice("/v1/".length), methods.get)),
    ...answers,
    `export const FILTERS: readonly string[] = ${JSON.stringify([...new Set(filters)].sort())};\n`,
    `export const SHAPES: Record<string, Record<string, Shape>> = {\n${shapes.join("")}};\n`,
  ].join("\n"),
);
