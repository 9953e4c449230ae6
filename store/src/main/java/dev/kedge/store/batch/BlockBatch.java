package dev.kedge.store.batch;

import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.store.decoded.DecodedBlock;
import java.sql.Connection;
import java.util.List;

/**
 * Consecutive blocks that are written in one database transaction, as they came from outside.
 *
 * @param keys only the outputs that they match are stored, so only those are found as inputs
 * @param transactions those that the index keeps
 */
public record BlockBatch(
        Connection connection, MatchedKeys keys, List<DecodedBlock> blocks, List<PlacedTx> transactions) {}
