import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DroppedError, Kedge, LucidProvider, RejectedError } from "kedge-client";

const { url, control, payment, rival, payer, payee } = JSON.parse(readFileSync("payments.json", "utf8"));
const kedge = new Kedge(url);
const provider = new LucidProvider(kedge);

test("a pending payment shows until a rival takes its input, and then its sender hears why", async () => {
  const hash = await kedge.submit(payment);
  const waiting = assert.rejects(
    kedge.waitFor(hash, { confirmations: 1 }),
    (error) => error instanceof DroppedError && error.hash === hash && /lost its input/.test(error.reason),
  );

  const { items } = await kedge.pending({ address: payee });
  assert.deepEqual(
    items.map((item) => [item.hash, item.change.lovelace]),
    [[hash, 999_700_000n]],
  );
  assert.deepEqual(await provider.getUtxos(payer), []);
  const created = { txHash: hash, outputIndex: 0, address: payee, assets: { lovelace: 999_700_000n } };
  const forLucid = [
    { ...created, datumHash: null, datum: "07", scriptRef: { type: "PlutusV3", script: "4746010100200101" } },
  ];
  assert.deepEqual(await provider.getUtxos(payee), forLucid);
  assert.deepEqual(await provider.getUtxosByOutRef([{ txHash: hash, outputIndex: 0 }]), forLucid);
  assert.equal((await provider.getTransactionStatus(hash)).status, "pending");
  await assert.rejects(provider.submitTx(rival), RejectedError);

  await fetch(control);
  await waiting;
  await assert.rejects(provider.awaitTx(hash), DroppedError);
  await assert.rejects(kedge.submitAndWait(payment), RejectedError);
});
