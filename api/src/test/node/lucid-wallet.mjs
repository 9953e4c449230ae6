// A wallet in Lucid that builds, signs and submits transactions, for a Java test to call.
import {
  Blockfrost,
  fromText,
  Lucid,
  mintingPolicyToId,
  paymentCredentialOf,
  scriptFromNative,
} from "@lucid-evolution/lucid";
import { answerCalls } from "./calls.mjs";

const url = `${process.argv[2]}/api/v0`;
if (new URL(url).hostname !== "127.0.0.1") {
  throw new Error(`${url} is not on loopback`);
}

const MINUTE = 60_000;
const POLL_MILLIS = 100;
const provider = new Blockfrost(url);

async function walletOf(seed) {
  const lucid = await Lucid(provider, "Preview");
  lucid.selectWallet.fromSeed(seed);
  return lucid;
}

const signed = async (builder) => (await (await builder.complete()).sign.withWallet().complete()).toCBOR();

const calls = {
  // The interval is from the clock, so it holds only if the chain's slots are those that Lucid expects.
  payment: async (seed, to, lovelace) =>
    signed(
      (await walletOf(seed))
        .newTx()
        .pay.ToAddress(to, { lovelace: BigInt(lovelace) })
        .validFrom(Date.now() - MINUTE)
        .validTo(Date.now() + 10 * MINUTE),
    ),
  mint: async (seed, name, quantity) => {
    const lucid = await walletOf(seed);
    const policy = scriptFromNative({ type: "sig", keyHash: paymentCredentialOf(await lucid.wallet().address()).hash });
    const assets = { [mintingPolicyToId(policy) + fromText(name)]: BigInt(quantity) };
    return signed(
      lucid
        .newTx()
        .mintAssets(assets)
        .attach.MintingPolicy(policy)
        .attachMetadata(674, { msg: [name] }),
    );
  },
  submit: (cbor) => provider.submitTx(cbor),
  awaitTx: (hash) => provider.awaitTx(hash, POLL_MILLIS),
};

await answerCalls(({ call, args }) => calls[call](...args));
