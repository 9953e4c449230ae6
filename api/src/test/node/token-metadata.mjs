// Blockfrost's own judges of token metadata, for a Java test to call.
import openapi from "@blockfrost/openapi";
import { answerCalls } from "./calls.mjs";

const calls = {
  cip25: ({ json, name, policy, cbor }) => openapi.getOnchainMetadata(json, name, policy, cbor),
  cip68: ({ metadata, version, standard }) => openapi.validateCIP68Metadata({ metadata, version }, standard),
};

await answerCalls((call) => calls[call.call](call));
