package dev.kedge.simulator.chain;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Credential;

/** A key or a script that can authorise something. */
interface Signer {
    Credential credential();

    /** Adds its witnesses to the transaction. */
    void sign(Witnesses witnesses);

    /** The language is 0 for a native script, and otherwise the version of Plutus. */
    static Credential scriptHash(int language, byte[] script) {
        return Credential.script(
                Blake2b.of(Credential.HASH_SIZE).add(language).add(script).finish());
    }
}
