package dev.kedge.cardano.tx;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Reads one whole transaction. Later eras only add fields, so one reader serves Shelley to Dijkstra. */
final class TransactionReader {
    private boolean valid = true;
    private List<OutputRef> inputs = List.of();
    private List<OutputRef> collateral = List.of();
    private List<OutputRef> references = List.of();
    private List<Output> outputs = List.of();
    private @Nullable Span collateralReturn;
    private @Nullable BigInteger fee;
    private @Nullable BigInteger totalCollateral;
    private @Nullable BigInteger validFrom;
    private @Nullable BigInteger ttl;
    private SortedMap<AssetId, BigInteger> mint = OutputReader.NO_ASSETS;
    private List<Certificate> certificates = List.of();
    private List<Withdrawal> withdrawals = List.of();
    private List<Credential> requiredSigners = List.of();
    private List<Vote> votes = List.of();
    private WitnessReader.WitnessSet witnesses = WitnessReader.WitnessSet.EMPTY;
    private Metadata metadata = Metadata.NONE;
    private Map<Integer, Span> rareFields = Map.of();
    private @Nullable Span witnessSet;
    private @Nullable Span auxiliaryData;

    private TransactionReader() {}

    static Transaction read(byte[] cbor, @Nullable Hash knownHash) {
        return new TransactionReader().transaction(cbor, knownHash);
    }

    private Transaction transaction(byte[] cbor, @Nullable Hash knownHash) {
        CborReader in = new CborReader(cbor);
        CborReader.Items parts = in.array();
        int bodyStart = parts.item().position();
        boolean byron = in.peek() == Major.ARRAY;
        if (byron) {
            byronBody(in);
        } else {
            body(in);
        }
        Hash hash = knownHash != null ? knownHash : Hash.of(in.spanFrom(bodyStart));
        if (!byron) {
            int witnessStart = parts.item().position();
            witnesses = WitnessReader.read(in);
            witnessSet = in.spanFrom(witnessStart);
            valid = parts.item().bool();
            auxiliaryData = parts.item().span();
            metadata = Metadata.read(auxiliaryData);
        }
        // The collateral return comes after the declared outputs, wherever the body wrote it.
        Output returned = collateralReturn == null ? null : Output.decode(outputs.size(), collateralReturn);
        return new Transaction(
                hash,
                cbor,
                valid,
                inputs,
                collateral,
                references,
                outputs,
                returned,
                fee,
                totalCollateral,
                validFrom,
                ttl,
                mint,
                certificates,
                withdrawals,
                requiredSigners,
                votes,
                witnesses.mentions(),
                witnesses.datums(),
                metadata,
                new RareFields(rareFields),
                witnessSet,
                auxiliaryData);
    }

    private void byronBody(CborReader in) {
        CborReader.Items fields = in.array();
        inputs = distinct(fields.item().list(TransactionReader::byronInput));
        outputs = OutputReader.readAll(fields.item());
        fields.finish();
    }

    private static OutputRef byronInput(CborReader in) {
        CborReader.Items fields = in.array().skip(1);
        OutputRef ref = Hashes.outputRef(fields.item().embedded().reader());
        fields.finish();
        return ref;
    }

    private void body(CborReader in) {
        for (CborReader.Items fields = in.map(); fields.next(); ) {
            int key = in.smallNumber();
            switch (key) {
                case 0 -> inputs = outputRefs(in);
                case 1 -> outputs = OutputReader.readAll(in);
                case 2 -> fee = in.unsigned();
                case 3 -> ttl = in.unsigned();
                case 4 -> certificates = in.list(CertificateReader::read);
                case 5 -> withdrawals = Withdrawal.readAll(in);
                case 8 -> validFrom = in.unsigned();
                case 9 -> mint = OutputReader.assets(in);
                case 13 -> collateral = outputRefs(in);
                case 14 -> requiredSigners = in.list(TransactionReader::guard);
                case 16 -> collateralReturn = in.span();
                case 17 -> totalCollateral = in.unsigned();
                case 18 -> references = outputRefs(in);
                case 19 -> votes = Vote.readAll(in);
                default -> keep(key, in.span());
            }
        }
    }

    private static Credential guard(CborReader in) {
        return in.peek() == Major.ARRAY ? Hashes.credential(in) : Hashes.key(in);
    }

    private static List<OutputRef> outputRefs(CborReader in) {
        return distinct(in.list(Hashes::outputRef));
    }

    // The ledger reads inputs as a set, and before Conway lets one be written twice.
    private static List<OutputRef> distinct(List<OutputRef> refs) {
        return refs.size() < 2 ? refs : List.copyOf(new LinkedHashSet<>(refs));
    }

    private void keep(int key, Span field) {
        if (rareFields.isEmpty()) {
            rareFields = new HashMap<>(4);
        }
        rareFields.put(key, field);
    }
}
