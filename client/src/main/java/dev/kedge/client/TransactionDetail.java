package dev.kedge.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A transaction decoded in full, which starts with the components of a {@link Transaction}. Inputs, outputs, mint, deposit and
 * donation are what took effect; the rest is as declared, even if it failed. A server of version 0.1.0 gives nothing after
 * {@code witnesses}, so those components are then null.
 *
 * @param cbor null for a genesis fund
 * @param change null, as {@code relations} is empty: both are about the addresses of a query
 * @param mint by policy and name in hex; negative for a burn
 * @param unusedInputs the collateral of a valid transaction, or the inputs of a failed one
 * @param unusedOutputs the collateral return of a valid transaction, or the outputs of a failed one
 * @param requiredSigners credential CBOR in hex; in Dijkstra its guards, which can be scripts
 * @param witnesses the keys and scripts in its witness set, as credential CBOR in hex
 * @param deposit what it paid in deposits, less what it took back; null if that follows from outputs older than the index
 * @param donation to the treasury
 * @param confirmations how many blocks follow its own, up to {@code until}
 * @param until the block that it is as of
 */
public record TransactionDetail(
        String hash,
        BlockReference block,
        int index,
        boolean valid,
        @Nullable BigInteger fee,
        @Nullable BigInteger ttl,
        List<String> relations,
        @Nullable String cbor,
        List<Transaction.Input> inputs,
        List<Transaction.Output> outputs,
        Map<String, Metadatum> metadata,
        Transaction.@Nullable Change change,
        @Nullable BigInteger validFrom,
        Map<String, BigInteger> mint,
        List<Transaction.Input> referenceInputs,
        List<Transaction.Input> unusedInputs,
        List<Transaction.Output> unusedOutputs,
        List<Certificate> certificates,
        List<Withdrawal> withdrawals,
        List<Vote> votes,
        List<String> requiredSigners,
        List<String> witnesses,
        @Nullable List<Proposal> proposals,
        @Nullable List<Redeemer> redeemers,
        @Nullable List<Datum> datums,
        @Nullable List<Script> scripts,
        @Nullable BigInteger deposit,
        @Nullable BigInteger donation,
        @Nullable BigInteger totalCollateral,
        @Nullable BigInteger treasuryValue,
        @Nullable Integer networkId,
        @Nullable String auxiliaryDataHash,
        @Nullable String scriptDataHash,
        @Nullable ParameterUpdate update,
        @Nullable Long confirmations,
        @Nullable BlockReference until) {
    /** New parameters as proposed before Conway, by the hash of each genesis key. They take effect at the epoch's end. */
    public record ParameterUpdate(BigInteger epoch, Map<String, JsonNode> proposed) {}
}
