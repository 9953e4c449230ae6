package dev.kedge.ledger.vectors;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;

/** The ledger's NewEpochState in CBOR, with a hash in place of each set of parameters. Its parts are found by their paths of indexes. */
record RecordedState(Span cbor) {
    private static final String DREP_STATE = "3 1 0 0 ";
    private static final String POOL_STATE = "3 1 0 1 ";
    private static final String UTXO_STATE = "3 1 1 ";
    private static final String GOVERNANCE = UTXO_STATE + "3 ";

    Map<OutputRef, Output> outputs() {
        Map<OutputRef, Output> outputs = new HashMap<>();
        map(UTXO_STATE + "0", OutputRef::read, output -> output)
                .forEach((ref, output) -> outputs.put(ref, Output.decode(ref.index(), output)));
        return outputs;
    }

    ProtocolParameters parameters() {
        return ProtocolParameters.decode(number("0"), Vector.parameters(at(GOVERNANCE + "3")));
    }

    Government government() {
        SortedMap<Government.Purpose, ActionId> roots = new TreeMap<>();
        List<Span> enacted = items(at(GOVERNANCE + "0 0"));
        for (Government.Purpose purpose : Government.Purpose.values()) {
            enacted.get(List.of(Government.Purpose.values()).indexOf(purpose))
                    .reader()
                    .list(ActionId::read)
                    .forEach(id -> roots.put(purpose, id));
        }
        CborReader script = at(GOVERNANCE + "2 1").reader();
        return new Government(
                items(at(GOVERNANCE + "1")).isEmpty()
                        ? null
                        : new Government.Committee(
                                new TreeMap<>(map(
                                        GOVERNANCE + "1 0 0",
                                        Credential::read,
                                        term -> term.reader().number())),
                                Ratio.read(at(GOVERNANCE + "1 0 1").reader())),
                Anchor.read(at(GOVERNANCE + "2 0").reader()),
                script.takeNull() ? null : Credential.script(script.bytes()),
                roots);
    }

    /** Each part in plain values, under the name that {@link StateSummary} gives it too. */
    Map<String, Object> summary() {
        Map<String, Object> parts = new TreeMap<>();
        parts.put("epoch", number("0"));
        parts.put("treasury", number("3 0 0"));
        parts.put("reserves", number("3 0 1"));
        parts.put("deposits", number(UTXO_STATE + "1"));
        parts.put("fees", number(UTXO_STATE + "2"));
        parts.put("donations", number(UTXO_STATE + "5"));
        parts.put("dormant epochs", number(DREP_STATE + "2"));
        parts.put("outputs", StateSummary.of(outputs()));
        parts.put("government", StateSummary.of(government()));
        parts.put("accounts", map("3 1 0 2 0 0", Credential::read, RecordedState::account));
        parts.put(
                "dreps",
                map(
                        DREP_STATE + "0",
                        Credential::read,
                        drep -> List.of(
                                in(drep, "0").reader().number(),
                                in(drep, "1")
                                        .reader()
                                        .list(anchor -> Anchor.read(anchor).url()),
                                in(drep, "2").reader().number())));
        parts.put(
                "hot keys",
                map(
                        DREP_STATE + "1",
                        Credential::read,
                        key -> in(key, "0").reader().number() == 0
                                ? Credential.read(in(key, "1").reader())
                                : "resigned"));
        parts.put(
                "pools",
                map(
                        POOL_STATE + "0",
                        RecordedState::pool,
                        terms -> in(terms, "3").reader().unsigned()));
        parts.put(
                "retiring pools",
                map(
                        POOL_STATE + "2",
                        RecordedState::pool,
                        epoch -> epoch.reader().number()));
        parts.put(
                "pools' deposits",
                map(
                        POOL_STATE + "3",
                        RecordedState::pool,
                        deposit -> deposit.reader().number()));
        parts.put(
                "proposals",
                items(at(GOVERNANCE + "0 1")).stream()
                        .map(RecordedState::proposal)
                        .toList());
        parts.put(
                "DReps' voting stake",
                map(
                        GOVERNANCE + "6 0 1",
                        RecordedState::drep,
                        stake -> stake.reader().number()));
        parts.put(
                "pools' voting stake",
                withoutZeros(map(
                        GOVERNANCE + "6 0 3",
                        RecordedState::pool,
                        stake -> stake.reader().number())));
        parts.put(
                "ratified",
                items(at(GOVERNANCE + "6 1 1")).stream()
                        .map(proposal -> ActionId.read(in(proposal, "0").reader()))
                        .toList());
        parts.put("expired", Set.copyOf(at(GOVERNANCE + "6 1 2").reader().list(ActionId::read)));
        for (int age = 0; age < 3; age++) {
            parts.put(
                    "snapshot " + age,
                    withoutZeros(map(
                            "3 2 " + age + " 0",
                            Credential::read,
                            stake -> stake.reader().number())));
        }
        return parts;
    }

    /** {@code [[[balance, deposit]], pointers, [pool], [DRep]]}. */
    private static List<Object> account(Span account) {
        return List.of(
                in(account, "0 0").reader().list(CborReader::number),
                in(account, "2").reader().list(RecordedState::pool),
                in(account, "3").reader().list(RecordedState::drep));
    }

    /** {@code [id, the committee's votes, the DReps', the pools', proposal, proposed in, expires after]}. */
    private static List<Object> proposal(Span proposal) {
        RecordedState whole = new RecordedState(proposal);
        Function<Span, Integer> choice = vote -> vote.reader().smallNumber();
        return List.of(
                ActionId.read(in(proposal, "0").reader()),
                whole.map("1", Credential::read, choice),
                whole.map("2", Credential::read, choice),
                whole.map("3", RecordedState::pool, choice),
                whole.number("5"),
                whole.number("6"));
    }

    private static Credential pool(CborReader in) {
        return Credential.key(in.bytes());
    }

    private static DrepChoice drep(CborReader in) {
        Span drep = in.span();
        int kind = drep.reader().array().item().smallNumber();
        return kind < 2
                ? DrepChoice.of(Credential.read(drep.reader()))
                : kind == 2 ? DrepChoice.ABSTAIN : DrepChoice.NO_CONFIDENCE;
    }

    private static Map<Credential, Long> withoutZeros(Map<Credential, Long> stakes) {
        stakes.values().removeIf(stake -> stake == 0);
        return stakes;
    }

    private long number(String path) {
        return at(path).reader().number();
    }

    private <K, V> Map<K, V> map(String path, Function<CborReader, K> key, Function<Span, V> value) {
        Map<K, V> map = new HashMap<>();
        CborReader in = at(path).reader();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            map.put(key.apply(in), value.apply(in.span()));
        }
        return map;
    }

    private Span at(String path) {
        return in(cbor, path);
    }

    private static Span in(Span whole, String path) {
        Span part = whole;
        for (String index : StringUtils.split(path)) {
            part = items(part).get(Integer.parseInt(index));
        }
        return part;
    }

    private static List<Span> items(Span array) {
        return array.reader().list(CborReader::span);
    }
}
