package dev.kedge.ledger.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.tx.Mention;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** On transactions that nodes have judged. */
class ScriptFaultsTest {
    private static final BlockReader READER = new BlockReader(21_600);
    private static final ScriptFaults NONE = new ScriptFaults(List.of(), List.of(), List.of());

    private final Map<OutputRef, Output> outputs = new HashMap<>();

    @Test
    void thePreviewChainHasNone() throws IOException {
        int withNativeScripts = 0;
        for (Transaction tx : inChunks("preview/immutable")) {
            assertThat(faultsOf(tx)).as("%s", tx.hash()).isEqualTo(NONE);
            withNativeScripts += attachedNativeScripts(tx).isEmpty() ? 0 : 1;
            apply(tx);
        }
        assertThat(withNativeScripts).isEqualTo(6_318);
    }

    /** Preview's first transaction spends the genesis's funds, which are at a Byron address. */
    @Test
    void aByronAddressIsSpentWithItsOwnWitnessAndNoOther() throws IOException {
        Transaction tx = inChunks("preview/immutable").get(0);
        List<Genesis.Fund> funds = PublicNetwork.PREVIEW.genesis().funds();
        Map<Boolean, List<Output>> bySpent = funds.stream()
                .map(Genesis.Fund::transaction)
                .collect(Collectors.partitioningBy(
                        fund -> tx.inputs().contains(new OutputRef(fund.hash(), 0)),
                        Collectors.mapping(fund -> fund.outputs().get(0), Collectors.toList())));

        assertThat(bySpent.get(true))
                .singleElement()
                .matches(output -> output.address().isByron());
        assertThat(witnessRulesBrokenBy(tx, bySpent.get(true).get(0))).isEmpty();
        assertThat(witnessRulesBrokenBy(tx, bySpent.get(false).get(0))).containsExactly("MissingVKeyWitnessesUTXOW");
    }

    /** What these blocks spend is unknown, but a node takes no attached script that it does not run. */
    @Test
    void everyNativeScriptOfRealBlocksOfEachEraHoldsAndNeedsItsSigners() throws IOException {
        int needingSigners = 0;
        for (Transaction tx : ofEachEra()) {
            for (NativeScript script : attachedNativeScripts(tx)) {
                assertThat(script.holds(witnessesOf(tx), tx.validFrom(), tx.ttl()))
                        .as("%s", tx.hash())
                        .isTrue();
                needingSigners += script.holds(Set.of(), tx.validFrom(), tx.ttl()) ? 0 : 1;
            }
        }
        assertThat(needingSigners).isEqualTo(56);
    }

    @Test
    void everyPlutusScriptOfRealBlocksIsWellFormedAndNoneIsOnceItIsCutShort() throws IOException {
        List<Transaction> transactions = inChunks("preview/immutable");
        transactions.addAll(ofEachEra());
        Map<Credential, Script> scripts = new HashMap<>();
        transactions.stream()
                .flatMap(tx -> tx.witnessScripts().stream())
                .filter(script -> script.language() != Script.Language.NATIVE)
                .forEach(script -> scripts.put(script.hash(), script));

        assertThat(scripts.values())
                .hasSizeGreaterThan(100)
                .extracting(Script::language)
                .contains(Script.Language.PLUTUS_V1, Script.Language.PLUTUS_V2);
        scripts.forEach((hash, script) -> {
            assertThat(PlutusProgram.isWellFormed(script, 11)).as("%s", hash).isTrue();
            assertThat(PlutusProgram.isWellFormed(script, 10)).as("%s", hash).isTrue();
            byte[] flat = new CborReader(script.content().copy()).bytes();
            Span shorter = Span.of(
                    new CborWriter().bytes(Arrays.copyOf(flat, flat.length - 1)).toBytes());
            assertThat(PlutusProgram.isWellFormed(new Script(script.language(), shorter), 10))
                    .as("%s", hash)
                    .isFalse();
        });
    }

    @Test
    void everyTransactionOfRealConwayBlocksCouldHaveBeenSubmitted() {
        List<Transaction> transactions = new ArrayList<>();
        SharedChain.expected("blocks.json").fieldNames().forEachRemaining(file -> {
            Block block = READER.read(Span.of(SharedChain.bytes("blocks/" + file)));
            transactions.addAll(block.header().era() == Era.CONWAY ? block.transactions() : List.of());
        });

        assertThat(transactions)
                .hasSizeGreaterThan(5)
                .allSatisfy(tx -> assertThat(
                                SubmittedTx.decode(Span.of(tx.cbor())).tx().hash())
                        .isEqualTo(tx.hash()));
    }

    /** Each is {@code [config, state before, state after, events, title]}, and a transaction's event {@code [0, tx, accepted, slot]}. */
    @Test
    void theLedgersOwnTestCasesAreJudgedAlike() throws IOException {
        Path cases = SharedChain.path("../ledger/conway-vectors/Conway");
        Map<String, String> faulty = new HashMap<>();
        int accepted = 0;
        for (Path file : filesUnder(cases)) {
            outputs.clear();
            CborReader.Items parts = new CborReader(Files.readAllBytes(file)).array();
            for (Span event : parts.skip(3).item().list(CborReader::span)) {
                CborReader.Items fields = event.reader().array();
                if (fields.item().number() != 0) {
                    continue;
                }
                Transaction tx = Transaction.decode(fields.item().bytes());
                ScriptFaults faults = faultsOf(tx);
                if (fields.item().bool()) {
                    assertThat(faults).as("%s", file).isEqualTo(NONE);
                    apply(tx);
                    accepted++;
                } else if (!faults.equals(NONE)) {
                    faulty.put(file.getFileName().toString(), kindsOf(faults));
                }
            }
        }
        assertThat(accepted).isEqualTo(2_325);
        assertThat(faulty)
                .isEqualTo(Map.of(
                        "ExtraneousScriptWitnessesUTXOW",
                        "extraneous",
                        "MissingScriptWitnessesUTXOW",
                        "missing",
                        "Missing_phase-2_script_witness",
                        "missing",
                        "Phase_1_script_failure",
                        "failing",
                        "failing_native_script_govPolicy",
                        "failing"));
    }

    private static List<String> witnessRulesBrokenBy(Transaction tx, Output input) {
        NavigableMap<OutputRef, Output> none = new TreeMap<>(OutputRef.LEDGER_ORDER);
        NavigableMap<OutputRef, Output> spent = new TreeMap<>(none);
        spent.put(tx.inputs().get(0), input);
        Failures failures = new Failures();
        WitnessRules rules = new WitnessRules(
                new Candidate(SubmittedTx.decode(Span.of(tx.cbor())), null, spent, none, none, List.of(), List.of()),
                failures);
        rules.checkPresence();
        rules.checkContents();
        return failures.isEmpty()
                ? List.of()
                : failures.rejection().failures().stream()
                        .map(Rejection.Failure::rule)
                        .toList();
    }

    private static String kindsOf(ScriptFaults faults) {
        return (faults.failing().isEmpty() ? "" : "failing")
                + (faults.extraneous().isEmpty() ? "" : "extraneous")
                + (faults.missing().isEmpty() ? "" : "missing");
    }

    /** The outputs that a chain starts with are unknown here. They belong to keys, and hold no script. */
    private ScriptFaults faultsOf(Transaction tx) {
        List<Script> referenced = Stream.concat(known(tx.inputs()), known(tx.references()))
                .flatMap(output -> output.referenceScript().stream())
                .toList();
        return ScriptFaults.of(tx, known(tx.inputs()).toList(), referenced);
    }

    private Stream<Output> known(List<OutputRef> refs) {
        return refs.stream().flatMap(ref -> Stream.ofNullable(outputs.get(ref)));
    }

    private void apply(Transaction tx) {
        tx.consumes().forEach(outputs::remove);
        tx.produces().forEach(output -> outputs.put(new OutputRef(tx.hash(), output.index()), output));
    }

    private static List<NativeScript> attachedNativeScripts(Transaction tx) {
        return tx.scripts().stream()
                .filter(script -> script.language() == Script.Language.NATIVE
                        && witnessesOf(tx).contains(script.hash()))
                .map(script -> NativeScript.decode(script.content()))
                .toList();
    }

    private static Set<Credential> witnessesOf(Transaction tx) {
        return tx.witnesses().stream()
                .filter(mention -> mention.relation() == Relation.WITNESS)
                .map(Mention::credential)
                .collect(Collectors.toSet());
    }

    private static List<Transaction> ofEachEra() throws IOException {
        List<Transaction> transactions = inChunks("preprod-partial");
        SharedChain.expected("blocks.json")
                .fieldNames()
                .forEachRemaining(file -> transactions.addAll(READER.read(Span.of(SharedChain.bytes("blocks/" + file)))
                        .transactions()));
        return transactions;
    }

    private static List<Transaction> inChunks(String folder) throws IOException {
        List<Transaction> transactions = new ArrayList<>();
        for (Path file : filesUnder(SharedChain.path(folder))) {
            if (file.toString().endsWith(".chunk")) {
                for (CborReader in = new CborReader(Files.readAllBytes(file)); !in.atEnd(); ) {
                    transactions.addAll(READER.readUnchecked(in.span()).transactions());
                }
            }
        }
        return transactions;
    }

    private static List<Path> filesUnder(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }
}
