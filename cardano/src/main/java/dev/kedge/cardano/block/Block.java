package dev.kedge.cardano.block;

import dev.kedge.cardano.tx.Transaction;
import java.util.List;

/**
 * A block of any era.
 *
 * @param size of its header and body in bytes, without the era wrapper
 */
public record Block(Header header, int size, List<Transaction> transactions) {}
