package dev.kedge.ledger.checks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules on who must have signed a transaction, and what it must carry. Native scripts are run, and Plutus scripts are not. */
final class WitnessRules {
    /** What stands before a bare Ed25519 key in the X.509 form that the JDK reads. */
    private static final byte[] X509_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

    private static final int KEY_BYTES = 32;

    private WitnessRules() {}

    /**
     * Throws a {@link CborException} if a signature is not even of the right form.
     *
     * @param referenced the scripts in the outputs that it spends or refers to
     */
    static void check(SubmittedTx submitted, UtxoState ledger, List<Script> referenced, Failures failures) {
        Transaction tx = submitted.tx();
        checkScripts(tx, ledger, referenced, failures);
        List<Output> spent = ledger.resolve(
                Stream.concat(tx.inputs().stream(), tx.collateral().stream()).toList());
        Set<Credential> missing = Approvers.of(tx, spent);
        missing.removeIf(Credential::isScript);
        List<byte[]> wrong = new ArrayList<>();
        for (Span witness : keyWitnesses(submitted.witnesses())) {
            CborReader.Items keyAndSignature = witness.reader().array();
            byte[] key = keyAndSignature.item().bytes(KEY_BYTES);
            missing.remove(Credential.ofVerificationKey(Span.of(key)));
            if (!isSignedBy(key, keyAndSignature.item().bytes(), tx.hash())) {
                wrong.add(key);
            }
        }
        if (!missing.isEmpty()) {
            failures.missingSignatures(missing);
        }
        if (!wrong.isEmpty()) {
            failures.wrongSignatures(wrong);
        }
        if (spent.stream().anyMatch(output -> output.address().isByron())) {
            failures.inWords("It spends from a Byron address, whose signatures the demo cannot check.");
        }
        checkMetadata(tx.rareFields().auxiliaryDataHash(), submitted.auxiliaryData(), failures);
    }

    private static void checkScripts(Transaction tx, UtxoState ledger, List<Script> referenced, Failures failures) {
        ScriptFaults faults = ScriptFaults.of(tx, ledger.resolve(tx.inputs()), referenced);
        if (!faults.failing().isEmpty()) {
            failures.failingScripts(faults.failing());
        }
        if (!faults.extraneous().isEmpty()) {
            failures.extraneousScripts(faults.extraneous());
        }
        if (!faults.missing().isEmpty()) {
            failures.missingScripts(faults.missing());
        }
        Map<OutputRef, Output> locked = new LinkedHashMap<>();
        for (OutputRef collateral : tx.collateral()) {
            for (Output output : ledger.resolve(List.of(collateral))) {
                Credential owner = output.address().payment();
                if (owner != null && owner.isScript()) {
                    locked.put(collateral, output);
                }
            }
        }
        // The ledger looks at collateral only where there are redeemers.
        if (!locked.isEmpty() && !tx.redeemers().isEmpty()) {
            failures.collateralOfScripts(locked);
        }
    }

    private static List<Span> keyWitnesses(byte[] witnessSet) {
        CborReader in = new CborReader(witnessSet);
        return in.toField(0) ? in.list(CborReader::span) : List.of();
    }

    private static boolean isSignedBy(byte[] key, byte[] signature, Hash transaction) {
        try {
            byte[] x509 = ByteBuffer.allocate(X509_PREFIX.length + key.length)
                    .put(X509_PREFIX)
                    .put(key)
                    .array();
            Signature check = Signature.getInstance("Ed25519");
            check.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(x509)));
            check.update(transaction.bytes());
            return check.verify(signature);
        } catch (GeneralSecurityException notAKeyOrNotASignature) {
            return false;
        }
    }

    private static void checkMetadata(@Nullable Span statedHash, byte @Nullable [] metadata, Failures failures) {
        if (metadata == null) {
            Optional.ofNullable(statedHash).ifPresent(failures::hashWithoutMetadata);
        } else if (statedHash == null) {
            failures.metadataWithoutHash(Hash.of(metadata));
        } else if (!statedHash.hex().equals(Hash.of(metadata).hex())) {
            failures.wrongMetadataHash(statedHash, Hash.of(metadata));
        }
    }
}
