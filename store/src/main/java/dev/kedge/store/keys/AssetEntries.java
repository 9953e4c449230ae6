package dev.kedge.store.keys;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.SortEntry;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The format of the assets' three trees. The writer needs the first two, and the third has the orders that only readers need, each under a
 * number of its own. A policy comes last where it is not the key, since neighbours mostly share it.
 */
public final class AssetEntries {
    /** An entry is the first appearance, and then the asset. */
    static final Tree IN_ORDER = Tree.of("asset");

    /** An entry is the policy, the name, the first appearance and the two ids. */
    static final Tree BY_NAME = Tree.of("asset_name");

    static final Tree OTHER_ORDERS = Tree.of("asset_order");

    private static final int BY_ID = 0;
    private static final int BY_POLICY = 1;
    private static final int BY_TEXT = 2;
    private static final int BY_FINGERPRINT = 3;
    private static final int AMONG_ALL = 4;

    // All assets by name are the first two of these, and by text the first and the last. So most assets need one entry
    // for both.
    private static final byte[] TEXTS = Fields.of(AMONG_ALL, 0).done();
    private static final byte[] OTHER_NAMES = Fields.of(AMONG_ALL, 1).done();
    private static final byte[] WITHOUT_TEXT = Fields.of(AMONG_ALL, 2).done();

    /** Assets can share this much of a fingerprint, so a reader checks what it finds. */
    private static final int FINGERPRINT_BYTES = 5;

    /** It stands for a name that is no text, and sorts after all text. */
    private static final byte[] NO_TEXT = {-1};

    private AssetEntries() {}

    /** The assets that have these ids, by id. */
    public static Map<Long, AssetId> withIds(Leaves leaves, List<Long> ids) {
        Map<Long, AssetId> assets = new HashMap<>();
        List<byte[]> keys = ids.stream().map(id -> Fields.of(BY_ID, id).done()).toList();
        for (byte[] entry : leaves.find(OTHER_ORDERS, keys)) {
            FieldReader in = new FieldReader(requireNonNull(entry)).skip(1);
            assets.put(in.number(), readAsset(in));
        }
        return assets;
    }

    /** Those of these assets that the chain has named, in their order. */
    public static List<AssetRow> named(Leaves leaves, List<AssetId> assets) {
        return leaves
                .find(
                        BY_NAME,
                        assets.stream().map(asset -> nameOf(asset).done()).toList())
                .stream()
                .filter(Objects::nonNull)
                .map(AssetEntries::ofByName)
                .toList();
    }

    /** Picks the transactions in which an asset was first seen. */
    public static Set<Long> firstToNameAmong(Leaves leaves, Collection<Long> positions) {
        return leaves.positionsAmong(IN_ORDER, positions);
    }

    /** The assets that were first seen at these places, in their order. */
    static List<AssetRow> at(Leaves leaves, List<RowKey> places) {
        return leaves
                .find(
                        IN_ORDER,
                        places.stream()
                                .map(place -> Fields.of().place(place).done())
                                .toList())
                .stream()
                .map(entry -> ofInOrder(requireNonNull(entry)))
                .toList();
    }

    static List<AssetRow> withFingerprints(Leaves leaves, List<Fingerprint> fingerprints) {
        Set<RowKey> places = new LinkedHashSet<>();
        leaves.forEach(
                OTHER_ORDERS,
                fingerprints.stream()
                        .map(wanted -> Stretch.startingWith(startOf(wanted).done()))
                        .toList(),
                (entry, wanted) -> places.add(new FieldReader(entry).skip(2).place()));
        Set<Fingerprint> wanted = Set.copyOf(fingerprints);
        return at(leaves, List.copyOf(places)).stream()
                .filter(row -> wanted.contains(row.asset().fingerprint()))
                .toList();
    }

    /** An asset as the two fields by which it sorts among all. */
    public static Fields nameOf(AssetId asset) {
        return Fields.of().bytes(asset.policy().bytes()).bytes(asset.name());
    }

    /** Reads the two fields that end an entry which has an asset: its name, and then its policy. */
    public static AssetId readAsset(FieldReader in) {
        byte[] name = in.bytes();
        return AssetId.of(new PolicyId(in.bytes()), name);
    }

    public static Fields addAsset(Fields entry, AssetId asset) {
        return entry.bytes(asset.name()).bytes(asset.policy().bytes());
    }

    static byte[] policyPrefix(long policyId) {
        return Fields.of(BY_POLICY, policyId).done();
    }

    static byte[] textPrefix(long policyId) {
        return Fields.of(BY_TEXT, policyId).done();
    }

    static List<byte[]> prefixesOfAll(boolean asText) {
        return List.of(TEXTS, asText ? WITHOUT_TEXT : OTHER_NAMES);
    }

    /** The field that a name is sorted by. Null stands for one that is no text. */
    static byte[] sortField(byte @Nullable [] name, boolean asText) {
        byte[] afterAll = new byte[AssetId.MAX_NAME_SIZE + 1];
        Arrays.fill(afterAll, (byte) -1);
        return Fields.of()
                .bytes(name != null ? name : asText ? NO_TEXT : afterAll)
                .done();
    }

    /** Reads what follows the first appearance in an entry that is in chain order, of all assets or of a policy's. */
    static AssetRow ofRest(RowKey key, FieldReader in) {
        long id = in.number();
        byte[] name = in.bytes();
        long policyId = in.number();
        return new AssetRow(key, id, policyId, AssetId.of(new PolicyId(in.bytes()), name));
    }

    static AssetRow ofInOrder(byte[] entry) {
        FieldReader in = new FieldReader(entry);
        return ofRest(in.place(), in);
    }

    static AssetRow ofByName(byte[] entry) {
        FieldReader in = new FieldReader(entry);
        AssetId asset = AssetId.of(new PolicyId(in.bytes()), in.bytes());
        return new AssetRow(in.place(), in.number(), in.number(), asset);
    }

    /** Reads an entry that has one of the prefixes of a sort, a name and the first appearance. */
    static SortEntry ofSorted(byte[] entry, boolean asText) {
        FieldReader in = new FieldReader(entry).skip(2);
        byte[] name = in.bytes();
        return new SortEntry(in.place(), asText && Arrays.equals(name, NO_TEXT) ? null : name);
    }

    /** Passes an asset's entries, each with its tree. */
    static void forEach(AssetRow row, BiConsumer<Tree, byte[]> action) {
        AssetId asset = row.asset();
        byte[] inOrder = Fields.of()
                .place(row.key())
                .number(row.id())
                .bytes(asset.name())
                .number(row.policyId())
                .bytes(asset.policy().bytes())
                .done();
        action.accept(IN_ORDER, inOrder);
        action.accept(
                BY_NAME,
                nameOf(asset)
                        .place(row.key())
                        .number(row.id())
                        .number(row.policyId())
                        .done());
        action.accept(OTHER_ORDERS, addAsset(Fields.of(BY_ID, row.id()), asset).done());
        action.accept(
                OTHER_ORDERS,
                Fields.after(policyPrefix(row.policyId())).fields(inOrder).done());
        BiConsumer<byte[], byte[]> sort = (prefix, name) -> action.accept(
                OTHER_ORDERS, Fields.after(prefix).bytes(name).place(row.key()).done());
        boolean isText = asset.text() != null;
        sort.accept(textPrefix(row.policyId()), isText ? asset.name() : NO_TEXT);
        sort.accept(isText ? TEXTS : OTHER_NAMES, asset.name());
        if (!isText) {
            sort.accept(WITHOUT_TEXT, NO_TEXT);
        }
        action.accept(
                OTHER_ORDERS, startOf(asset.fingerprint()).place(row.key()).done());
    }

    private static Fields startOf(Fingerprint fingerprint) {
        return Fields.of(BY_FINGERPRINT).number(new BigInteger(1, fingerprint.bytes(), 0, FINGERPRINT_BYTES));
    }
}
