// TypeScriptClientTest starts a real server, which `control` stops and starts again.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Kedge } from "kedge-client";

const { url, control, wallet } = JSON.parse(readFileSync("restarted.json", "utf8"));
const RETRIES = 1;

/** Takes `stop`, `start`, `another-chain`, or `fork/DEPTH/COUNT`, which gives the chain's hashes. */
const tell = async (what) => (await fetch(`${control}/${what}`)).json();

/** A client whose `outlasts()` resolves once more requests in a row have got no answer than any other call would send. */
function counting() {
  const bodies = [];
  let failures = 0;
  let outlasted = () => {};
  const kedge = new Kedge(url, {
    retries: RETRIES,
    fetch: async (to, request) => {
      bodies.push(JSON.parse(request.body));
      try {
        const response = await fetch(to, request);
        failures = 0;
        return response;
      } catch (error) {
        if (++failures > RETRIES + 1) outlasted();
        throw error;
      }
    },
  });
  const outlasts = (pending) =>
    Promise.race([
      pending,
      new Promise((resolve) => {
        outlasted = resolve;
      }),
    ]);
  return { kedge, bodies, outlasts };
}

/** Notes each failure's number and code, and each recovery. */
function noting() {
  const heard = [];
  const onOutage = ({ failures, error }) => heard.push(`${failures} ${error.code}`);
  return { heard, listeners: { onOutage, onRecovery: () => heard.push("recovered") } };
}

test("a loop that stores each update's position outlasts a restart, which the console is told of", async (context) => {
  const warnings = context.mock.method(console, "warn", () => {});
  await tell("start");
  const { kedge, outlasts } = counting();
  const updates = kedge.blocks({ limit: 1000 }).follow();
  const { rows } = (await updates.next()).value;
  await updates.next();

  await tell("stop");
  const next = updates.next();
  await outlasts(next);
  const chain = await tell("fork/0/2");
  await tell("start");
  const { type, position, rows: added } = (await next).value;
  assert.deepEqual([type, typeof position], ["add", "string"]);
  assert.deepEqual(
    [...rows, ...added].map((block) => block.hash),
    chain,
  );
  const said = warnings.mock.calls.map((call) => call.arguments[0]);
  assert.match(said.join("\n"), /^.*does not answer.*\n.*answers again.*$/);
});

test("a follower tells why it is held up, and of the end without waiting for news", async () => {
  await tell("start");
  const { kedge, bodies, outlasts } = counting();
  const { heard, listeners } = noting();
  const updates = kedge.blocks({ limit: 1000 }).follow(null, listeners);
  await updates.next();
  await updates.next();

  await tell("stop");
  const next = updates.next();
  await outlasts(next);
  await tell("start");
  assert.equal((await next).value.type, "caughtUp");
  assert.deepEqual(heard.slice(0, 3), ["1 unreachable", "2 unreachable", "3 unreachable"]);
  assert.equal(heard.indexOf("recovered"), heard.length - 1);
  assert.deepEqual([bodies[1].wait, bodies.at(-1).wait], [["25"], undefined]);
});

test("an abort or a listener's error ends a follower during an outage", async () => {
  await tell("stop");
  const kedge = new Kedge(url);
  const stop = new AbortController();
  const aborted = kedge.blocks({}, { signal: stop.signal }).follow(null, { onOutage: () => stop.abort() });
  await assert.rejects(aborted.next(), { name: "AbortError" });
  const impatient = kedge.blocks().follow(null, { onOutage: () => Promise.reject(new Error("enough")) });
  await assert.rejects(impatient.next(), /enough/);
});

test("a tracker's loop outlasts a restart, and a refresh beside it still gives up", async () => {
  await tell("start");
  const { kedge, outlasts } = counting();
  const { heard, listeners } = noting();
  const tracker = kedge.trackUtxos({ address: wallet }, listeners);
  const sets = tracker[Symbol.asyncIterator]();
  await sets.next();

  await tell("stop");
  const next = sets.next();
  await outlasts(next);
  await assert.rejects(tracker.refresh(), { code: "unreachable" });
  const chain = await tell("fork/0/4");
  await tell("start");
  const { until, lovelace } = (await next).value;
  assert.deepEqual([until.hash, lovelace], [chain.at(-1), (await kedge.balance({ address: wallet })).lovelace]);
  assert.deepEqual([heard[0], heard.at(-1)], ["1 unreachable", "recovered"]);
});

test("a position carries its confirmations", async () => {
  await tell("start");
  const kedge = new Kedge(url);
  const { position, rows } = (await kedge.blocks({ limit: 1000, confirmations: 3 }).follow().next()).value;
  const { type, until } = (await kedge.blocks().follow(position).next()).value;
  assert.deepEqual([type, until?.hash], ["caughtUp", rows.at(-1).hash]);
});

test("a position from another chain is a final error, after which a tracker reads anew", async () => {
  await tell("start");
  const { position } = (await new Kedge(url).blocks().follow().next()).value;
  const tracker = new Kedge(url).trackUtxos({ address: wallet });
  await tracker.refresh();
  await tracker.refresh();

  await tell("another-chain");
  const refusal = { code: "other_chain", message: /is from another chain.*start again/ };
  const { kedge, bodies } = counting();
  await assert.rejects(kedge.blocks().follow(position).next(), refusal);
  assert.equal(bodies.length, 1);
  await assert.rejects(tracker[Symbol.asyncIterator]().next(), refusal);
  assert.equal((await tracker.refresh()).lovelace, 0n);
});
