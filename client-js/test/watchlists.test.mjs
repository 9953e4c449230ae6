import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Kedge, verifyWebhook } from "kedge-client";

const { url, key, fund } = JSON.parse(readFileSync("watchlists.json", "utf8"));
const kedge = new Kedge(url, { key });

test("a watchlist takes more subjects than one request does", async () => {
  const list = await kedge.watchlist("deposits").create();
  const strangers = Array.from({ length: 5000 }, (_, number) => `60${String(number).padStart(56, "0")}`);

  const changes = await list.add([...strangers, fund]);

  assert.deepEqual(
    changes.map((change) => change.subjects),
    [5000, 5001],
  );
  assert.deepEqual(await list.since(fund), changes[1].since);
  assert.equal((await kedge.balance({ watchlist: "deposits" })).lovelace, 1_000_000_000n);
  assert.throws(() => kedge.movements({ watchlist: undefined }), TypeError);
  await list.remove([fund]);
  assert.deepEqual([await list.since(fund), await list.size()], [null, 5000]);
  await list.delete();
  await assert.rejects(list.size(), { code: "not_found" });
});

test("a webhook is read only with the right secret, body and time", async () => {
  const secret = `whsec_${btoa("a secret of enough bytes")}`;
  const body = '{"type":"add","position":"p","rows":[{"quantity":"18446744073709551615"}]}';
  const sent = (secondsAgo) => {
    const time = Math.round(Date.now() / 1000) - secondsAgo;
    const signature = createHmac("sha256", "a secret of enough bytes").update(`msg_1.${time}.${body}`).digest("base64");
    return { "webhook-id": "msg_1", "webhook-timestamp": `${time}`, "webhook-signature": `v1a,other v1,${signature}` };
  };

  for (const headers of [sent(0), new Headers(sent(0))]) {
    const { id, rows } = await verifyWebhook("mints", secret, { headers, body });
    assert.deepEqual([id, rows], ["msg_1", [{ quantity: 18446744073709551615n }]]);
  }
  for (const [given, request] of [
    [`whsec_${btoa("another secret, as long")}`, { headers: sent(0), body }],
    [secret, { headers: sent(0), body: `${body} ` }],
    [secret, { headers: sent(3600), body }],
    [secret, { headers: {}, body }],
  ]) {
    await assert.rejects(verifyWebhook("mints", given, request), { code: "bad_signature" });
  }
});
