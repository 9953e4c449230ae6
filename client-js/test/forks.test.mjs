import assert from "node:assert/strict";
import { test } from "node:test";
import { KedgeError, RolledBackError, slotOf } from "kedge-client";
import { dice, direct, fork, wallet, watched } from "./forking-chain.mjs";

const hashes = (rows) => rows.map((row) => row.hash);
const count = (answers, wanted) => answers.filter((answer) => answer === wanted).length;

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

async function assertIsTheSetOfItsBlock(set) {
  const asOf = { address: wallet, until: set.until.hash };
  const balance = await direct.balance(asOf);
  assert.deepEqual(set.utxos, await all(direct.utxos(asOf)));
  assert.deepEqual([set.lovelace, set.assets], [balance.lovelace, balance.assets]);
}

test("every list is walked to its end, with each quantity a bigint", async () => {
  const text = /^(name|text|title|cbor|datum|script|margin|threshold|json)$/;
  const queries = {
    transactions: { address: wallet, include: ["inputs", "outputs", "metadata", "change"] },
    assets: { include: ["supply", "token"] },
    holdings: { address: wallet },
  };
  const lists = "blocks transactions addresses credentials assets mints utxos movements holdings certificates votes";
  for (const list of lists.split(" ")) {
    const rows = await all(direct[list]({ ...queries[list], limit: 40 }));
    assert.ok(rows.length > 0, list);
    assert.deepEqual(rows, (await direct[list]({ ...queries[list], limit: 1000 }).collect()).items);
    assert.ok(rows.every((row) => Number.isInteger(slotOf(row))));
    const details = list === "transactions" ? await Promise.all(hashes(rows).map((tx) => direct.transaction(tx))) : [];
    JSON.stringify([rows, details], (field, value) => {
      if (text.test(field)) return null;
      assert.ok(typeof value !== "string" || !/^-?\d{1,20}$/.test(value), `${list} has ${field} as text`);
      return typeof value === "bigint" ? null : value;
    });
  }
});

test("a history's changes add up to its balance", async () => {
  const history = await all(direct.transactions({ address: wallet, include: "change", fromTime: new Date(0) }));
  const sum = history.reduce((lovelace, tx) => lovelace + tx.change.lovelace, 0n);
  assert.equal(sum, (await direct.balance({ address: wallet })).lovelace);
});

test("a single thing is found, or null", async () => {
  const [utxo] = (await direct.utxos({ address: wallet, limit: 1 }).page()).items;
  const [mint] = (await direct.mints({ limit: 1 }).page()).items;
  const chain = await fork(0, 0);
  assert.equal((await direct.output(utxo.tx, utxo.index)).lovelace, utxo.lovelace);
  assert.equal(typeof (await direct.asset(mint.policy + mint.name)).supply, "bigint");
  assert.equal((await direct.tip()).hash, chain.at(-1));
  assert.equal((await direct.latestBlock({ confirmations: 2 })).hash, chain.at(-3));
  assert.equal((await direct.block(1)).hash, chain[1]);
  assert.equal((await direct.account(`e0${"11".repeat(28)}`)).lovelace, 0n);
  assert.equal(await direct.transaction("00".repeat(32)), null);
  assert.equal(await direct.datum("00".repeat(32)), null);
  assert.equal(await direct.script("00".repeat(28)), null);
  await assert.rejects(direct.transaction("no/hash?"), { name: "KedgeError", status: 400 });
  assert.equal((await direct.parameters()).txFeeFixed, 155381n);
  await assert.rejects(direct.submit(new Uint8Array([0, 1])), (error) => error instanceof KedgeError);
});

test("a walk rides out a fork above its rows, and throws at one that takes them", async () => {
  let chain;
  const oldestFirst = watched(async (answered) => {
    if (answered === 1) chain = await fork(2, 2);
  });
  assert.deepEqual(hashes(await all(oldestFirst.kedge.blocks({ limit: 7 }))), chain.slice(0, -2));

  const newestFirst = watched((answered) => answered === 1 && fork(2, 2));
  await assert.rejects(all(newestFirst.kedge.blocks({ sort: "-chain", limit: 7 })), (error) => {
    assert.ok(error instanceof RolledBackError);
    assert.equal(error.forkPoint.hash, chain.at(-3));
    return true;
  });
});

test("a list is collected as of one block across forks", async () => {
  for (const [list, query] of [
    ["transactions", { address: wallet, sort: "-chain" }],
    ["utxos", { address: wallet, sort: "-chain" }],
    ["holdings", { address: wallet }],
  ]) {
    const { kedge, answers } = watched((answered) => [1, 3].includes(answered) && fork(3 + answered, 4 + answered));
    const { items, until } = await kedge[list]({ ...query, limit: 2 }).collect();
    assert.deepEqual(items, await all(direct[list]({ ...query, until: until.hash })));
    assert.ok(count(answers, `${list} 409`) > 0, list);
  }
});

test("a copy is kept in step from its stored position", async () => {
  const roll = dice(1);
  const { kedge, answers } = watched();
  let stored = { rows: [], position: null };
  for (let round = 0; round < 10; round++) {
    const depth = roll(4);
    const chain = await fork(depth, depth + 1);
    for await (const update of kedge.blocks({ limit: 5 }).follow(stored.position)) {
      const kept = update.type === "dropAbove" ? stored.rows.filter((row) => slotOf(row) <= update.slot) : stored.rows;
      stored = { rows: [...kept, ...(update.rows ?? [])], position: update.position };
      if (update.type === "caughtUp") break;
    }
    assert.deepEqual(hashes(stored.rows), chain);
  }
  assert.ok(count(answers, "blocks 409") > 3);
  await assert.rejects(all(direct.utxos({ address: wallet }).follow()), /cannot be followed/);
});

test("following waits for news, until it is aborted", async () => {
  const stop = new AbortController();
  const { kedge, answers } = watched();
  const updates = kedge.blocks({ limit: 1000 }, { signal: stop.signal }).follow();
  assert.equal((await updates.next()).value.type, "add");
  assert.equal((await updates.next()).value.type, "caughtUp");
  const news = updates.next();
  const chain = await fork(0, 1);
  assert.deepEqual(hashes((await news).value.rows), chain.slice(-1));
  assert.equal(answers.length, 2);

  await updates.next();
  const never = updates.next();
  stop.abort(new Error("enough"));
  await assert.rejects(never, /enough/);
});

test("a UTxO set is that of its block through forks between any two pages, and is read once", async () => {
  const roll = dice(2);
  let forks = false;
  const { kedge, answers } = watched(async () => {
    const depth = 1 + roll(3);
    if (forks && roll(6) === 0) await fork(depth, depth);
  });
  // Pages this small end within transactions.
  const tracker = kedge.trackUtxos({ address: wallet, limit: 5 });
  await assertIsTheSetOfItsBlock(await tracker.refresh());
  await fork(0, 4);
  forks = true;
  answers.length = 0;
  for (let round = 0; round < 12; round++) {
    const depth = roll(4);
    await fork(depth, depth + 1);
    await assertIsTheSetOfItsBlock(await tracker.refresh());
  }
  assert.ok(answers.every((answer) => answer.startsWith("movements")));
  assert.ok(count(answers, "movements 409") > 3);
});

test("a UTxO set is read again after a fork that takes its start, or more than it remembers", async () => {
  for (const [grown, undoLimit] of [
    [0, 10_000],
    [4, 1],
  ]) {
    const { kedge, answers } = watched();
    const tracker = kedge.trackUtxos({ address: wallet, limit: 1000 }, { undoLimit });
    await tracker.refresh();
    await fork(0, grown);
    await Promise.all([tracker.refresh(), tracker.refresh()]);
    await fork(3, 4);
    await assertIsTheSetOfItsBlock(await tracker.refresh());
    assert.equal(count(answers, "utxos 200"), 2);
  }
});

test("a tracker reports each change", async () => {
  const sets = direct.trackUtxos({ address: wallet })[Symbol.asyncIterator]();
  const first = (await sets.next()).value;
  const later = sets.next();
  await fork(0, 4);
  const second = (await later).value;
  assert.notDeepEqual(second.utxos, first.utxos);
  await assertIsTheSetOfItsBlock(first);
  await assertIsTheSetOfItsBlock(second);
});
