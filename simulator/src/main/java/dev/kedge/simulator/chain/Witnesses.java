package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Credential;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.ArrayList;
import java.util.List;

/** A transaction's witness set, in which each signer appears once. */
final class Witnesses {
    static final int KEYS = 0;
    static final int NATIVE_SCRIPTS = 1;
    static final int BOOTSTRAP = 2;
    static final int PLUTUS_V1 = 3;
    static final int DATUMS = 4;
    static final int REDEEMERS = 5;
    static final int PLUTUS_V2 = 6;
    static final int PLUTUS_V3 = 7;

    private final TxBuilder builder;
    private final Dice dice;
    private final List<Credential> signed = new ArrayList<>();
    private int size;

    Witnesses(TxBuilder builder, Dice dice) {
        this.builder = builder;
        this.dice = dice;
    }

    /** True the first time that a signer asks, which must then add its witness. */
    boolean lacks(Credential signer) {
        return !signed.contains(signer) && signed.add(signer);
    }

    byte[] signature() {
        return dice.bytes(64);
    }

    void add(int field, byte[] cbor) {
        builder.witness(field, cbor);
        size += cbor.length;
    }

    int size() {
        return size;
    }
}
