package dev.kedge.ledger.checks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of the ledger's rule UTXOW on who must have signed a transaction, and what it must carry. Native scripts are run. */
record WitnessRules(Candidate candidate, Failures failures) {
    /** What stands before a bare Ed25519 key in the X.509 form that the JDK reads. */
    private static final byte[] X509_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

    private static final int KEYS = 0;
    private static final int BYRON_KEYS = 2;

    /** @param signer the hash by which an output or a certificate names the key */
    private record KeyWitness(byte[] key, byte[] signature, Credential signer) {}

    /** Whether it has every signature and script that it needs. That depends on what it spends. */
    void checkPresence() {
        Transaction tx = candidate.tx();
        ScriptFaults faults =
                ScriptFaults.of(tx, List.copyOf(candidate.spent().values()), candidate.referenceScripts());
        failures.addUnlessEmpty(ConwayRule.FAILING_SCRIPTS, Failures.hashes(faults.failing()));
        failures.addUnlessEmpty(ConwayRule.EXTRANEOUS_SCRIPTS, Failures.hashes(faults.extraneous()));
        failures.addUnlessEmpty(ConwayRule.MISSING_SCRIPTS, Failures.hashes(faults.missing()));

        List<Output> spent = Stream.concat(
                        candidate.spent().values().stream(), candidate.collateral().values().stream())
                .toList();
        Set<Credential> missing = Approvers.of(tx, spent);
        missing.removeIf(Credential::isScript);
        spent.forEach(output -> ByronAddress.of(output.address().bytes())
                .ifPresent(byron -> missing.add(Credential.key(byron.root()))));
        keyWitnesses().forEach(witness -> missing.remove(witness.signer));
        failures.addUnlessEmpty(ConwayRule.MISSING_SIGNATURES, Failures.hashes(missing));
    }

    /** Whether its signatures, its metadata and its scripts are what they claim to be. */
    void checkContents() {
        Transaction tx = candidate.tx();
        failures.addUnlessEmpty(
                ConwayRule.WRONG_SIGNATURES,
                keyWitnesses().stream()
                        .filter(witness -> !isSignedBy(witness, tx.hash()))
                        .map(KeyWitness::key)
                        .toList());
        checkMetadata(tx.rareFields().auxiliaryDataHash(), candidate.submitted().auxiliaryData());
        failures.addUnlessEmpty(ConwayRule.MALFORMED_SCRIPTS, malformed(tx.witnessScripts().stream()));
        failures.addUnlessEmpty(
                ConwayRule.MALFORMED_REFERENCE_SCRIPTS,
                malformed(candidate.allOutputs().stream().flatMap(output -> output.referenceScript().stream())));
        if (!malformed(tx.auxiliaryScripts().stream()).isEmpty()) {
            failures.add(ConwayRule.MALFORMED_METADATA);
        }
    }

    private Set<?> malformed(Stream<Script> scripts) {
        return Failures.hashes(scripts.filter(script -> script.language() != Script.Language.NATIVE
                        && !PlutusProgram.isWellFormed(
                                script, candidate.parameters().version().major()))
                .map(Script::hash)
                .toList());
    }

    private List<KeyWitness> keyWitnesses() {
        List<KeyWitness> witnesses = new ArrayList<>();
        for (int field : List.of(KEYS, BYRON_KEYS)) {
            CborReader in = new CborReader(candidate.submitted().witnesses());
            if (in.toField(field)) {
                in.list(witness -> witness.list(CborReader::bytes))
                        .forEach(parts -> witnesses.add(new KeyWitness(
                                parts.get(0),
                                parts.get(1),
                                field == KEYS
                                        ? Credential.ofVerificationKey(Span.of(parts.get(0)))
                                        : Credential.key(ByronAddress.rootOf(
                                                joined(parts.get(0), parts.get(2)), parts.get(3))))));
            }
        }
        return witnesses;
    }

    private static boolean isSignedBy(KeyWitness witness, Hash transaction) {
        try {
            Signature check = Signature.getInstance("Ed25519");
            check.initVerify(KeyFactory.getInstance("Ed25519")
                    .generatePublic(new X509EncodedKeySpec(joined(X509_PREFIX, witness.key))));
            check.update(transaction.bytes());
            return check.verify(witness.signature);
        } catch (GeneralSecurityException notAKeyOrNotASignature) {
            return false;
        }
    }

    private static byte[] joined(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    private void checkMetadata(@Nullable Span statedHash, byte @Nullable [] metadata) {
        if (metadata == null) {
            Optional.ofNullable(statedHash)
                    .ifPresent(hash -> failures.add(ConwayRule.HASH_WITHOUT_METADATA, hash.copy()));
        } else if (statedHash == null) {
            failures.add(ConwayRule.METADATA_WITHOUT_HASH, Hash.of(metadata));
        } else if (!statedHash.hex().equals(Hash.of(metadata).hex())) {
            failures.add(ConwayRule.WRONG_METADATA_HASH, statedHash.copy(), Hash.of(metadata));
        }
    }
}
