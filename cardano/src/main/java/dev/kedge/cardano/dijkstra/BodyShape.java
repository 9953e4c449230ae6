package dev.kedge.cardano.dijkstra;

import static dev.kedge.cardano.cbor.Shape.ANY;
import static dev.kedge.cardano.cbor.Shape.listOf;
import static dev.kedge.cardano.cbor.Shape.refused;
import static dev.kedge.cardano.cbor.Shape.setOf;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;

import dev.kedge.cardano.cbor.Shape;

/** A block's body, with nothing inside its transactions checked yet. */
public final class BodyShape {
    static final Shape LEIOS_CERTIFICATE = refused("a Leios certificate brings in transactions from outside the block");

    /** It moves no funds, but Peras lets a shorter chain win, and the follower waits for one that is as high. */
    private static final Shape PERAS_CERTIFICATE =
            refused("a Peras certificate changes which fork wins, and has no settled format");

    /** The places of the failed transactions, the transactions, and the two certificates. */
    public static final Shape BODY = tuple(
                    setOf(upTo(0xffff)).orNull(), listOf(ANY), LEIOS_CERTIFICATE.orNull(), PERAS_CERTIFICATE.orNull())
            .at("block body");

    private BodyShape() {}
}
