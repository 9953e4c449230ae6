package dev.kedge.api.model;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.tx.Output;
import java.util.HexFormat;

/** The ids and spellings that CIP-5, CIP-19 and CIP-129 define. */
final class Ids {
    private Ids() {}

    static String stakeAddress(Credential stake) {
        return stake == null ? null : withHeader("stake_test", stake.isScript() ? "f0" : "e0", stake);
    }

    static String pool(byte[] hash) {
        return Bech32.encode(hash, "pool");
    }

    static String drep(Credential drep) {
        return withHeader("drep", drep.isScript() ? "23" : "22", drep);
    }

    static String committeeHot(Credential member) {
        return withHeader("cc_hot", member.isScript() ? "03" : "02", member);
    }

    static String committeeCold(Credential member) {
        return withHeader("cc_cold", member.isScript() ? "13" : "12", member);
    }

    /** The pool whose key is in the block's header. */
    static String producer(ModelBlock block) {
        CborReader in = new CborReader(block.forged.cbor());
        CborReader headerBody = in.array().skip(1).item().array().item().array().item();
        byte[] issuer = headerBody.array().skip(3).item().bytes();
        return pool(Blake2b.of(Credential.HASH_SIZE).add(issuer).finish());
    }

    /** The hash of the output's reference script, or null. */
    static Credential referenceScript(Output output) {
        if (output.script() == null) {
            return null;
        }
        CborReader.Items fields = output.script().reader().array();
        int language = fields.item().smallNumber();
        byte[] hashed =
                language == 0 ? fields.item().span().copy() : fields.item().bytes();
        return Credential.script(
                Blake2b.of(Credential.HASH_SIZE).add(language).add(hashed).finish());
    }

    private static String withHeader(String prefix, String header, Credential credential) {
        return Bech32.encode(HexFormat.of().parseHex(header + Items.hex(credential.hash())), prefix);
    }
}
