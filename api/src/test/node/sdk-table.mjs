// Runs a line of the manual's table of SDKs as it is printed, and uses what it makes, for a Java test to call.
import { createRequire } from "node:module";
import * as blazeCore from "@blaze-cardano/core";
import * as blazeQuery from "@blaze-cardano/query";
import { BlockFrostAPI } from "@blockfrost/blockfrost-js";
import * as evolution from "@evolution-sdk/evolution";
import * as lucid from "@lucid-evolution/lucid";
import { answerCalls } from "./calls.mjs";

const require = createRequire(import.meta.url);
const url = `${process.argv[2]}/api/v0`;
if (new URL(url).hostname !== "127.0.0.1") {
  throw new Error(`${url} is not on loopback`);
}

// A line that lost the URL would send its SDK to a public host.
const fetchAnywhere = globalThis.fetch;
globalThis.fetch = (target, options) =>
  String(target.url ?? target).startsWith(url)
    ? fetchAnywhere(target, options)
    : Promise.reject(new Error(`${target} is not Kedge`));

/** By the first word of its name: what an SDK's line may use, and how to count an address's UTxOs with what that makes. */
const SDKS = {
  "blockfrost-js": [{ BlockFrostAPI }, (api, address) => api.addressesUtxosAll(address)],
  Lucid: [{ Blockfrost: lucid.Blockfrost }, (provider, address) => provider.getUtxos(address)],
  Mesh: [
    { BlockfrostProvider: require("@meshsdk/provider").BlockfrostProvider },
    (provider, address) => provider.fetchAddressUTxOs(address),
  ],
  Blaze: [
    { Blockfrost: blazeQuery.Blockfrost },
    (provider, address) => provider.getUnspentOutputs(blazeCore.Address.fromBech32(address)),
  ],
  "Lace's": [
    { BlockfrostClient: require("@cardano-sdk/cardano-services-client").BlockfrostClient },
    (client, address) => client.request(`addresses/${address}/utxos`),
  ],
  Evolution: [
    { Client: evolution.Client, preview: evolution.preview },
    (client, address) => client.getUtxos(evolution.Address.fromBech32(address)),
  ],
};

async function payWithEvolution(client, mnemonic, payee) {
  const built = await client
    .withSeed({ mnemonic })
    .newTx()
    .payToAddress({ address: evolution.Address.fromBech32(payee), assets: evolution.Assets.fromLovelace(3_000_000n) })
    .build();
  await (await built.sign()).submit();
}

await answerCalls(async ({ sdk, line, address, mnemonic, payee }) => {
  const [names, utxosOf] = SDKS[sdk];
  const made = new Function("url", ...Object.keys(names), `return ${line}`)(url, ...Object.values(names));
  const { length } = await utxosOf(made, address);
  if (sdk === "Evolution") await payWithEvolution(made, mnemonic, payee);
  return length;
});
