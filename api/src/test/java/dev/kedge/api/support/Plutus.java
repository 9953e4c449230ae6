package dev.kedge.api.support;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Writes Plutus data, and the outputs and redeemers that hold it. */
public final class Plutus {
    /** CBOR that is written already. */
    public record Data(byte[] cbor) {
        public Hash hash() {
            return Hash.of(cbor);
        }

        public String hex() {
            return Hex.of(cbor);
        }
    }

    private Plutus() {}

    /** A field is data, a number, bytes or a list of those. */
    public static Data constr(int number, Object... fields) {
        return new Data(
                write(new CborWriter().tag(121 + number), List.of(fields)).toBytes());
    }

    public static byte[] inline(Address address, long lovelace, Map<AssetId, BigInteger> assets, Data datum) {
        return output(address, lovelace, assets)
                .array(2)
                .number(1)
                .embedded(datum.cbor())
                .toBytes();
    }

    public static byte[] hashed(Address address, long lovelace, Map<AssetId, BigInteger> assets, Data datum) {
        return output(address, lovelace, assets)
                .array(2)
                .number(0)
                .bytes(datum.hash())
                .toBytes();
    }

    public static byte[] spendRedeemer(int place, Data argument) {
        return new CborWriter()
                .array(4)
                .number(0)
                .number(place)
                .raw(argument.cbor())
                .array(2)
                .number(1)
                .number(1)
                .toBytes();
    }

    /** The ledger sorts inputs by hash, and then by index. */
    public static List<OutputRef> inLedgerOrder(List<OutputRef> inputs) {
        return inputs.stream()
                .sorted(Comparator.comparing((OutputRef ref) -> ref.tx().hex()).thenComparing(OutputRef::index))
                .toList();
    }

    private static CborWriter output(Address address, long lovelace, Map<AssetId, BigInteger> assets) {
        CborWriter out = new CborWriter().map(3).number(0).bytes(address).number(1);
        return (assets.isEmpty()
                        ? out.number(lovelace)
                        : out.array(2).number(lovelace).raw(TxBuilder.assets(assets)))
                .number(2);
    }

    private static CborWriter write(CborWriter out, Object value) {
        if (value instanceof List<?> items) {
            out.array(items.size());
            items.forEach(item -> write(out, item));
            return out;
        }
        if (value instanceof Number number) {
            return out.number(number.longValue());
        }
        if (value instanceof Data data) {
            return out.raw(data.cbor());
        }
        return out.bytes(value instanceof Bytes bytes ? bytes.bytes() : (byte[]) value);
    }
}
