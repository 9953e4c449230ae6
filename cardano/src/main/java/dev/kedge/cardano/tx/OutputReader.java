package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads outputs and values. The forms of the eras differ in shape, so no era need be given. */
final class OutputReader {
    static final SortedMap<AssetId, BigInteger> NO_ASSETS = Collections.emptySortedMap();

    private @Nullable Address address;
    private @Nullable BigInteger lovelace;
    private SortedMap<AssetId, BigInteger> assets = NO_ASSETS;
    private @Nullable Hash datumHash;
    private @Nullable Span datum;
    private @Nullable Span script;

    private OutputReader() {}

    static Output read(CborReader in, int index) {
        return new OutputReader().output(in, index);
    }

    static List<Output> readAll(CborReader in) {
        List<Output> outputs = new ArrayList<>();
        for (CborReader.Items items = in.array(); items.next(); ) {
            outputs.add(read(in, outputs.size()));
        }
        return outputs;
    }

    /** Reads a value's or a mint's assets. Before Conway a key may repeat, and the last wins; zero is no asset. */
    static SortedMap<AssetId, BigInteger> assets(CborReader in) {
        SortedMap<AssetId, BigInteger> assets = new TreeMap<>();
        for (CborReader.Items policies = in.map(); policies.next(); ) {
            PolicyId policy = new PolicyId(in.bytes(PolicyId.SIZE));
            forget(policy, assets);
            for (CborReader.Items names = in.map(); names.next(); ) {
                AssetId asset = AssetId.of(policy, in.bytes());
                if (asset.bytes().length > PolicyId.SIZE + AssetId.MAX_NAME_SIZE) {
                    throw in.error("an asset's name has more than " + AssetId.MAX_NAME_SIZE + " bytes");
                }
                BigInteger quantity = in.integer();
                if (quantity.signum() == 0) {
                    assets.remove(asset);
                } else {
                    assets.put(asset, quantity);
                }
            }
        }
        return assets;
    }

    // A repeated policy replaces its earlier entry whole: the ledger does not merge the two.
    private static void forget(PolicyId policy, SortedMap<AssetId, BigInteger> assets) {
        Iterator<AssetId> later =
                assets.tailMap(new AssetId(policy.bytes())).keySet().iterator();
        while (later.hasNext() && later.next().policy().equals(policy)) {
            later.remove();
        }
    }

    private Output output(CborReader in, int index) {
        int start = in.position();
        if (in.peek() == Major.MAP) {
            mapForm(in);
        } else {
            arrayForm(in);
        }
        if (address == null || lovelace == null) {
            throw in.error("an output lacks its address or its value");
        }
        return new Output(index, address, lovelace, assets, datumHash, datum, script, in.spanFrom(start));
    }

    private void arrayForm(CborReader in) {
        CborReader.Items fields = in.array();
        // Byron writes the address inline; later eras wrap those same bytes in a byte string.
        address = new Address(fields.item().peek() == Major.ARRAY ? in.span().copy() : in.bytes());
        value(fields.item());
        if (fields.next()) {
            datumHash = Hashes.hash(in);
        }
        fields.finish();
    }

    private void mapForm(CborReader in) {
        for (CborReader.Items fields = in.map(); fields.next(); ) {
            switch (in.smallNumber()) {
                case 0 -> address = new Address(in.bytes());
                case 1 -> value(in);
                case 2 -> datumOption(in);
                case 3 -> script = in.embedded();
                default -> in.skip();
            }
        }
    }

    private void value(CborReader in) {
        if (in.peek() != Major.ARRAY) {
            lovelace = in.unsigned();
            return;
        }
        CborReader.Items parts = in.array();
        lovelace = parts.item().unsigned();
        assets = assets(parts.item());
        parts.finish();
    }

    private void datumOption(CborReader in) {
        CborReader.Items option = in.array();
        if (option.item().number() == 0) {
            datumHash = Hashes.hash(option.item());
        } else {
            datum = option.item().embedded();
        }
        option.finish();
    }
}
