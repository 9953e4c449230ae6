package dev.kedge.ledger.vectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.blocks.LedgerBlock;
import dev.kedge.ledger.checks.FactsInMemory;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.TransactionChecks;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** One case from the ledger's own tests: {@code [config, state before, state after, events, title]}. Running it gives what Kedge found. */
final class Vector {
    private static final String FOLDER = "../ledger/conway-vectors";
    private static final int EPOCH_LENGTH = 4_320;
    private static final int FIRST_EPOCH = 899;
    private static final Timeline TIMELINE =
            new Timeline(Instant.EPOCH, 1_000, EPOCH_LENGTH, FIRST_EPOCH, 1_000, EPOCH_LENGTH);
    private static final Network NETWORK = new Network("vectors", 42, Hash.of(new byte[0]), 0, 108, TIMELINE);

    /** The cases have the whole supply in the reserves, and as much again in one output. */
    private static final long SUPPLY = 90_000_000_000_000_000L;

    /** What became of a transaction. The rules are those that Kedge found broken. */
    record Verdict(Transaction tx, boolean accepted, List<String> rules) {}

    final String title;
    final RecordedState after;
    final Map<OutputRef, Output> outputs;
    final List<Verdict> verdicts = new ArrayList<>();

    private final Map<Bytes, Long> holders = new HashMap<>();

    private final Ledger ledger;
    private long slot = TIMELINE.shelleySlot();

    /** @param edited gives, by its title, the parameters that it must have from the start as it has them at the end */
    Vector(Path file, Function<String, Optional<List<Parameter>>> edited) {
        List<Span> parts = new CborReader(Uncheck.get(() -> Files.readAllBytes(file))).list(CborReader::span);
        title = new String(parts.get(4).reader().textBytes(), UTF_8);
        RecordedState before = new RecordedState(parts.get(1));
        after = new RecordedState(parts.get(2));
        outputs = before.outputs();
        ledger = new Ledger(
                new LedgerGenesis(
                        Hash.of(new byte[0]),
                        108,
                        new Ratio(BigInteger.ONE, BigInteger.valueOf(5)),
                        SUPPLY,
                        5,
                        Era.CONWAY,
                        before.parameters(),
                        era -> null,
                        List.of(),
                        List.of(),
                        List.of(),
                        new TreeMap<>()),
                TIMELINE,
                new LedgerState());
        outputs.values()
                .forEach(output ->
                        ledger.state().add(Figure.UTXO, output.lovelace().longValueExact()));
        ledger.advanceTo(slot, Era.CONWAY);
        ledger.state().put(Book.GOVERNMENT, Book.ONLY, before.government());
        edited.apply(title).ifPresent(this::edit);
        ledger.state().takeChanges();
        List<Span> events = new ArrayList<>(parts.get(3).reader().list(CborReader::span));
        // The recorded state is that after the last transaction, whatever ticks follow.
        while (!events.isEmpty()
                && events.get(events.size() - 1).reader().array().item().number() != 0) {
            events.remove(events.size() - 1);
        }
        events.forEach(event -> run(event.reader().array()));
    }

    static List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(SharedChain.path(FOLDER + "/Conway"))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    static Span parameters(Span hash) {
        Path file = SharedChain.path(
                FOLDER + "/pparams-by-hash/" + hash.reader().byteContent().hex());
        return Span.of(Uncheck.get(() -> Files.readAllBytes(file)));
    }

    LedgerState state() {
        return ledger.state();
    }

    /** A transaction is {@code [0, tx, accepted, slot]}, and a tick {@code [1, slots]}. A third kind only notes a new epoch. */
    private void run(CborReader.Items event) {
        long kind = event.item().number();
        if (kind == 1) {
            slot += event.item().number();
            ledger.advanceTo(slot, Era.CONWAY);
        } else if (kind == 0) {

            byte[] cbor = event.item().bytes();
            boolean accepted = event.item().bool();
            verdicts.add(new Verdict(
                    Transaction.decode(cbor),
                    accepted,
                    brokenBy(cbor, event.item().number())));
            if (accepted) {
                apply(Transaction.decode(cbor));
            }
        }
    }

    private List<String> brokenBy(byte[] cbor, long atSlot) {
        SubmittedTx submitted;
        try {
            submitted = SubmittedTx.decode(Span.of(cbor));
        } catch (CborException refused) {
            return List.of(refused.getMessage());
        }
        Failures failures = new TransactionChecks(NETWORK, atSlot, Long.MAX_VALUE)
                .check(submitted, new FactsInMemory(state(), outputs))
                .failures();
        List<String> rules = failures.rejection().failures().stream()
                .map(Rejection.Failure::rule)
                .toList();
        assertThat(rules).as("the failures that can be read back").hasSameSizeAs(failures.all());
        return rules;
    }

    private void edit(List<Parameter> parameters) {
        SortedMap<Parameter, ParameterValue> values =
                new TreeMap<>(state().parameters().values());
        parameters.forEach(
                parameter -> values.put(parameter, after.parameters().values().get(parameter)));
        state().put(Book.PARAMETERS, state().epoch(), new ProtocolParameters(state().epoch(), Era.CONWAY, values));
        if (parameters.isEmpty()) {
            state().put(
                            Book.GOVERNMENT,
                            Book.ONLY,
                            state().government()
                                    .enacting(
                                            null,
                                            new GovernanceAction.UpdateCommittee(
                                                    null,
                                                    List.of(),
                                                    Map.of(),
                                                    after.government()
                                                            .committee()
                                                            .threshold())));
        }
    }

    private void apply(Transaction tx) {
        List<LedgerBlock.Spent> spent = tx.consumes().stream()
                .map(ref -> LedgerBlock.Spent.of(outputs.remove(ref), this::holder))
                .toList();
        ledger.apply(new LedgerBlock.Tx(Position.of(slot, verdicts.size()), tx, spent), this::holder);
        tx.produces().forEach(output -> outputs.put(new OutputRef(tx.hash(), output.index()), output));
    }

    private long holder(Bytes key) {
        return holders.computeIfAbsent(key, first -> holders.size() + 1L);
    }
}
