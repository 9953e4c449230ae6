package dev.kedge.api.work;

import static dev.kedge.indexer.support.TestChain.hex;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import java.util.Map;
import java.util.TreeMap;

/** The CBOR of certificates, votes and proposals. */
final class Certificates {
    private static final String ANCHOR = "82605820" + "00".repeat(32);

    private Certificates() {}

    static byte[] registers(Credential staker) {
        return hex("8200" + staker);
    }

    static byte[] deregisters(Credential staker) {
        return hex("8201" + staker);
    }

    static byte[] toPool(Credential staker, Credential pool) {
        return hex("8302" + staker + "581c" + pool.hashHex());
    }

    static byte[] toDrep(Credential staker, Credential drep) {
        return hex("8309" + staker + drep);
    }

    static byte[] paysFromReserves(Credential staker) {
        return hex("82068200a1" + staker + "07");
    }

    static byte[] poolRegisters(Credential pool) {
        return hex("8a03581c" + pool.hashHex() + "5820" + "00".repeat(32) + "0000d81e820102581d"
                + Address.reward(pool, 0).hex() + "8080f6");
    }

    static byte[] poolRetires(Credential pool, long epoch) {
        return new CborWriter()
                .array(3)
                .number(4)
                .bytes(pool.hash())
                .number(epoch)
                .toBytes();
    }

    static byte[] drepRegisters(Credential drep) {
        return hex("8410" + drep + "00f6");
    }

    static byte[] drepRetires(Credential drep) {
        return hex("8311" + drep + "00");
    }

    /** A yes from each voter, whose keys are their CBOR in hex, on one action. */
    static byte[] votes(Map<String, ActionId> byVoter) {
        CborWriter out = new CborWriter().map(byVoter.size());
        new TreeMap<>(byVoter)
                .forEach((voter, action) -> out.raw(hex(voter))
                        .map(1)
                        .array(2)
                        .bytes(action.tx())
                        .number(action.index())
                        .array(2)
                        .number(1)
                        .nil());
        return out.toBytes();
    }

    /** A treasury withdrawal of nothing, under a guardrails script. */
    static byte[] proposal(Credential returnsTo, Credential guardrails) {
        return hex("8400581d" + Address.reward(returnsTo, 0).hex() + "8302a0581c" + guardrails.hashHex() + ANCHOR);
    }
}
