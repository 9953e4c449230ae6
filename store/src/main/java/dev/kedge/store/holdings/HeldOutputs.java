package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.Batch;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.outputs.OutputEvents;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.scripts.ScriptOutputIndex;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Some events, with the contents of their outputs, and the ids and first appearances that the lists name their addresses and assets by. */
final class HeldOutputs {
    /** Three bytes can name an asset, which then takes two kilobytes here. */
    private static final long OUTPUT_BYTES_AT_ONCE = Batch.DEFAULT_BYTES / 1_024;

    /** A longer output may hold a script, and is then decoded too. */
    private static final int LONGEST_PLAIN_OUTPUT = 128;

    private static final int BYTES_OF_A_PLAIN_OUTPUT = 4;
    private static final int DECODED_AT_ONCE = 500;

    private final List<OutputEvents.Event> events;
    private final Map<RowKey, Output> contents = new HashMap<>();
    private final Map<Bytes, KeyTable.Entry> keys;

    /** Gathers events, and passes them on a bounded number at a time. It leaves out the outputs that lived within one block. */
    static final class Gatherer {
        private final Connection connection;
        private final Consumer<HeldOutputs> action;
        private final List<OutputEvents.Event> events = new ArrayList<>();
        private long bytes;

        Gatherer(Connection connection, Consumer<HeldOutputs> action) {
            this.connection = connection;
            this.action = action;
        }

        void add(OutputEvents.Event event) {
            if (event.fleeting()) {
                return;
            }
            events.add(event);
            StoredOutput output = event.output();
            bytes += output.hasAssets() || output.cborLength() > LONGEST_PLAIN_OUTPUT
                    ? output.cborLength()
                    : BYTES_OF_A_PLAIN_OUTPUT;
            if (bytes >= OUTPUT_BYTES_AT_ONCE) {
                finish();
            }
        }

        void finish() {
            if (!events.isEmpty()) {
                action.accept(new HeldOutputs(connection, List.copyOf(events)));
            }
            events.clear();
            bytes = 0;
        }
    }

    private HeldOutputs(Connection connection, List<OutputEvents.Event> events) {
        this.events = events;
        Set<Long> creatorsOfScripts = ScriptOutputIndex.inSlots(
                connection,
                events.stream()
                        .map(event -> Position.slot(event.output().position()))
                        .distinct()
                        .toList());
        List<StoredOutput> wanted = events.stream()
                .map(OutputEvents.Event::output)
                .filter(output -> output.hasAssets() || creatorsOfScripts.contains(output.position()))
                .distinct()
                .toList();
        for (int from = 0; from < wanted.size(); from += DECODED_AT_ONCE) {
            List<StoredOutput> some = wanted.subList(from, Math.min(wanted.size(), from + DECODED_AT_ONCE));
            Iterator<byte[]> bytes = StoredCbor.outputs(connection, some).iterator();
            some.forEach(stored -> contents.put(stored.key(), Output.decode(stored.index(), Span.of(bytes.next()))));
        }
        Set<Bytes> named = new HashSet<>();
        for (Output output : contents.values()) {
            named.add(output.address());
            output.assets().keySet().stream().filter(named::add).forEach(asset -> named.add(asset.policy()));
        }
        keys = KeyTable.entries(Leaves.on(connection), named);
    }

    List<OutputEvents.Event> events() {
        return events;
    }

    long idOf(Bytes key) {
        return requireNonNull(keys.get(key)).id();
    }

    /** Passes what an event's output alone gives each of its owners, as of the event's slot. */
    void forEachHolding(OutputEvents.Event event, Consumer<Holding> action) {
        StoredOutput stored = event.output();
        List<OwnerId> owners = OwnerId.of(stored);
        if (stored.stakeId() != KeyIds.NONE && stored.stakeId() == stored.paymentId()) {
            owners.add(new OwnerId(stored.stakeId(), OwnerId.Role.BOTH_PARTS));
        }
        for (OwnerId owner : owners) {
            Holding.Subject subject = new Holding.Subject(owner, Holding.LOVELACE);
            action.accept(new Holding(subject, null, null, stored.lovelace(), 1, null, event.slot()));
        }
        if (!stored.hasAssets()) {
            return;
        }
        Output output = requireNonNull(contents.get(stored.key()));
        RowKey address = placeOf(output.address());
        OutputEnds ends = OutputEnds.of(stored.key());
        output.assets().forEach((asset, quantity) -> {
            RowKey place = placeOf(asset);
            for (OwnerId owner : owners) {
                Holding.Subject subject = new Holding.Subject(owner, place);
                Holding.Holder holder = owner.role() == OwnerId.Role.ADDRESS
                        ? new Holding.Holder(address, stored.paymentId(), stored.stakeId(), idOf(asset.policy()))
                        : null;
                action.accept(new Holding(
                        subject, asset, holder, quantity, 1, subject.hasEnds() ? ends : null, event.slot()));
            }
        });
    }

    /** Passes an output's entries in {@link HoldingList#OUTPUTS}: those of each asset, each policy and the reference script that it holds. */
    void forEachListing(StoredOutput stored, long until, Consumer<byte[]> action) {
        Output output = contents.get(stored.key());
        if (output == null) {
            return;
        }
        Set<Long> listedUnder = new HashSet<>();
        for (AssetId asset : output.assets().keySet()) {
            listedUnder.add(idOf(asset));
            listedUnder.add(idOf(asset.policy()));
        }
        long node = HoldingList.nodeOf(Position.slot(stored.position()), until);
        byte[] rest = HoldingList.end(
                Fields.of()
                        .place(stored.key())
                        .number(stored.lovelace())
                        .number(stored.cborStart())
                        .number(stored.cborLength()),
                until);
        BiConsumer<OwnerId, Long> list = (owner, key) -> action.accept(HoldingList.OUTPUTS
                .start(node)
                .number(owner.key())
                .number(key)
                .fields(rest)
                .done());
        List<OwnerId> owners = OwnerId.of(stored);
        owners.add(OwnerId.ANYONE);
        owners.forEach(owner -> listedUnder.forEach(key -> list.accept(owner, key)));
        output.referenceScript().ifPresent(script -> list.accept(OwnerId.ANYONE, ShortKey.ofHeld(script.hash())));
    }

    private RowKey placeOf(Bytes key) {
        return requireNonNull(keys.get(key)).place();
    }
}
