import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Kedge } from "kedge-client";

const { url } = JSON.parse(readFileSync("governance.json", "utf8"));
const kedge = new Kedge(url);

test("a DRep is its list's row, and a predefined option has its power too", async () => {
  const { items, until } = await kedge.dreps({ status: "active", sort: "-votingPower" }).collect();
  assert.deepEqual(
    items.map((drep) => drep.votingPower),
    [1_000_000_000n, 200_000_000n],
  );
  assert.deepEqual(await kedge.drep(items[0].drep), { ...items[0], until });
  assert.equal((await kedge.drep("abstain")).votingPower, 4_000_000n);
  assert.equal(await kedge.drep(items[0].drep, { until: 0 }), null);
});

test("an enacted proposal has its tally, and the committee names it", async () => {
  const { items, until } = await kedge.proposals({ status: "enacted" }).collect();
  assert.deepEqual(await kedge.proposal(items[0].action), { ...items[0], until });
  assert.equal(items[0].deposit, 100_000_000_000n);
  assert.equal(items[0].tally.committee.yes, 2n);
  assert.equal((await kedge.committee()).constitution.action, items[0].action);
  assert.equal((await kedge.committee({ until: 0 })).constitution.action, null);
});

test("DReps and proposals cannot be followed", async () => {
  for (const list of [kedge.dreps(), kedge.proposals()]) await assert.rejects(list.follow(null).next(), TypeError);
});
