package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.ANY;
import static dev.kedge.cardano.cbor.Shape.BYTES;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.bytes;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.listOf;
import static dev.kedge.cardano.cbor.Shape.mapOf;
import static dev.kedge.cardano.cbor.Shape.refused;
import static dev.kedge.cardano.cbor.Shape.setOf;
import static dev.kedge.cardano.cbor.Shape.tagged;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;
import static dev.kedge.cardano.dijkstra.CommonShapes.ACCOUNT;
import static dev.kedge.cardano.dijkstra.CommonShapes.COIN;
import static dev.kedge.cardano.dijkstra.CommonShapes.CREDENTIAL;
import static dev.kedge.cardano.dijkstra.CommonShapes.EXECUTION_UNITS;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_28;
import static dev.kedge.cardano.dijkstra.CommonShapes.HASH_32;
import static dev.kedge.cardano.dijkstra.CommonShapes.POINTER;
import static java.util.Map.entry;

import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Shape;
import java.util.Map;

/** A transaction as a block holds it: its body, its witnesses and its auxiliary data. Datums and metadata can be anything. */
public final class TransactionShape {
    private static final Shape INPUTS = setOf(POINTER);
    private static final Shape GUARDS = setOf(HASH_28.or(Major.ARRAY, CREDENTIAL));
    private static final Shape BALANCE_INTERVALS =
            mapOf(CREDENTIAL, COIN.or(Major.ARRAY, tuple(COIN.orNull(), COIN.orNull())));

    /** A sub-transaction spends and creates outputs under a hash of its own, and balances only together with the others. */
    private static final Shape SUB_TRANSACTIONS = refused("sub-transactions move funds under hashes of their own");

    /** No relation says that an account was paid, so its history would lack the transaction. */
    private static final Shape DIRECT_DEPOSITS = refused("direct deposits move funds to accounts without an output");

    /** The body's fields by key. Conway has those up to 22, with two more kinds of certificate and no script as a guard. */
    public static final Map<Integer, Shape> BODY_FIELDS = Map.ofEntries(
            entry(0, INPUTS.at("inputs")),
            entry(1, listOf(OutputShapes.OUTPUT).at("outputs")),
            entry(2, COIN.at("fee")),
            entry(3, UNSIGNED.at("time to live")),
            entry(4, setOf(CertificateShape.CERTIFICATE).at("certificates")),
            entry(5, mapOf(ACCOUNT, COIN).at("withdrawals")),
            entry(7, HASH_32.at("auxiliary data hash")),
            entry(8, UNSIGNED.at("start of validity")),
            entry(9, OutputShapes.MINT.at("mint")),
            entry(11, HASH_32.at("script data hash")),
            entry(13, INPUTS.at("collateral")),
            entry(14, GUARDS.at("guards")),
            entry(15, upTo(1).at("network id")),
            entry(16, OutputShapes.OUTPUT.at("collateral return")),
            entry(17, COIN.at("total collateral")),
            entry(18, INPUTS.at("reference inputs")),
            entry(19, GovernanceShapes.VOTES.at("votes")),
            entry(20, setOf(GovernanceShapes.PROPOSAL).at("proposals")),
            entry(21, COIN.at("treasury value")),
            entry(22, COIN.at("donation")),
            entry(23, SUB_TRANSACTIONS),
            entry(24, mapOf(CREDENTIAL, ANY).at("required guards")),
            entry(25, DIRECT_DEPOSITS),
            entry(26, BALANCE_INTERVALS.at("balance intervals")),
            entry(27, BALANCE_INTERVALS.at("starting balance intervals")));

    private static final Shape BODY = fields(BODY_FIELDS, 0, 1, 2);

    private static final Shape REDEEMERS =
            mapOf(tuple(upTo(6).at("purpose"), upTo(Integer.MAX_VALUE)), tuple(ANY, EXECUTION_UNITS));

    /** The ledger has no field here for Plutus V4. */
    private static final Shape WITNESSES = fields(Map.ofEntries(
            entry(0, setOf(tuple(bytes(32), BYTES)).at("keys")),
            entry(1, setOf(ScriptShapes.NATIVE)),
            entry(2, setOf(tuple(BYTES, BYTES, BYTES, BYTES)).at("bootstrap keys")),
            entry(3, setOf(ScriptShapes.PLUTUS)),
            entry(4, setOf(ANY).at("datums")),
            entry(5, REDEEMERS.at("redeemers")),
            entry(6, setOf(ScriptShapes.PLUTUS)),
            entry(7, setOf(ScriptShapes.PLUTUS))));

    private static final Shape METADATA = mapOf(UNSIGNED, ANY);
    private static final Shape AUXILIARY_FIELDS = fields(Map.ofEntries(
            entry(0, METADATA),
            entry(1, listOf(ScriptShapes.NATIVE)),
            entry(2, listOf(ScriptShapes.PLUTUS)),
            entry(3, listOf(ScriptShapes.PLUTUS)),
            entry(4, listOf(ScriptShapes.PLUTUS)),
            entry(5, listOf(ScriptShapes.PLUTUS))));
    private static final Shape AUXILIARY_DATA = METADATA.or(Major.ARRAY, tuple(METADATA, listOf(ScriptShapes.NATIVE)))
            .or(Major.TAG, tagged(259, AUXILIARY_FIELDS));

    public static final Shape TRANSACTION = tuple(
            BODY.at("body"), WITNESSES.at("witnesses"), AUXILIARY_DATA.orNull().at("auxiliary data"));

    private TransactionShape() {}
}
