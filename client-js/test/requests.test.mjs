import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { Kedge, RejectedError } from "kedge-client";

const problem = (status, code, headers = {}, more = {}) => [
  status,
  JSON.stringify({ code, detail: `about ${code}`, ...more }),
  headers,
];
const TIP = [200, '{"height": 7}'];
const NOW = { "Retry-After": "0" };
const CUT = "cut";

/** A server that gives these replies in turn, and the last from then on. */
async function serving(context, ...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ path: request.url, key: request.headers.authorization, body: (await request.toArray()).join("") });
    const reply = replies[Math.min(requests.length, replies.length) - 1];
    if (reply === CUT) response.writeHead(200).write("{", () => response.destroy());
    else response.writeHead(reply[0], reply[2]).end(reply[1]);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  context.after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

test("a request that came at a bad time is repeated", async (context) => {
  const { url, requests } = await serving(context, CUT, [502, "<html>"], problem(429, "rate_limited", NOW), TIP);
  assert.equal((await new Kedge(url).tip()).height, 7);
  assert.equal(requests.length, 4);
});

test("but only so often, not after a long wait, and not after a mistake", async (context) => {
  const inAnHour = { Date: "Sat, 01 Jan 2000 00:00:00 GMT", "Retry-After": "Sat, 01 Jan 2000 01:00:00 GMT" };
  for (const [reply, tries] of [
    [problem(503, "behind", NOW), 3],
    [problem(503, "behind", { "Retry-After": "61" }), 1],
    [problem(503, "behind", inAnHour), 1],
    [problem(400, "invalid_parameter"), 1],
  ]) {
    const { url, requests } = await serving(context, reply);
    await assert.rejects(new Kedge(url, { retries: 2 }).tip(), { status: reply[0], message: /^about/ });
    assert.equal(requests.length, tries);
  }
});

test("an outage ends with a result or a rollback, and not with a final error", async (context) => {
  const away = problem(503, "unavailable", NOW);
  const empty = [200, '{"items": [], "nextCursor": null, "until": {"hash": "ab", "slot": 1, "height": 1}}'];
  const fails = problem(500, "internal");
  for (const [replies, expected] of [
    [[fails], ["internal"]],
    [[problem(401, "unauthorized")], ["unauthorized"]],
    [[problem(400, "other_chain")], ["other_chain"]],
    [
      [problem(409, "rolled_back"), fails],
      ["recovered", "internal"],
    ],
    [[problem(409, "unknown_anchor"), fails], ["internal"]],
    [
      [problem(409, "unknown_anchor"), empty, fails],
      ["recovered", "internal"],
    ],
  ]) {
    const { url } = await serving(context, empty, away, ...replies);
    const heard = [];
    const listeners = { onOutage: () => heard.push("outage"), onRecovery: () => heard.push("recovered") };
    const sets = new Kedge(url).trackUtxos({ address: "a" }, listeners)[Symbol.asyncIterator]();
    await sets.next();
    await sets.next().catch((error) => heard.push(error.code));
    assert.deepEqual(heard, ["outage", ...expected]);
  }
});

test("an abort ends the pause before a retry", async (context) => {
  const { url, requests } = await serving(context, problem(503, "behind", { "Retry-After": "59" }));
  const stop = new AbortController();
  const abortingOnceRead = async (...request) => {
    const answer = await fetch(...request);
    const text = await answer.text();
    setTimeout(() => stop.abort());
    return new Response(text, answer);
  };
  const kedge = new Kedge(url, { fetch: abortingOnceRead });
  await assert.rejects(kedge.tip({ signal: stop.signal }), { name: "AbortError" });
  await assert.rejects(kedge.tip({ signal: stop.signal }), { name: "AbortError" });
  assert.equal(requests.length, 1);
});

test("a transaction is sent again only if it cannot have reached the node", async (context) => {
  const rejection = problem(400, "rejected", {}, { rules: ["BadInputsUTxO"], reason: "80" });
  const { url, requests } = await serving(
    context,
    problem(429, "rate_limited", NOW),
    [202, '{"hash": "ab"}'],
    CUT,
    rejection,
  );
  const kedge = new Kedge(url);
  assert.equal(await kedge.submit(new Uint8Array([1, 255])), "ab");
  await assert.rejects(kedge.submit("02"), { code: "unreachable" });
  await assert.rejects(kedge.submit("03"), new RejectedError("about rejected", ["BadInputsUTxO"], "80"));
  assert.deepEqual(
    requests.map(({ body }) => body),
    ["01ff", "01ff", "02", "03"],
  );
});

test("a redirect does not pass for a transaction that was submitted", async (context) => {
  const { url } = await serving(context, [301, "", { Location: "/moved" }], [200, '{"items": []}']);
  await assert.rejects(new Kedge(url).submit("01"), { code: "unexpected_answer", status: 301 });
});

test("a caller cannot change what a tracker's later sets are made of", async (context) => {
  const until = { hash: "ab", slot: 1, height: 1 };
  const page = (...items) => [200, JSON.stringify({ items, until, nextCursor: null, followCursor: "next" })];
  const { url } = await serving(context, page({ tx: "cd", index: 0, lovelace: "5", assets: { ef: "1" } }), page());
  const { utxos, assets } = await new Kedge(url).trackUtxos({ address: "a" }).refresh();
  assert.deepEqual([utxos, assets, utxos[0], utxos[0].assets].map(Object.isFrozen), [true, true, true, true]);
});

test("another server's 404 does not pass for a thing that is missing", async (context) => {
  const noRoute = problem(404, "not_found", {}, { detail: "There is no route GET /x/v1/blocks/1." });
  for (const reply of [[404, "<html>"], [404, "{}"], [404, "null"], [200, "<html>"], noRoute]) {
    const { url } = await serving(context, reply);
    await assert.rejects(new Kedge(url).block(1), { code: "unexpected_answer" });
  }
});

test("no integer is rounded, and text that looks like one stays text", async (context) => {
  const json = String.raw`{"18446744073709551615": [-18446744073709551615, 9007199254740991, 1.5, "\" 18446744073709551615 \\"]}`;
  const { url } = await serving(context, [
    200,
    `{"fee": null, "ttl": 18446744073709551615, "validFrom": 5, "mint": {"ab": "-2"}, "metadata": {"1": {"json": ${json}}}}`,
  ]);
  assert.deepEqual(await new Kedge(url).transaction("ab"), {
    fee: null,
    ttl: 2n ** 64n - 1n,
    validFrom: 5n,
    mint: { ab: -2n },
    metadata: {
      1: { json: { "18446744073709551615": [1n - 2n ** 64n, 2 ** 53 - 1, 1.5, '" 18446744073709551615 \\'] } },
    },
  });
});

test("the URL may have a prefix or /v1, and names and the key are sent as they are", async (context) => {
  const { url, requests } = await serving(context, TIP);
  await new Kedge(`${url}/chain/`, { key: " secret\n" }).handle("$a/b?c", { confirmations: 2, until: undefined });
  await new Kedge(new URL(`${url}/v1/`)).balance({ address: ["a", "b"], assets: false, toTime: new Date(0) });
  assert.deepEqual(requests, [
    { path: "/chain/v1/handles/%24a%2Fb%3Fc?confirmations=2", key: "Bearer secret", body: "" },
    {
      path: "/v1/balance/query",
      key: undefined,
      body: '{"address":["a","b"],"assets":["false"],"toTime":["1970-01-01T00:00:00.000Z"]}',
    },
  ]);
});

test("a caller's mistake is refused before any request", async () => {
  const url = "http://127.0.0.1:9";
  assert.throws(() => new Kedge("127.0.0.1:3000"), /must be like/);
  assert.throws(
    () => new Kedge("http://me:secret@127.0.0.1:9"),
    (error) => !error.message.includes("secret"),
  );
  assert.throws(() => new Kedge(url, { key: "" }), /API key/);
  assert.throws(() => new Kedge(url, { retries: Infinity }), /whole number/);
  assert.throws(() => new Kedge(url).utxos({ address: undefined }), /`address` is undefined/);
  assert.throws(() => new Kedge(url).trackUtxos({ address: "a", minLovelace: 1 }), /`minLovelace`/);
  await assert.rejects(new Kedge(url).transaction(""), /empty/);
  await assert.rejects(new Kedge(url).handle(".."), /dots/);
  await assert.rejects(new Kedge(url).handle(undefined), /missing/);
  for (const list of [
    new Kedge(url).transactions({ sort: "-chain" }),
    new Kedge(url).assets({ include: "supply" }),
    new Kedge(url).utxos(),
  ]) {
    await assert.rejects(list.follow().next(), /cannot be followed/);
  }
});
