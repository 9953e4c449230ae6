import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Kedge, slotOf } from "kedge-client";

const { url, account, pool, stake, balance } = JSON.parse(readFileSync("ledger.json", "utf8"));
const kedge = new Kedge(url);

test("an account's stake and rewards are listed, with bigints", async () => {
  const stakes = await kedge.stakes({ account, pool, epoch: [2, 3], limit: 1 }).collect();
  assert.deepEqual(
    stakes.items.map((row) => row.lovelace),
    [BigInt(stake), BigInt(stake)],
  );
  let paid = 0n;
  for await (const update of kedge.rewards({ account, type: "member" }).follow(null)) {
    if (update.type === "caughtUp") break;
    for (const row of update.rows) paid += row.lovelace;
  }
  assert.equal(paid, BigInt(balance));
});

test("a pool and an epoch are their lists' rows, as of a block", async () => {
  const { items, until } = await kedge.pools({ pool }).collect();
  assert.deepEqual(await kedge.pool(pool), { ...items[0], until });
  assert.equal(items[0].nextTerms.cost, 340_000_000n);
  assert.equal(slotOf(items[0]), 0);
  assert.equal((await kedge.blocks({ producer: pool }).collect()).items.length, items[0].blocks);
  assert.equal(await kedge.pool("0".repeat(56)), null);

  const epochs = (await kedge.epochs().collect()).items;
  assert.deepEqual(await kedge.latestEpoch(), { ...epochs.at(-1), until });
  assert.equal(
    Object.values((await kedge.epoch(3)).pots).reduce((sum, pot) => sum + pot),
    45_000_000_000_000_000n,
  );
  assert.equal(await kedge.epoch(3, { until: 0 }), null);
  assert.deepEqual((await kedge.tip()).ledger, { state: "following", reason: null });
});

test("epochs and pools cannot be followed", async () => {
  for (const list of [kedge.epochs(), kedge.pools()]) await assert.rejects(list.follow(null).next(), TypeError);
});

test("an undefined epoch is refused as a filter, and is the present one for parameters", async () => {
  assert.throws(() => kedge.rewards({ epoch: undefined }), TypeError);
  assert.equal((await kedge.parameters({ epoch: undefined })).epoch, (await kedge.latestEpoch()).epoch);
});
