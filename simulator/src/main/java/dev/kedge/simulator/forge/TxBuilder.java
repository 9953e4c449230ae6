package dev.kedge.simulator.forge;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.OutputRef;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes a transaction in the form of Alonzo and later. Any field can be given as raw CBOR, right or not. */
public final class TxBuilder {
    private final SortedMap<Integer, byte[]> body = new TreeMap<>();
    private final SortedMap<Integer, List<byte[]>> lists = new TreeMap<>();
    private final SortedMap<Integer, List<byte[]>> witnesses = new TreeMap<>();
    private final SortedMap<BigInteger, byte[]> metadata = new TreeMap<>();
    private byte @Nullable [] auxiliaryData;
    private boolean valid = true;

    public TxBuilder() {
        lists.put(0, new ArrayList<>());
        lists.put(1, new ArrayList<>());
        fee(0);
    }

    /** An output in the array form. */
    public static byte[] output(Address address, long lovelace, Map<AssetId, BigInteger> assets) {
        return new LedgerValue(BigInteger.valueOf(lovelace), new TreeMap<>(assets))
                .write(new CborWriter().array(2).bytes(address))
                .toBytes();
    }

    /** The map of a value or a mint. */
    public static byte[] assets(Map<AssetId, BigInteger> assets) {
        return LedgerValue.writeAssets(new TreeMap<>(assets), new CborWriter()).toBytes();
    }

    public TxBuilder spend(OutputRef input) {
        return item(0, ref(input));
    }

    public TxBuilder collateral(OutputRef input) {
        return item(13, ref(input));
    }

    public TxBuilder reference(OutputRef input) {
        return item(18, ref(input));
    }

    public TxBuilder pay(Address address, long lovelace) {
        return pay(address, lovelace, Map.of());
    }

    public TxBuilder pay(Address address, long lovelace, Map<AssetId, BigInteger> assets) {
        return item(1, output(address, lovelace, assets));
    }

    public TxBuilder collateralReturn(Address address, long lovelace) {
        return field(16, output(address, lovelace, Map.of()));
    }

    public TxBuilder fee(long lovelace) {
        return field(2, new CborWriter().number(lovelace).toBytes());
    }

    public TxBuilder ttl(BigInteger slot) {
        return field(3, new CborWriter().number(slot).toBytes());
    }

    public TxBuilder mint(Map<AssetId, BigInteger> assets) {
        return field(9, assets(assets));
    }

    public TxBuilder certificate(byte[] cbor) {
        return item(4, cbor);
    }

    public TxBuilder withdraw(Address account, long lovelace) {
        return field(5, new CborWriter().map(1).bytes(account).number(lovelace).toBytes());
    }

    /** Marks it as having failed phase 2. */
    public TxBuilder failed() {
        valid = false;
        return this;
    }

    /** Sets a field of the body. */
    public TxBuilder field(int key, byte[] cbor) {
        lists.remove(key);
        body.put(key, cbor);
        return this;
    }

    /** Appends to a list in the body. */
    public TxBuilder item(int key, byte[] cbor) {
        lists.computeIfAbsent(key, first -> new ArrayList<>()).add(cbor);
        return this;
    }

    /** Appends to a list in the witness set. */
    public TxBuilder witness(int key, byte[] cbor) {
        witnesses.computeIfAbsent(key, first -> new ArrayList<>()).add(cbor);
        return this;
    }

    public TxBuilder metadata(BigInteger label, byte[] cbor) {
        metadata.put(label, cbor);
        return this;
    }

    /** Replaces the metadata. */
    public TxBuilder auxiliaryData(byte[] cbor) {
        auxiliaryData = cbor;
        return this;
    }

    public ForgedTx build() {
        byte[] auxiliary = auxiliaryData;
        if (auxiliary == null && !metadata.isEmpty()) {
            CborWriter out = new CborWriter().map(metadata.size());
            metadata.forEach((label, value) -> out.number(label).raw(value));
            auxiliary = out.toBytes();
        }
        SortedMap<Integer, byte[]> fields = arrays(lists);
        fields.putAll(body);
        if (auxiliary != null) {
            fields.put(7, new CborWriter().bytes(Hash.of(auxiliary)).toBytes());
        }
        byte[] bodyBytes = map(fields);
        return new ForgedTx(Hash.of(bodyBytes), bodyBytes, map(arrays(witnesses)), valid, auxiliary);
    }

    private static byte[] ref(OutputRef ref) {
        return new CborWriter().array(2).bytes(ref.tx()).number(ref.index()).toBytes();
    }

    private static SortedMap<Integer, byte[]> arrays(SortedMap<Integer, List<byte[]>> lists) {
        SortedMap<Integer, byte[]> arrays = new TreeMap<>();
        lists.forEach((key, items) -> {
            CborWriter out = new CborWriter().array(items.size());
            items.forEach(out::raw);
            arrays.put(key, out.toBytes());
        });
        return arrays;
    }

    private static byte[] map(SortedMap<Integer, byte[]> fields) {
        CborWriter out = new CborWriter(512).map(fields.size());
        fields.forEach((key, value) -> out.number(key).raw(value));
        return out.toBytes();
    }
}
