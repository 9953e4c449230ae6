package dev.kedge.ledger.checks;

import static dev.kedge.cardano.cbor.Shape.ANY;
import static dev.kedge.cardano.cbor.Shape.BYTES;
import static dev.kedge.cardano.cbor.Shape.UNSIGNED;
import static dev.kedge.cardano.cbor.Shape.bytes;
import static dev.kedge.cardano.cbor.Shape.fields;
import static dev.kedge.cardano.cbor.Shape.listOf;
import static dev.kedge.cardano.cbor.Shape.mapOf;
import static dev.kedge.cardano.cbor.Shape.setOf;
import static dev.kedge.cardano.cbor.Shape.tuple;
import static dev.kedge.cardano.cbor.Shape.upTo;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Shape;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.dijkstra.TransactionShape;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.PoolParameters;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Ratio;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Conway's decoder takes. It has Dijkstra's shapes, with the differences and with the limits that a block's reader need not know. */
final class ConwayShape {
    private static final int LAST_FIELD = 22;
    private static final int LONGEST_STRING = 64;
    private static final int LONGEST_URL = 128;

    private static final int CHUNKED_BYTES = 0x5f;

    private static final Shape DATUM = in -> checkStrings(in, true);
    private static final Shape METADATA =
            mapOf(UNSIGNED, in -> checkStrings(in, false)).at("metadata");
    private static final Shape BUDGET = tuple(upTo(Long.MAX_VALUE), upTo(Long.MAX_VALUE));
    private static final Shape PURPOSE = upTo(5);
    private static final Shape INDEX = upTo(Integer.MAX_VALUE);

    private static final Shape ASSETS = mapOf(
            BYTES,
            notEmpty(mapOf(
                    in -> require(in.bytes().length <= AssetId.MAX_NAME_SIZE, "an asset's name has over 32 bytes"),
                    in -> require(in.integer().signum() != 0, "an asset's quantity is 0"))));

    private static final Shape WITNESSES = fields(Map.of(
                    0, notEmpty(setOf(tuple(bytes(32), bytes(64)))).at("keys"),
                    1, notEmpty(setOf(ANY)),
                    2,
                            notEmpty(setOf(tuple(bytes(32), bytes(64), bytes(32), BYTES)))
                                    .at("bootstrap keys"),
                    3, notEmpty(setOf(BYTES)),
                    4, notEmpty(setOf(DATUM)).at("datums"),
                    5,
                            notEmpty(listOf(tuple(PURPOSE, INDEX, DATUM, BUDGET))
                                            .or(Major.MAP, mapOf(tuple(PURPOSE, INDEX), tuple(DATUM, BUDGET))))
                                    .at("redeemers"),
                    6, notEmpty(setOf(BYTES)),
                    7, notEmpty(setOf(BYTES))))
            .at("witnesses");

    private static final Shape AUXILIARY_DATA = METADATA.or(Major.ARRAY, tuple(METADATA, listOf(ANY)))
            .or(
                    Major.TAG,
                    Shape.tagged(
                            259,
                            fields(Map.of(
                                    0,
                                    METADATA,
                                    1,
                                    listOf(ANY),
                                    2,
                                    listOf(BYTES),
                                    3,
                                    listOf(BYTES),
                                    4,
                                    listOf(BYTES)))));

    private static final Shape TRANSACTION = tuple(body(), WITNESSES, Shape.BOOLEAN, AUXILIARY_DATA.orNull());

    private ConwayShape() {}

    static void check(Span transaction) {
        TRANSACTION.check(transaction.reader());
    }

    private static Shape body() {
        Map<Integer, Shape> fields = new HashMap<>(TransactionShape.BODY_FIELDS);
        fields.keySet().removeIf(key -> key > LAST_FIELD);
        fields.put(4, setOf(in -> checkCertificate(in.span())).at("certificates"));
        fields.put(14, setOf(bytes(Credential.HASH_SIZE)).at("required signers"));
        BiConsumer<Integer, Shape> limit =
                (key, further) -> fields.merge(key, further.at("field " + key), ConwayShape::both);
        Stream.of(4, 5, 9, 13, 14, 18, 19, 20).forEach(key -> limit.accept(key, notEmpty(ANY)));
        Stream.of(0, 4, 13, 14, 18, 20).forEach(key -> limit.accept(key, ConwayShape::checkDistinct));
        limit.accept(1, listOf(ConwayShape::checkOutput));
        limit.accept(16, ConwayShape::checkOutput);
        limit.accept(
                9,
                both(
                        ASSETS,
                        mapOf(
                                ANY,
                                mapOf(
                                        ANY,
                                        in -> require(
                                                in.integer().bitLength() < Long.SIZE, "a mint is beyond 64 bits")))));
        limit.accept(19, mapOf(ANY, notEmpty(mapOf(ANY, tuple(ANY, in -> checkAnchor(Anchor.readOrNull(in)))))));
        limit.accept(20, setOf(in -> checkProposal(Proposal.read(in))));
        limit.accept(22, in -> require(in.unsigned().signum() > 0, "a donation is 0"));
        return fields(fields, 0, 1, 2);
    }

    /** Kinds 0 and 1 are Shelley's registration and deregistration, which Conway is the last to have. */
    private static void checkCertificate(Span cbor) {
        if (cbor.reader().array().item().number() <= 1) {
            tuple(UNSIGNED, tuple(upTo(1), bytes(Credential.HASH_SIZE))).check(cbor.reader());
            return;
        }
        requireNonNull(TransactionShape.BODY_FIELDS.get(4))
                .check(new CborReader(new CborWriter().array(1).raw(cbor).toBytes()));
        Certificate certificate = Certificate.decode(cbor);
        checkAnchor(certificate.anchor());
        PoolParameters pool = certificate.poolParameters();
        if (pool != null) {
            require(cbor.reader().array().skip(3).item().peek() == Major.UNSIGNED, "a pool has a BLS key");
            checkAnchor(pool.metadata());
            checkShare(pool.margin());
            pool.relays().stream()
                    .flatMap(relay -> Stream.of(relay.dns(), relay.dnsSrv()))
                    .forEach(ConwayShape::checkUrl);
        }
    }

    private static void checkProposal(Proposal proposal) {
        checkAnchor(proposal.anchor());
        if (proposal.action() instanceof GovernanceAction.NewConstitution replaced) {
            checkAnchor(replaced.constitution());
        } else if (proposal.action() instanceof GovernanceAction.UpdateCommittee update) {
            checkShare(update.threshold());
        }
    }

    private static void checkOutput(CborReader in) {
        Span cbor = in.span();
        CborReader value = cbor.reader();
        if (value.peek() == Major.MAP) {
            value.toField(1);
        } else {
            value.array().skip(1).item();
        }
        UNSIGNED.or(Major.ARRAY, tuple(UNSIGNED, ASSETS)).check(value);
        Optional.ofNullable(Output.decode(0, cbor).datum()).ifPresent(datum -> DATUM.check(datum.reader()));
    }

    private static void checkAnchor(@Nullable Anchor anchor) {
        checkUrl(anchor == null ? null : anchor.url());
    }

    private static void checkUrl(@Nullable String url) {
        require(url == null || url.getBytes(UTF_8).length <= LONGEST_URL, "a URL or a host's name has over 128 bytes");
    }

    private static void checkShare(Ratio share) {
        require(
                share.denominator().signum() > 0 && share.numerator().compareTo(share.denominator()) <= 0,
                "a share is not between 0 and 1");
    }

    private static void checkDistinct(CborReader in) {
        List<String> items = in.list(item -> item.span().hex());
        require(Set.copyOf(items).size() == items.size(), "a set has an item twice");
    }

    /** It does not recurse, since a transaction has room for thousands of levels. Only a datum may have a longer string, in chunks. */
    private static void checkStrings(CborReader in, boolean inDatum) {
        Deque<Span> unread = new ArrayDeque<>(List.of(in.span()));
        while (!unread.isEmpty()) {
            Span item = unread.pop();
            CborReader inner = item.reader();
            switch (inner.peek()) {
                case ARRAY -> unread.addAll(inner.list(CborReader::span));
                case MAP -> {
                    for (CborReader.Items entries = inner.map(); entries.next(); ) {
                        unread.addAll(List.of(inner.span(), inner.span()));
                    }
                }
                case TAG -> {
                    require(inDatum, "it has a tag");
                    inner.tag();
                    unread.add(inner.span());
                }
                case BYTES ->
                    require(
                            (inDatum && item.source()[item.start()] == CHUNKED_BYTES)
                                    || inner.bytes().length <= LONGEST_STRING,
                            "a byte string has over 64 bytes");
                case TEXT ->
                    require(
                            !inDatum && inner.textBytes().length <= LONGEST_STRING,
                            inDatum ? "a datum holds text" : "a text has over 64 bytes");
                default -> inner.integer();
            }
        }
    }

    private static Shape notEmpty(Shape collection) {
        return both(collection, in -> {
            CborReader items = in.span().reader();
            require(
                    (items.peek() == Major.MAP ? items.map() : items.array()).next(),
                    "it is empty, and must then be left out");
        });
    }

    private static Shape both(Shape one, Shape other) {
        return in -> {
            Span item = in.span();
            one.check(item.reader());
            other.check(item.reader());
        };
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new CborException(fault);
        }
    }
}
