package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.LedgerValue;
import java.math.BigInteger;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An output that is being planned, or that a transaction made. */
final class Payout {
    static final long ADA = 1_000_000;

    final Holder holder;
    final long lovelace;
    final Shelf shelf;
    final SortedMap<AssetId, BigInteger> assets = new TreeMap<>();
    /** A datum that the output names by hash is kept, because whoever spends the output must show it. */
    private byte @Nullable [] hashedDatum;

    private byte @Nullable [] inlineDatum;
    private @Nullable PlutusScript script;

    Payout(Holder holder, long lovelace, Shelf shelf) {
        this.holder = holder;
        this.lovelace = lovelace;
        this.shelf = shelf;
    }

    Payout withDatum(byte[] datum, boolean inline) {
        if (inline) {
            inlineDatum = datum;
        } else {
            hashedDatum = datum;
        }
        return this;
    }

    Payout withScript(PlutusScript published) {
        script = published;
        return this;
    }

    byte @Nullable [] hashedDatum() {
        return hashedDatum;
    }

    boolean publishes(PlutusScript wanted) {
        return script != null && script.credential().equals(wanted.credential());
    }

    /** @param preferMap both forms of output are in use, where both would do */
    byte[] cbor(boolean preferMap) {
        CborWriter out = new CborWriter(128);
        LedgerValue value = new LedgerValue(BigInteger.valueOf(lovelace), assets);
        if (!preferMap && inlineDatum == null && script == null) {
            value.write(out.array(hashedDatum == null ? 2 : 3).bytes(holder.address()));
            return (hashedDatum == null ? out : out.bytes(Hash.of(hashedDatum))).toBytes();
        }
        out.map(2 + (inlineDatum == null && hashedDatum == null ? 0 : 1) + (script == null ? 0 : 1));
        value.write(out.number(0).bytes(holder.address()).number(1));
        if (hashedDatum != null) {
            out.number(2).array(2).number(0).bytes(Hash.of(hashedDatum));
        } else if (inlineDatum != null) {
            out.number(2).array(2).number(1).embedded(inlineDatum);
        }
        return (script == null ? out : out.number(3).embedded(script.reference())).toBytes();
    }
}
