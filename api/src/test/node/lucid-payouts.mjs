// Pays again and again with Lucid and Kedge's provider, and waits for nothing until all is sent. It pauses halfway.
import { pathToFileURL } from "node:url";
import { Lucid } from "@lucid-evolution/lucid";
import { answerCalls, pause } from "./calls.mjs";

const url = process.argv[2];
if (new URL(url).hostname !== "127.0.0.1") {
  throw new Error(`${url} is not on loopback`);
}

await answerCalls(async ({ client, seed, payee, count, confirmations }) => {
  const { Kedge, LucidProvider } = await import(pathToFileURL(client).href);
  const kedge = new Kedge(url);
  const lucid = await Lucid(new LucidProvider(kedge), "Preview");
  lucid.selectWallet.fromSeed(seed);

  const hashes = [];
  while (hashes.length < count) {
    const payment = await lucid.newTx().pay.ToAddress(payee, { lovelace: 2_000_000n }).complete();
    hashes.push(await (await payment.sign.withWallet().complete()).submit());
    if (hashes.length === count / 2) await pause();
  }
  await lucid.awaitTx(hashes[0]);
  await Promise.all(hashes.map((hash) => kedge.waitFor(hash, { confirmations })));
  return hashes;
});
